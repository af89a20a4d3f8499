#pragma once

#include "core/recover/kernels.h"

namespace beltscan {

// A profile that runs from about 0 on paper to about 1 on ink. It is stored so finely that taking a sample
// needs no interpolation.
class Darkness {
 public:
  Darkness() = default;
  // There must be at least two values.
  explicit Darkness(std::span<const float> values);

  [[nodiscard]] float size() const { return size_; }

  // Takes samples in the form that best_glyphs needs. The profile is level beyond its ends.
  void sample(float first, float step, int count, GlyphTable::Values& samples) const;

 private:
  std::vector<std::int16_t> fine_;
  float size_ = 0;
};

}  // namespace beltscan
