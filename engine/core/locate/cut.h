#pragma once

#include <optional>

#include "core/locate/kernels.h"
#include "core/scan/sampler.h"

namespace beltscan {

// A cut is a small grid of samples across a few bars. This is what its agreeing rows show. Sizes are in
// pixels of its level.
struct Cut {
  Point middle;  // as far inside the bars as could be seen
  Point normal;  // across the bars
  float slope;   // the mean square slope along its rows
  float height;
  int edges;
  bool is_evenly_spaced;
  float ink;  // the share of its length that is dark
};

// Makes cuts. Bars keep their pattern from row to row until it fades into paper at their ends, whereas
// letters change theirs.
class Cutter {
 public:
  // A pixel of the level is `size` pixels of the frame.
  Cutter(const Picture& picture, float size) : picture_(&picture), step_(size / picture.scale) {}

  // A first cut is wider and stricter than those that follow it.
  std::optional<Cut> cut(Point place, Point along, bool is_first);

  [[nodiscard]] bool is_in_frame(Point place) const { return picture_->sampler.in_frame(place * step_); }

 private:
  // A run of rows that agree.
  struct Run {
    int first;  // an index into the pairs of rows
    int end;
    int unfaded;  // how many of its two ends change the pattern without fading
  };

  [[nodiscard]] float offset_of(float row) const;
  [[nodiscard]] bool is_peak(int pair, float bend) const;
  [[nodiscard]] Run run_around(int peak, float bend) const;

  const Picture* picture_;
  float step_;
  int count_ = 0;  // the number of pairs of rows
  std::array<float, std::size_t{kMaxCutRows} * kCutLength> values_;
  std::array<RowPair, kMaxCutRows> pairs_;
};

}  // namespace beltscan
