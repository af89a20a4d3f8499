#include "core/recover/stripes.h"

#include "core/recover/signal.h"
#include "core/scan/bar_faults.h"

namespace beltscan {
namespace {

constexpr int kMinElements = 11;
constexpr float kMinSwing = 0.04F;
// Pitches. A light run of the first width may be a quiet zone, and one of the second surely is.
constexpr float kPossibleQuietZone = 1.1F;
constexpr float kCertainQuietZone = 5;
constexpr float kOpenSpace = 3.6F;  // narrower runs may be inside a symbol,
constexpr float kOpenEnd = 2.6F;    // also at the frame's edge
constexpr float kBeyond = 2.2F;     // past the space in which a symbol may be torn
constexpr float kSameWidth = 1.4F;
constexpr float kEndSlack = 5;       // how far inside what the locator saw a symbol may end
constexpr float kDeepShare = 0.38F;  // of what the locator saw
constexpr float kDeepDiscount = 0.75F;
constexpr std::size_t kMaxEnds = 3;

// The light runs that may be the quiet zone in one direction from the run `deep`, likeliest first. The
// locator may have taken an add-on or a neighbour for part of the symbol, so those before the run `inside`
// count too.
std::vector<int> quiet_zones(const Row& row, int deep, int inside, int direction, float pitch) {
  const int last = count_of(row.widths) - 1;
  const auto is_deep = [&](int run) { return (run - inside) * direction < 0; };
  const auto width = [&](int run) {
    const bool at_frame_edge = run == 0 ? row.starts_at_frame_edge : run == last && row.ends_at_frame_edge;
    return std::max(row.widths[run] * (is_deep(run) ? kDeepDiscount : 1),
                    at_frame_edge ? kPossibleQuietZone * pitch : 0);
  };
  std::vector<int> zones;
  for (int run = deep + (deep % 2) * direction; run >= 0 && run <= last; run += 2 * direction) {
    // Belt or carton follows the label's edge, and what is light beyond it is no quiet zone.
    const int next = run + direction;
    const bool ends_label = !is_deep(run) && next > 0 && next < last &&
                            row.widths[next] >= kCertainQuietZone * pitch && width(run) >= pitch;
    if (width(run) >= kPossibleQuietZone * pitch || ends_label) zones.push_back(run);
    if (ends_label) break;
    if (width(run) >= kCertainQuietZone * pitch && !is_deep(run)) break;
  }
  std::stable_sort(zones.begin(), zones.end(), [&](int a, int b) { return width(a) > width(b); });
  zones.resize(std::min(zones.size(), kMaxEnds));
  if (zones.empty()) zones.push_back(direction < 0 ? 0 : last);
  return zones;
}

// From the steepest edges, which have wide elements on both sides.
float blur_of(std::span<const float> samples, float pitch) {
  const Envelope envelope(samples, nearest(6 * pitch));
  std::vector<float> slopes;
  for (int i = 1; i + 1 < count_of(samples); ++i) {
    slopes.push_back(std::abs(samples[i + 1] - samples[i - 1]) / 2 /
                     std::max(envelope.high[i] - envelope.low[i], 1.F));
  }
  return 0.4F / std::max(quantile(slopes, 0.96F), 1e-3F);
}

}  // namespace

std::optional<Stripes> describe_stripes(const GreyProfile& profile, Interval seen, EdgeFinder& edges) {
  const Row& row = edges.by_extremes(profile, 0, kMinSwing);
  const auto run_at = [&](float position) {
    return static_cast<int>(std::upper_bound(row.bounds.begin() + 1, row.bounds.end() - 1, position) -
                            row.bounds.begin()) -
           1;
  };
  std::vector<float> pairs;
  for (int run = run_at(seen.from) + 1; run + 1 < run_at(seen.to); ++run)
    pairs.push_back(row.widths[run] + row.widths[run + 1]);
  if (count_of(pairs) < kMinElements / 2) return std::nullopt;
  const float pitch = median(pairs) / 2;
  const Interval inner = seen.widened(-std::min(kEndSlack * pitch, seen.size() / 4));
  const std::vector<int> before =
      quiet_zones(row, run_at(seen.at(kDeepShare)), run_at(inner.from), -1, pitch);
  const std::vector<int> after =
      quiet_zones(row, run_at(seen.at(1 - kDeepShare)), run_at(inner.to), 1, pitch);

  Stripes stripes;
  for (const int zone : before) stripes.ends[0].push_back(profile.sample_at(row.bounds[zone + 1]));
  for (const int zone : after) stripes.ends[1].push_back(profile.sample_at(row.bounds[zone]));
  stripes.extent = {stripes.ends[0][0], stripes.ends[1][0]};
  stripes.elements = after[0] - before[0] - 1;
  if (stripes.elements < kMinElements) return std::nullopt;
  stripes.pitch = stripes.extent.size() / static_cast<float>(stripes.elements);
  stripes.widest = *std::max_element(&row.widths[before[0] + 1], &row.widths[after[0]]) / profile.step;
  stripes.regularity = regularity(std::span(row.widths).subspan(before[0] + 1, stripes.elements));
  stripes.faulty_bars =
      static_cast<int>(find_faulty_bars(profile, row, before[0] + 1, after[0] - 1, kLeastDepth).count());
  std::vector<float> bars;
  for (int run = before[0] + 1; run < after[0]; run += 2) bars.push_back(row.widths[run]);
  const float usual = median(bars);
  stripes.like_bars =
      static_cast<float>(std::count_if(
          bars.begin(), bars.end(), [&](float width) { return within_factor(width, usual, kSameWidth); })) /
      static_cast<float>(bars.size());
  const auto reaches = [&](int run, int end, int direction) {
    while (run != end && row.widths[run] < kOpenSpace * pitch) run += direction;
    return run == end && row.widths[end] < kOpenEnd * pitch;
  };
  stripes.runs_off_frame = (row.starts_at_frame_edge && reaches(before[0], 0, -1)) ||
                           (row.ends_at_frame_edge && reaches(after[0], count_of(row.widths) - 1, 1));
  const int first = std::max(0, static_cast<int>(stripes.extent.from));
  const std::span<const float> samples = profile.samples().subspan(
      first, std::min(static_cast<int>(stripes.extent.size()), profile.size() - first));
  stripes.blur = blur_of(samples, stripes.pitch);
  std::vector<float> values(samples.begin(), samples.end());
  stripes.darkest = quantile(values, 0.05F);
  stripes.contrast = quantile(values, 0.95F) - stripes.darkest;
  const float paper = std::min(value_at(profile.samples(), stripes.extent.from - stripes.pitch),
                               value_at(profile.samples(), stripes.extent.to + stripes.pitch));
  std::vector<float> spaces;
  for (int run = before[0] + 2; run < after[0]; run += 2)
    spaces.push_back(value_at(profile.samples(), profile.sample_at(row.bounds[run] + row.widths[run] / 2)));
  stripes.veil = (paper - median(spaces)) / std::max(paper - quantile(values, 0.02F), 1.F);
  const float beyond = std::min(value_at(profile.samples(), stripes.extent.from - kBeyond * stripes.pitch),
                                value_at(profile.samples(), stripes.extent.to + kBeyond * stripes.pitch));
  stripes.end_shade = (median(spaces) - beyond) / std::max(stripes.contrast, 1.F);
  return stripes;
}

}  // namespace beltscan
