#include "core/symbology/foreign.h"

#include <string_view>

#include "core/numbers.h"

namespace beltscan {

bool has_pdf417_guard(std::span<const float> widths) {
  constexpr float kTolerance = 0.6F;  // modules, on a bar and a space together
  constexpr float kQuietZone = 1.7F;  // two modules, less bar growth
  const auto is_at = [&](int bar, int direction, std::string_view pattern) {
    const int last = bar + direction * (count_of(pattern) - 1);
    if (last < 0 || last >= count_of(widths)) return false;
    const auto pair = [&](int i) { return widths[bar + direction * i] + widths[bar + direction * (i + 1)]; };
    const float module = (pair(0) + pair(2) + pair(4) + pair(6)) / 17;
    for (int i = 0; i + 1 < count_of(pattern); ++i) {
      if (std::abs(pair(i) / module - static_cast<float>(pattern[i] + pattern[i + 1] - 2 * '0')) > kTolerance)
        return false;
    }
    // A blot on a linear symbol may pass for the wide bar, but has bars on both sides.
    const int outside = pattern.size() % 2 == 0 ? bar - direction : last + direction;
    return outside < 0 || outside >= count_of(widths) || widths[outside] > kQuietZone * module;
  };
  for (int bar = 1; bar < count_of(widths); bar += 2) {
    for (const int direction : {1, -1}) {
      if (is_at(bar, direction, "81111113") || is_at(bar, direction, "711311121")) return true;
    }
  }
  return false;
}

}  // namespace beltscan
