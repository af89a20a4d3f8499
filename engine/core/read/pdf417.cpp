#include "core/read/pdf417.h"

#include "core/scan/outline.h"

namespace beltscan {

std::optional<Corners> trace_pdf417(const Pdf417Guards& guards, const Row& row, const Axes& axes,
                                    const Sampler& sampler) {
  constexpr float kGuardModules = 17;
  if (!guards.start || !guards.stop) return std::nullopt;
  const auto window_of = [&](GuardRuns runs) {
    return Interval{row.bounds[runs.first], row.bounds[runs.last + 1]};
  };
  Interval left = window_of(*guards.start);
  Interval right = window_of(*guards.stop);
  if (right.from < left.from) std::swap(left, right);
  const BarEnds first = follow_bars(sampler, axes, left, left.from, left.size() / kGuardModules);
  const BarEnds last = follow_bars(sampler, axes, right, right.to, right.size() / kGuardModules);
  return Corners{first.top, last.top, last.bottom, first.bottom};
}

}  // namespace beltscan
