#include "core/read/postal_reader.h"

#include "core/locate/kernels.h"
#include "core/scan/bar_heights.h"
#include "core/symbology/matchers.h"

namespace beltscan {

void read_postal(const Region& region, const Sampler& sampler, Findings& findings) {
  constexpr float kMinMargin = 0.3F;
  if (findings.covers(region.axes.origin, 0)) return;
  const auto scale = static_cast<float>(1 << region.level);
  const auto bars = measure_bar_heights(sampler, region.axes, region.core.widened(kTileSize * scale),
                                        region.rise.widened(kTileSize * scale / 4), scale);
  if (!bars || bars->margin < kMinMargin) return;
  auto match = match_postal(bars->tall);
  if (!match) return;
  const float module = length_of(bars->corners) / match->modules;
  findings.add({std::move(*match), bars->corners, module, confidence_from(2 * (0.3F + bars->margin))});
}

}  // namespace beltscan
