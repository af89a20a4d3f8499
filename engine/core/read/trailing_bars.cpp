#include "core/read/trailing_bars.h"

#include <algorithm>

#include "core/scan/outline.h"

namespace beltscan {
namespace {

// Modules. Two bars, as of a stop pattern, are suspect nearby; four are suspect further away too.
constexpr float kNear = 36;
constexpr float kFar = 60;
constexpr float kQuietZone = 9;  // after a stop that cannot be mistaken, only nearer bars are suspect
// Shares of the contrast: between bars and spaces, and what blur leaves of that between a few narrow ones.
constexpr float kNeighbourSwing = 0.22F;
constexpr float kRipple = 0.07F;
constexpr float kOffLabel = 0.7F;  // from the middle of the symbol's greys
constexpr int kNearElements = 3;
constexpr int kFarElements = 7;
constexpr float kWidestElement = 5.5F;
constexpr float kFewNarrowBars = 9;
constexpr float kWidestSmear = 20;  // of bars that blur has run together
constexpr float kLongestSymbol = 500;

// Whether one dark run may be several bars that blur has run together. Unless the symbol is blurred too, they
// must leave a ripple.
bool is_smear(const Row& row, int run, const Row& ripples, float module, bool blurred) {
  const float width = row.widths[run];
  if (blurred && width >= kWidestElement * module) return width < kWidestSmear * module;
  const bool is_last = row.widths[run + 1] > kQuietZone * module;
  return width < (is_last ? kFewNarrowBars : kWidestElement) * module &&
         std::ranges::any_of(ripples.bounds, [&](float edge) {
           return edge > row.bounds[run] + module / 2 && edge < row.bounds[run + 1] - module / 2;
         });
}

// The first run of bars in `row` that is suspect at its distance.
std::optional<Interval> find_suspect(const Row& row, const Row& ripples, float module, bool blurred,
                                     float reach) {
  const int runs = count_of(row.widths);
  for (int first = 1; first < runs - 1 && row.bounds[first] < reach * module; first += 2) {
    if (row.bounds[first] < 2 * module) continue;
    if (row.bounds[first] < kNear * module && is_smear(row, first, ripples, module, blurred))
      return Interval{row.bounds[first], row.bounds[first + 1]};
    // Belt or carton, and then a quiet zone: that is another label.
    if (!blurred && std::min(row.widths[first], row.widths[first + 1]) > kWidestElement * module) break;
    int end = first;
    while (end < runs - 1 && row.widths[end] < kWidestElement * module) ++end;
    if (end - first < (row.bounds[first] < kNear * module ? kNearElements : kFarElements)) continue;
    return Interval{row.bounds[first], row.bounds[std::min(end, first + 2 * kFarElements)]};
  }
  return std::nullopt;
}

// What is looked for beyond a reading's ends.
struct Beyond {
  const Reading* reading;
  bool is_blurred;
  bool may_be_torn;

  // Modules beyond its end in which bars are suspect. Under a strong check, only those that follow with no
  // quiet zone at all.
  [[nodiscard]] float reach() const {
    if (may_be_torn) return kFar;
    return may_be_a_part(reading->match) ? kQuietZone : kWidestElement;
  }
};

std::optional<Interval> find_suspect(const GreyProfile& profile, const Beyond& beyond, bool blurred) {
  EdgeFinder edges;
  const Row ripples = edges.by_extremes(profile, 0, kRipple);
  return find_suspect(edges.by_extremes(profile, 0, kNeighbourSwing), ripples, beyond.reading->module,
                      blurred, beyond.reach());
}

// Levels the profile from where it leaves the greys of the symbol's last bars, because faint bars do not
// count beside the contrast of belt or carton. False if it never does.
bool keep_to_label(GreyProfile& profile, float module) {
  const std::span greys(profile.data(), profile.size());
  const int inside = std::clamp(nearest(profile.sample_at(module)), 1, profile.size());
  const Interval own = range_of(greys.data(), inside);
  const auto beyond = std::find_if(greys.begin() + inside, greys.end(), [&](float grey) {
    return std::abs(grey - own.middle()) > kOffLabel * own.size();
  });
  if (beyond == greys.end()) return false;
  std::fill(beyond, greys.end(), beyond[-1]);
  profile.pad();
  return true;
}

// Whether another match may be the rest of this symbol. A blank can turn the character that it falls on into
// a stop and a start, whereas two symbols stand further apart.
bool may_be_its_rest(const ScanlineMatch& other, const Beyond& beyond, Interval suspect) {
  constexpr float kStandardQuietZone = 9.6F;  // ten, less what measuring and ink may take
  constexpr float kSameModule = 1.15F;
  const Reading& reading = *beyond.reading;
  return beyond.may_be_torn && other.match.symbology == reading.match.symbology &&
         suspect.from < kStandardQuietZone * reading.module &&
         within_factor(other.module(), reading.module, kSameModule);
}

// Lettering is lower than the symbol, a frame around the label is higher and short, and the belt's ribs are
// higher still. `height` is a share of the symbol's, and `length` is in modules.
bool are_like_its_bars(float height, float length) {
  return height >= 0.4F && height < 2.5F && (height <= 1.5F || length >= 7);
}

bool is_clear_beyond(const Axes& outward, const Beyond& beyond, const Sampler& sampler,
                     ScanlineReader& reader) {
  const Reading& reading = *beyond.reading;
  const float module = reading.module;
  // It begins inside the symbol, whose contrast then sets what counts as a bar.
  Scanline scanline = {outward, {-10 * module, (kFar + 30) * module}, 0, std::max(module / 3, 0.4F), 2,
                       module};
  GreyProfile profile;
  if (!sampler.sample(scanline, profile)) return true;
  auto suspect = find_suspect(profile, beyond, beyond.is_blurred);
  // What is both faint and smeared is shade.
  if (!suspect && beyond.may_be_torn && keep_to_label(profile, module))
    suspect = find_suspect(profile, beyond, false);
  if (!suspect) return true;
  const BarEnds bar = follow_bars(sampler, outward, suspect->widened(module), suspect->middle(), module);
  const float height = length(bar.bottom - bar.top) / height_of(reading.corners);
  if (!are_like_its_bars(height, suspect->size() / module)) return true;

  scanline.span = {0, kLongestSymbol * module};
  const auto hits = reader.read(sampler, scanline);
  return std::any_of(hits.begin(), hits.end(), [&](const ScanlineMatch& other) {
    // Any bars may make a piece of a DataBar.
    return !other.match.piece && !may_be_its_rest(other, beyond, *suspect) &&
           std::min(outward.position_of(other.start), outward.position_of(other.stop)) <
               suspect->from + 3 * module;
  });
}

}  // namespace

int count_trailing_bars(const Reading& reading, bool may_be_torn, const Sampler& sampler,
                        ScanlineReader& reader) {
  const Beyond beyond = {&reading, reading.is_blurred(), may_be_torn};
  const Corners& box = reading.corners;
  int lines = 0;
  for (const float share : {0.3F, 0.7F}) {
    const Point start = between(box[0], box[3], share);
    const Point stop = between(box[1], box[2], share);
    for (const Axes& outward : {Axes{start, unit(start - stop), unit(box[3] - box[0])},
                                Axes{stop, unit(stop - start), unit(box[2] - box[1])}})
      lines += is_clear_beyond(outward, beyond, sampler, reader) ? 0 : 1;
  }
  return lines;
}

}  // namespace beltscan
