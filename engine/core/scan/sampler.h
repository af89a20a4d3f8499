#pragma once

#include "core/geometry.h"
#include "core/image.h"
#include "core/scan/profile.h"

namespace beltscan {

// A line across the bars. It is the average of a few parallel lines.
struct Scanline {
  Axes axes;
  Interval span;
  float offset = 0;
  float step = 1;  // pixels between samples
  int lines = 1;
  float line_spacing = 1;
};

// Takes profiles from a frame, in one polarity.
class Sampler {
 public:
  Sampler(Image& image, bool light_bars) : image_(&image), light_bars_(light_bars) {}

  // Samples the part of `scanline` that lies in the frame. Returns false if next to nothing does.
  bool sample(const Scanline& scanline, GreyProfile& profile) const;

  // Samples all of a line, and repeats the frame's border outside it. `values` needs kVectorSlack more room.
  void sample_line(Point start, Point step, int count, float* values) const;

  // Samples rows that step by `grid.along` and are `grid.down` apart. `columns` must be a multiple of
  // kVectorSlack.
  void sample_grid(const Axes& grid, int columns, int rows, float* values) const;

  // Returns a sampler for many lines that all lie in `area`. The image decompresses that area once, here.
  [[nodiscard]] Sampler within(const Corners& area) const {
    (image_->*fetch_)(area);
    Sampler other = *this;
    other.fetch_ = &Image::as_it_is;
    return other;
  }

  [[nodiscard]] Sampler inverted() const { return {*image_, !light_bars_}; }
  // Returns a sampler that decompresses nothing, and takes what is missing from the overview.
  [[nodiscard]] Sampler sketching() const {
    Sampler other = *this;
    other.fetch_ = &Image::sketch;
    return other;
  }
  [[nodiscard]] Image& image() const { return *image_; }
  [[nodiscard]] bool in_frame(Point point, float inset = 0) const;

  // The part of `span` for which the line at `offset` is in the frame.
  [[nodiscard]] Interval clip(const Axes& axes, Interval span, float offset) const;

 private:
  Image* image_;
  bool light_bars_;
  const GreyView& (Image::*fetch_)(const Corners&) = &Image::pixels;
};

// The frame or one of its halvings, with its scale.
struct Picture {
  Sampler sampler;
  float scale;  // pixels of the frame in one of its own
};

}  // namespace beltscan
