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
constexpr int kMaxEnds = 3;

int sample_near(const GreyProfile& profile, float position) {
  return std::clamp(nearest(profile.sample_at(position)), 0, profile.size() - 1);
}

Interval greys_in(const GreyProfile& profile, Interval positions) {
  const int first = sample_near(profile, positions.from);
  return range_of(profile.data() + first, sample_near(profile, positions.to) - first + 1);
}

// Blur makes one grey shoulder of the narrow bars at a symbol's end. The edge that is found then lies at the
// first wide bar, and the symbol begins where the profile leaves the paper. This gives that sample, if it is
// another place.
std::optional<float> find_shoulder(const GreyProfile& profile, const Row& row, int zone, int direction,
                                   float pitch) {
  constexpr float kFurthest = 2.5F;  // pitches
  constexpr float kNearest = 0.4F;
  const float edge = row.bounds[direction < 0 ? zone + 1 : zone];
  const auto outward = [&](float distance) { return edge + static_cast<float>(direction) * distance; };
  const auto up_to = [&](float distance) {
    return Interval{edge, edge}.joined({outward(distance), outward(distance)});
  };
  const float paper = greys_in(profile, up_to(std::min(kFurthest * pitch, row.widths[zone]))).to;
  const float level = Interval{greys_in(profile, up_to(-4 * pitch)).from, paper}.at(0.82F);
  const int first = sample_near(profile, edge);
  int sample = first;
  while (profile.data()[sample] < level && sample > 0 && sample + 1 < profile.size()) sample += direction;
  if (static_cast<float>(std::abs(sample - first)) * profile.step < kNearest * pitch) return std::nullopt;
  return static_cast<float>(sample);
}

// The light runs that may be the quiet zone in one direction from the run `deep`, likeliest first. The
// locator may have taken an add-on or a neighbour for part of the symbol, so those before the run `inside`
// count too.
std::vector<int> quiet_zones(const GreyProfile& profile, const Row& row, int deep, int inside, int direction,
                             float pitch) {
  const int last = count_of(row.widths) - 1;
  const auto is_deep = [&](int run) { return (run - inside) * direction < 0; };
  const auto is_at_frame_edge = [&](int run) {
    return run == 0 ? row.starts_at_frame_edge : run == last && row.ends_at_frame_edge;
  };
  const auto width = [&](int run) {
    return std::max(row.widths[run] * (is_deep(run) ? kDeepDiscount : 1),
                    is_at_frame_edge(run) ? kPossibleQuietZone * pitch : 0);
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
  // Blur leaves wide spaces grey, and quiet zones light.
  const auto worth = [&](int run) {
    const Interval own = {row.bounds[run], row.bounds[run + 1]};
    const Interval around = greys_in(profile, own.widened(6 * pitch));
    return width(run) * (greys_in(profile, own).to - around.from) / std::max(around.size(), 1.F);
  };
  std::stable_sort(zones.begin(), zones.end(), [&](int a, int b) { return worth(a) > worth(b); });
  // In a tight crop, the quiet zone at the frame's edge is narrower than many spaces.
  const auto unlikely = zones.begin() + std::min(count_of(zones), kMaxEnds);
  zones.erase(std::remove_if(unlikely, zones.end(), [&](int run) { return !is_at_frame_edge(run); }),
              zones.end());
  if (zones.empty()) zones.push_back(direction < 0 ? 0 : last);
  return zones;
}

// The samples at which a symbol may end beside these quiet zones, likeliest first.
std::vector<float> possible_ends(const GreyProfile& profile, const Row& row, std::span<const int> zones,
                                 int direction, float pitch) {
  std::vector<float> ends;
  for (const int zone : zones) ends.push_back(profile.sample_at(row.bounds[direction < 0 ? zone + 1 : zone]));
  if (const auto shoulder = find_shoulder(profile, row, zones[0], direction, pitch))
    ends.insert(ends.begin() + 1, *shoulder);
  const int outermost = direction < 0 ? std::ranges::min(zones) : std::ranges::max(zones);
  if (outermost == zones[0]) return ends;
  if (const auto shoulder = find_shoulder(profile, row, outermost, direction, pitch))
    ends.push_back(*shoulder);
  return ends;
}

// Measures the blur from the steepest edges, which have wide elements on both sides. It also measures the
// level greys.
void measure_slopes(std::span<const float> samples, Stripes& stripes) {
  constexpr float kLevel = 0.3F;  // of the contrast in one pitch
  const Envelope envelope(samples, nearest(6 * stripes.pitch));
  std::vector<float> slopes;
  int level_greys = 0;
  for (int i = 1; i + 1 < count_of(samples); ++i) {
    const float contrast = std::max(envelope.high[i] - envelope.low[i], 1.F);
    slopes.push_back(std::abs(samples[i + 1] - samples[i - 1]) / 2 / contrast);
    const bool is_grey = std::abs((envelope.high[i] - samples[i]) / contrast - 0.5F) < 0.25F;
    level_greys += is_grey && slopes.back() * stripes.pitch < kLevel ? 1 : 0;
  }
  stripes.level_grey = static_cast<float>(level_greys) / static_cast<float>(samples.size());
  stripes.blur = 0.4F / std::max(quantile(slopes, 0.96F), 1e-3F);
}

// How far from `end` the profile stays about as light as the last spaces.
float paper_beyond(const GreyProfile& profile, float end, int direction, float pitch) {
  const auto sample = [&](float pitches) {
    return std::clamp(nearest(end + static_cast<float>(direction) * pitches * pitch), 0, profile.size() - 1);
  };
  const auto [first, last] = std::minmax({sample(-12), sample(0)});
  const float least = range_of(profile.data() + first, last - first + 1).at(0.7F);
  int place = sample(0.7F);
  while (place > 0 && place + 1 < profile.size() && profile.data()[place] >= least) place += direction;
  return std::abs(static_cast<float>(place) - end);
}

}  // namespace

