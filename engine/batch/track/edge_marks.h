#pragma once

#include "batch/track/thumbnail.h"

namespace beltscan {

// A place on an edge of the later frame that the earlier one does not have there.
struct EdgeMark {
  int x;
  int y;
  int grey;
  Point slope;
};

// Marks where both frames are burnt out, and what is near to that. Whatever passes there is hidden, or is
// changed beyond recognition.
class SaturationMask {
 public:
  // Makes a mask that hides nothing.
  explicit SaturationMask(const Thumbnail& frame)
      : width_(frame.width()), hidden_(static_cast<std::size_t>(width_) * frame.height()) {}

  SaturationMask(const Thumbnail& before, const Thumbnail& after);

  [[nodiscard]] bool is_empty() const { return is_empty_; }
  [[nodiscard]] const std::uint8_t* row(int y) const {
    return &hidden_[static_cast<std::size_t>(y) * width_];
  }
  [[nodiscard]] bool hides(int x, int y) const { return row(y)[x] != 0; }

 private:
  int width_;
  std::vector<std::uint8_t> hidden_;
  bool is_empty_ = true;
};

// The edge of a reflection stands still while the grey under it changes, so the slope must change by
// `least_turn` of itself too.
std::vector<EdgeMark> find_marks(const Thumbnail& before, const Thumbnail& after, const SaturationMask& mask,
                                 float least_turn);

}  // namespace beltscan
