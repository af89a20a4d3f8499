#pragma once

#include <array>
#include <cstdint>
#include <stdexcept>
#include <string_view>

#include "core/symbology/match.h"

namespace beltscan {

// The matcher for (n, k) codes, whose characters have k bars and k spaces in n modules.
//
// It measures from each edge to the next of the same kind, a bar and a space together, because bar growth and
// a wrong threshold move both edges alike. The distances, in modules of the character's own width, index a
// table that is built at compile time.
template <int kElements, int kModules>
class EdgeTable {
 public:
  static constexpr int kNone = -1;

  struct Hit {
    int value = kNone;
    float margin = 0;
    float module = 0;
    float ink = 0;  // bar growth: the modules added to each element that has the first one's colour

    explicit operator bool() const { return value != kNone; }
  };

  // Each pattern is its widths as digits. Where two have the same distances, the first is found.
  template <std::size_t kCount>
  consteval explicit EdgeTable(const std::array<std::string_view, kCount>& patterns) {
    values_.fill(kNone);
    for (int value = static_cast<int>(kCount) - 1; value >= 0; --value) {
      const std::string_view pattern = patterns[value];
      int key = 0;
      int modules = 0;
      for (int i = 0; i < kDistances; ++i) key = key * kRadix + (pattern[i] - '0') + (pattern[i + 1] - '0');
      for (int i = 0; i < kElements; ++i) modules += pattern[i] - '0';
      if (modules != kModules) throw std::logic_error("a pattern has the wrong width");
      values_[key] = static_cast<std::int8_t>(value);
      for (int i = 0; i < kElements; i += 2) inked_[value] += static_cast<std::uint8_t>(pattern[i] - '0');
    }
  }

  [[nodiscard]] Hit match(const float* widths) const {
    const float total = std::accumulate(widths, widths + kElements, 0.F);
    if (total <= 0) return {};
    const float scale = kModules / total;
    int key = 0;
    float worst = 0;
    for (int i = 0; i < kDistances; ++i) {
      const float distance = (widths[i] + widths[i + 1]) * scale;
      const int modules = nearest(distance);
      if (modules >= kRadix) return {};
      worst = std::max(worst, std::abs(distance - static_cast<float>(modules)));
      key = key * kRadix + modules;
    }
    const int value = values_[key];  // NOLINT(bugprone-signed-char-misuse): it holds numbers
    if (value == kNone) return {};
    float inked = 0;
    for (int i = 0; i < kElements; i += 2) inked += widths[i] * scale;
    return {value, 1 - 2 * worst, total / kModules,
            (inked - static_cast<float>(inked_[value])) / kInkedElements};
  }

 private:
  static constexpr int kDistances = kElements - 2;
  static constexpr int kInkedElements = (kElements + 1) / 2;
  static constexpr int kRadix = kDistances < 4 ? 16 : 8;

  std::array<std::int8_t, kDistances == 2 ? 256 : 4096> values_{};
  std::array<std::uint8_t, 128> inked_{};
};

// Checks that a symbol's characters keep one X-dimension and one bar growth. A character that is read wrongly
// seldom keeps both.
class CharacterTrack {
 public:
  template <typename Hit>
  bool accept(const Hit& hit) {
    if (!hit || std::abs(hit.ink) > kMaxInk) return false;
    if (module_ > 0 && !within_factor(hit.module, module_, kMaxGrowth)) return false;
    if (module_ > 0 && std::abs(hit.ink - ink_) > kMaxInkStep) return false;
    ink_ = module_ > 0 ? (ink_ + hit.ink) / 2 : hit.ink;
    module_ = hit.module;
    clarity_.add(hit.margin);
    return true;
  }

  [[nodiscard]] float module() const { return module_; }
  [[nodiscard]] const Clarity& clarity() const { return clarity_; }

 private:
  static constexpr float kMaxGrowth = 1.25F;   // from one character to the next, on a curved pack
  static constexpr float kMaxInk = 0.85F;      // modules; at 1 the narrow spaces are gone
  static constexpr float kMaxInkStep = 0.45F;  // modules; a bar sum that is out by two makes 0.67

  float module_ = 0;
  float ink_ = 0;
  Clarity clarity_;
};

}  // namespace beltscan