std::optional<Stripes> describe_stripes(const GreyProfile& profile, Interval seen,
                                        std::optional<Interval> known, EdgeFinder& edges) {
  seen = known.value_or(seen);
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
  const auto zones = [&](float end, float deep, float inside, int direction) {
    const int run = run_at(end + static_cast<float>(direction) * pitch / 3);
    if (known && run % 2 == 0) return std::vector{run};
    return quiet_zones(profile, row, run_at(deep), run_at(inside), direction, pitch);
  };
  const std::vector<int> before = zones(seen.from, seen.at(kDeepShare), inner.from, -1);
  const std::vector<int> after = zones(seen.to, seen.at(1 - kDeepShare), inner.to, 1);

  Stripes stripes;
  stripes.ends = {possible_ends(profile, row, before, -1, pitch),
                  possible_ends(profile, row, after, 1, pitch)};
  stripes.extent = {stripes.ends[0][0], stripes.ends[1][0]};
  if (known) {
    stripes.ends[0].insert(stripes.ends[0].begin(), profile.sample_at(seen.from));
    stripes.ends[1].insert(stripes.ends[1].begin(), profile.sample_at(seen.to));
  }
  stripes.elements = after[0] - before[0] - 1;
  if (stripes.elements < kMinElements) return std::nullopt;
  stripes.pitch = stripes.extent.size() / static_cast<float>(stripes.elements);
  std::vector<float> widths(&row.widths[before[0] + 1], &row.widths[after[0]]);
  std::ranges::sort(widths, std::greater());
  stripes.widest = widths.front() / profile.step;
  float left = stripes.extent.size() / 5;
  for (auto width = widths.begin(); left > 0 && width != widths.end(); ++width)
    left -= stripes.wide = *width / profile.step;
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
  measure_slopes(samples, stripes);
  std::vector<float> values(samples.begin(), samples.end());
  stripes.darkest = quantile(values, 0.05F);
  stripes.contrast = quantile(values, 0.95F) - stripes.darkest;
  const float light = quantile(values, 0.75F);
  stripes.modulation = (light - quantile(values, 0.25F)) / std::max(light, 1.F);
  stripes.quiet_zone = std::max(paper_beyond(profile, stripes.extent.from, -1, stripes.pitch),
                                paper_beyond(profile, stripes.extent.to, 1, stripes.pitch));
  const float paper = std::min(value_at(profile.samples(), stripes.extent.from - stripes.pitch),
                               value_at(profile.samples(), stripes.extent.to + stripes.pitch));
  std::vector<float> spaces;
  for (int run = before[0] + 2; run < after[0]; run += 2)
    spaces.push_back(value_at(profile.samples(), profile.sample_at(row.bounds[run] + row.widths[run] / 2)));
  stripes.space_darkness = (paper - median(spaces)) / std::max(paper - quantile(values, 0.02F), 1.F);
  const float beyond = std::min(value_at(profile.samples(), stripes.extent.from - kBeyond * stripes.pitch),
                                value_at(profile.samples(), stripes.extent.to + kBeyond * stripes.pitch));
  stripes.end_shade = (median(spaces) - beyond) / std::max(stripes.contrast, 1.F);
  return stripes;
}

}  // namespace beltscan
