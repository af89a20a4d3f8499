#include "core/read/region_scanner.h"

#include <algorithm>
#include <bit>

#include "core/read/confirm.h"

namespace beltscan {
namespace {

// Pitches between scanlines: less than the lowest row of a stacked symbol is high.
constexpr float kScanlineSpacing = 2.2F;
constexpr int kMaxScanlines = 127;
// A region is given up after this many scanlines in a row that show nothing. Few will do where recovery
// follows.
constexpr int kPatience = 7;
constexpr int kUsualPatience = 3;
constexpr int kMaxRefusals = 4;
// Pitches. A stacked symbol's other rows may be too low to be located by themselves.
constexpr float kStackReach = 9;

// 1/2, then 1/4 and 3/4, then the eighths, and so on.
float bisecting_share(int index) {
  const auto number = static_cast<unsigned>(index + 1);
  const unsigned level = std::bit_floor(number);
  return (static_cast<float>(number - level) + 0.5F) / static_cast<float>(level);
}

class RegionScanner {
 public:
  RegionScanner(const StripedRegion& striped, const Sampler& sampler, ScanlineReader& reader, Ledger& ledger)
      : region_(&striped), sampler_(&sampler), reader_(&reader), ledger_(&ledger) {}

  // True if the scanline showed anything.
  bool read_at(float offset) {
    const auto seen = reader_->read(*sampler_, region_->scanline(offset));
    // Confirming reuses the reader.
    for (const ScanlineMatch& hit : std::vector(seen.begin(), seen.end())) {
      const Point middle = between(hit.start, hit.stop, 0.5F);
      if (ledger_->has(hit.match, middle) || (hit.match.piece && ledger_->covers(middle, 0))) continue;
      if (refusals_[hit.match.piece ? 1 : 0] >= kMaxRefusals) continue;
      Candidate candidate = confirm(hit, region_->axes.down, *sampler_, *reader_, ledger_->judge());
      if (candidate.verdict.outcome == Outcome::kRead) {
        has_pieces_ = has_pieces_ || hit.match.piece;
      } else {
        ++refusals_[hit.match.piece ? 1 : 0];
      }
      ledger_->enter(std::move(candidate));
    }
    return !seen.empty();
  }

  [[nodiscard]] bool has_pieces() const { return has_pieces_; }

 private:
  const StripedRegion* region_;
  const Sampler* sampler_;
  ScanlineReader* reader_;
  Ledger* ledger_;
  std::array<int, 2> refusals_{};  // of whole symbols, and of pieces
  bool has_pieces_ = false;
};

}  // namespace

void scan_region(const StripedRegion& stripes, const StripedRegion& striped, const Sampler& sampler,
                 ScanlineReader& reader, Ledger& ledger, Effort effort) {
  const int patience = effort == Effort::kNormal ? kUsualPatience : kPatience;
  RegionScanner scanlines(striped, sampler, reader, ledger);
  const float spacing = kScanlineSpacing * striped.pitch;
  const int count = striped.bar_extent.size() > 0
                        ? std::clamp(static_cast<int>(striped.bar_extent.size() / spacing), 3, kMaxScanlines)
                        : 1;
  for (int index = 0, fruitless = 0; index < count && fruitless < patience; ++index) {
    const float offset = striped.bar_extent.at(bisecting_share(index));
    if (is_accounted_for(stripes, offset, ledger)) continue;
    fruitless = scanlines.read_at(offset) ? 0 : fruitless + 1;
  }
  if (!scanlines.has_pieces()) return;
  // Row by row in both directions, for as long as the stack goes on.
  for (const float step : {-spacing / 2, spacing / 2}) {
    float last_seen = step < 0 ? striped.bar_extent.from : striped.bar_extent.to;
    float offset = striped.bar_extent.middle();
    for (int row = 0;
         row < 2 * kMaxScanlines && (offset - last_seen) / step < 2 * kStackReach / kScanlineSpacing;
         ++row, offset += step) {
      const bool seen = !is_accounted_for(stripes, offset, ledger) && scanlines.read_at(offset);
      if (seen && (offset - last_seen) / step > 0) last_seen = offset;
    }
  }
  ledger.assemble_pieces();
}

}  // namespace beltscan
