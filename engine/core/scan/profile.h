#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "core/scan/kernels.h"

namespace beltscan {

// Brightness at even steps along a line, with the bars dark whatever their colour in the frame.
class GreyProfile {
 public:
  void assign(int count, float value) {
    count_ = count;
    storage_.assign(static_cast<std::size_t>(count) + 2 * std::size_t{kRowPadding}, value);
  }

  // Repeats the end samples into the padding, which the kernels read.
  void pad() {
    std::fill(storage_.data(), data(), data()[0]);
    std::fill(data() + count_, storage_.data() + storage_.size(), data()[count_ - 1]);
  }

  [[nodiscard]] int size() const { return count_; }
  [[nodiscard]] float* data() { return storage_.data() + kRowPadding; }
  [[nodiscard]] const float* data() const { return storage_.data() + kRowPadding; }
  [[nodiscard]] std::span<const float> samples() const { return {data(), static_cast<std::size_t>(count_)}; }
  [[nodiscard]] float position_of(float sample) const { return start + sample * step; }
  [[nodiscard]] float sample_at(float position) const { return (position - start) / step; }

  float start = 0;  // the first sample's position along the axis, in pixels
  float step = 1;
  bool starts_at_frame_edge = false;
  bool ends_at_frame_edge = false;

 private:
  std::vector<float> storage_;
  int count_ = 0;
};

}  // namespace beltscan
