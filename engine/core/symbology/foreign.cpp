#include "core/symbology/foreign.h"

#include <string_view>

#include "core/numbers.h"

namespace beltscan {

Pdf417Guards find_pdf417_guards(std::span<const float> widths) {
  constexpr std::string_view kStart = "81111113";
  constexpr std::string_view kStop = "711311121";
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
  // From the start onwards, so that the first stop after a start is its own.
  for (const int direction : {1, -1}) {
    Pdf417Guards guards;
    const auto runs_of = [&](int bar, std::string_view pattern) {
      const auto [first, last] = std::minmax({bar, bar + direction * (count_of(pattern) - 1)});
      return GuardRuns{first, last};
    };
    const int last_bar = count_of(widths) / 2 * 2 - 1;
    for (int bar = direction > 0 ? 1 : last_bar; bar > 0 && bar <= last_bar && !guards.stop;
         bar += 2 * direction) {
      if (is_at(bar, direction, kStart)) guards.start = runs_of(bar, kStart);
      if (is_at(bar, direction, kStop)) guards.stop = runs_of(bar, kStop);
    }
    if (guards.start || guards.stop) return guards;
  }
  return {};
}

}  // namespace beltscan
