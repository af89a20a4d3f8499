#pragma once

#include "core/recover/kernels.h"

namespace beltscan {

// A profile from about 0 on paper to about 1 on ink, laid out so finely that a sample is one load.
class Darkness {
 public:
  Darkness() = default;
  // `values` has at least two.
  explicit Darkness(std::span<const float> values);

  [[nodiscard]] float size() const { return size_; }

  // As best_glyph takes them. The profile is level beyond its ends.
  void sample(float first, float step, int count, GlyphTable::Values& samples) const;

 private:
  std::vector<std::int16_t> fine_;
  float size_ = 0;
};

}  // namespace beltscan
