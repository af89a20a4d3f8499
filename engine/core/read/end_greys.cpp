#include "core/read/end_greys.h"

namespace beltscan {
namespace {

// Modules, outwards from an end.
constexpr Interval kPastAnySpace = {3.3F, 4.8F};  // that a tear may have left
constexpr Interval kLeastQuietZone = {1.5F, 3};   // even a poor label has it
constexpr Interval kLastBar = {-2, 0};
constexpr Interval kLastBars = {-14, 0};
constexpr Interval kFurtherIn = {-36, -18};

// The greys at one end of a symbol.
struct EndGreys {
  Interval gap;   // just beyond its last bar
  Interval near;  // of its last bars and spaces
};

struct TearGreys : EndGreys {
  Interval zone;    // of its quiet zone, beyond the gap
  Interval inside;  // of bars and spaces further in, which glare on the quiet zone does not reach
  float last_bar;   // at its darkest
};

class SymbolEnd {
 public:
  SymbolEnd(const Reading& reading, bool is_stop, const Sampler& sampler)
      : reading_(&reading), sampler_(&sampler) {
    const Corners& box = reading.corners;
    const Point start = between(box[0], box[3], 0.5F);
    const Point stop = between(box[1], box[2], 0.5F);
    outward_ = {is_stop ? stop : start, unit(is_stop ? stop - start : start - stop),
                unit(box[3] - box[0] + box[2] - box[1])};
  }

  [[nodiscard]] EndGreys greys() const { return {greys_in(kLeastQuietZone), greys_in(kLastBars)}; }

  [[nodiscard]] TearGreys tear_greys(const EndGreys& greys) const {
    return {greys, greys_in(kPastAnySpace), greys_in(kFurtherIn), greys_in(kLastBar).from};
  }

  [[nodiscard]] bool has_room_for_a_tear() const {
    return sampler_->in_frame(outward_.at(kPastAnySpace.to * reading_->module, 0));
  }

 private:
  [[nodiscard]] Interval greys_in(Interval modules) const {
    const float module = reading_->module;
    const Scanline scanline = {outward_, {modules.from * module, modules.to * module},
                               0,        module / 6,
                               4,        height_of(reading_->corners) / 8};
    GreyProfile profile;
    return sampler_->sample(scanline, profile) ? range_of(profile.data(), profile.size())
                                               : Interval{255, 255};
  }

  const Reading* reading_;
  const Sampler* sampler_;
  Axes outward_;
};

float shade_of(Interval zone, float paper, float ink) {
  return (paper - zone.middle()) / std::max(paper - ink, 1.F);
}

float near_shade(const EndGreys& end, const EndGreys& other) {
  // Glare may light the last bars alone, so a zone that is like the other will do.
  return shade_of(end.gap, std::min(end.near.to, other.gap.middle()), end.near.from);
}

// Around a bottle, the light falls off towards both ends, and goes on falling in both quiet zones.
float fall_of_light(const TearGreys& end, const TearGreys& other) {
  const auto fall = [](const TearGreys& one) {
    return std::min(one.inside.to - one.near.to, one.near.to - one.zone.middle());
  };
  return std::max(std::min(fall(end), fall(other)), 0.F);
}

std::array<Measurement, 4> measure_tear(const TearGreys& end, const TearGreys& other) {
  constexpr float kBurntWhite = 232;  // also of a video with a limited range
  constexpr float kLighterPaper = 0.12F;
  // Blur may leave no paper between the last few bars. Glare seldom lights both of the other places.
  const float paper =
      std::max(end.near.to, std::min(end.inside.to, other.zone.middle())) - fall_of_light(end, other);
  const float shine = (end.zone.from - end.inside.to) / std::max(end.inside.size(), 1.F);
  // Glare that reaches further in shows against the other end: in the paper, and far more in the last bar.
  const float contrast = std::max(other.near.size(), 1.F);
  const bool is_lit = end.zone.from - other.zone.middle() > kLighterPaper * contrast;
  const float fading = is_lit ? (end.last_bar - other.last_bar) / contrast : 0;
  const bool may_be_burnt = end.zone.from >= kBurntWhite;
  return {{{Measure::kFarShade, shade_of(end.zone, paper, end.near.from)},
           {Measure::kEndMark, (end.near.to - end.gap.from) / std::max(end.near.size(), 1.F)},
           {Measure::kEndGlare, may_be_burnt ? shine : 0},
           {Measure::kEndFading, may_be_burnt ? fading : 0}}};
}

}  // namespace

void measure_ends(Reading& reading, bool may_be_torn, const Sampler& sampler) {
  const std::array ends = {SymbolEnd(reading, false, sampler), SymbolEnd(reading, true, sampler)};
  const std::array greys = {ends[0].greys(), ends[1].greys()};
  reading.evidence.push_back(
      {Measure::kNearShade, std::max(near_shade(greys[0], greys[1]), near_shade(greys[1], greys[0]))});
  if (!may_be_torn) return;
  const std::array tears = {ends[0].tear_greys(greys[0]), ends[1].tear_greys(greys[1])};
  const std::array start = measure_tear(tears[0], tears[1]);
  const std::array stop = measure_tear(tears[1], tears[0]);
  for (std::size_t index = 0; index < start.size(); ++index) {
    reading.evidence.push_back(
        {start[index].measure, std::max(ends[0].has_room_for_a_tear() ? start[index].value : 0,
                                        ends[1].has_room_for_a_tear() ? stop[index].value : 0)});
  }
}

}  // namespace beltscan
