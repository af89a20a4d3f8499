#include "core/read/postal_reader.h"

#include "core/judge/accept.h"
#include "core/locate/kernels.h"
#include "core/scan/bar_heights.h"

namespace beltscan {

void read_postal(const Region& region, const Sampler& sampler, Ledger& ledger) {
  if (ledger.covers(region.axes.origin, 0)) return;
  const auto scale = static_cast<float>(1 << region.level);
  const auto bars = measure_bar_heights(sampler, region.axes, region.core.widened(kTileSize * scale),
                                        region.rise.widened(kTileSize * scale / 4), scale);
  if (!bars) return;
  for (const Traits* traits : registry()) {
    auto match = traits->match_heights != nullptr ? traits->match_heights(bars->tall) : std::nullopt;
    if (!match) continue;
    const Ruling ruling = accept_heights(bars->margin);
    const float module = length_of(bars->corners) / match->modules;
    return ledger.enter({bars->corners, Stage::kHeights, ruling.verdict,
                         Found{std::move(*match), bars->corners, module, ruling.confidence}});
  }
}

}  // namespace beltscan
