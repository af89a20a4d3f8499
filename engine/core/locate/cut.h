#pragma once

#include <optional>

#include "core/locate/kernels.h"
#include "core/scan/sampler.h"

namespace beltscan {

// The rows of one short cut that agree. Sizes are in pixels of its level.
struct Cut {
  Point middle;  // as far inside the bars as could be seen
  Point normal;  // across the bars
  float slope;   // the mean square along its rows
  float height;
  int edges;
  bool is_evenly_spaced;
  float ink;  // the share of its length that is dark
};

// Lays a few rows across a few bars. Bars keep their pattern until it fades into paper at their ends; letters
// change theirs.
class Cutter {
 public:
  // A pixel of the level is `size` pixels of the frame.
  Cutter(const Picture& picture, float size) : picture_(&picture), step_(size / picture.scale) {}

  // A first cut is wider and stricter than those that follow it.
  std::optional<Cut> cut(Point place, Point along, bool is_first);

  [[nodiscard]] bool is_in_frame(Point place) const { return picture_->sampler.in_frame(place * step_); }

 private:
  struct Run {
    int first;  // pairs of rows
    int end;
    int unfaded;  // of its two ends
  };

  [[nodiscard]] float offset_of(float row) const;
  [[nodiscard]] bool is_peak(int pair, float bend) const;
  [[nodiscard]] Run run_around(int peak, float bend) const;

  const Picture* picture_;
  float step_;
  int count_ = 0;  // of pairs
  std::array<float, std::size_t{kMaxCutRows} * kCutLength> values_;
  std::array<RowPair, kMaxCutRows> pairs_;
};

}  // namespace beltscan
