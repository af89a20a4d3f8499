#pragma once

#include "core/geometry.h"
#include "core/image.h"
#include "core/scan/profile.h"

namespace beltscan {

// A few parallel lines across the bars, which are averaged.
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

  // Samples the part of `scanline` that lies in the frame. False if next to nothing does.
  bool sample(const Scanline& scanline, GreyProfile& profile) const;

  // Samples all of a line, repeating the frame's border outside it. `values` needs kVectorSlack.
  void sample_line(Point start, Point step, int count, float* values) const;

  // The same for rows that step `along` and are `down` apart. `columns` is a multiple of kVectorSlack.
  void sample_grid(const Axes& grid, int columns, int rows, float* values) const;

  // For many lines that all lie in `area`, which the image then makes in one piece.
  [[nodiscard]] Sampler within(const Corners& area) const {
    (image_->*fetch_)(area);
    Sampler other = *this;
    other.fetch_ = &Image::as_it_is;
    return other;
  }

  [[nodiscard]] Sampler inverted() const { return {*image_, !light_bars_}; }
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

// The frame, or a halving of it.
struct Picture {
  Sampler sampler;
  float scale;  // pixels of the frame in one of its own
};

}  // namespace beltscan
