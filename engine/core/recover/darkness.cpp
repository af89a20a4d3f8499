#include "core/recover/darkness.h"

#include "core/numbers.h"

namespace beltscan {
namespace {

constexpr int kFineness = 8;
constexpr int kFractionBits = 12;

}  // namespace

Darkness::Darkness(std::span<const float> values)
    : fine_(kFineness * (values.size() - 1) + 1), size_(static_cast<float>(values.size())) {
  const auto whole = [](float value) {
    return static_cast<std::int16_t>(std::clamp(value - 0.5F, -2.F, 2.F) * GlyphTemplates::kUnit);
  };
  std::int16_t from = whole(values[0]);
  std::int16_t* target = fine_.data();
  for (const float value : values.subspan(1)) {
    const auto change = static_cast<std::int16_t>((whole(value) - from) / kFineness);
    for (int part = 0; part < kFineness; ++part) *target++ = static_cast<std::int16_t>(from + change * part);
    from = whole(value);
  }
  *target = from;
}

void Darkness::sample(float first, float step, int count, GlyphTable::Values& samples) const {
  constexpr float kScale = kFineness << kFractionBits;
  auto place = static_cast<std::int64_t>(first * kScale) + (1 << (kFractionBits - 1));
  const auto stride = static_cast<std::int64_t>(step * kScale);
  const std::int64_t last = std::ssize(fine_) - 1;
  const std::int16_t* fine = fine_.data();
  std::fill_n(&samples[static_cast<std::size_t>(count - 1) / 32 * 32], 32, 0);
  if (place >= 0 && stride >= 0 && (place + stride * count) >> kFractionBits <= last) {
#pragma GCC unroll 4
    for (int i = 0; i < count; ++i, place += stride) samples[i] = fine[place >> kFractionBits];
  } else {
    for (int i = 0; i < count; ++i, place += stride)
      samples[i] = fine[std::clamp<std::int64_t>(place >> kFractionBits, 0, last)];
  }
}

}  // namespace beltscan
