#include "core/read/ends.h"

#include "core/judge/quiet_zones.h"

namespace beltscan {
namespace {

// Modules, outwards from an end.
constexpr Interval kPastAnySpace = {3.3F, 4.8F};  // that a tear may have left
constexpr Interval kLeastQuietZone = {1.5F, 3};   // even a poor label has it
constexpr Interval kLastBar = {-2, 0};
constexpr Interval kLastBars = {-14, 0};
constexpr Interval kFurtherIn = {-36, -18};

class SymbolEnd {
 public:
  SymbolEnd(const Found& found, bool is_stop, const Sampler& sampler) : found_(&found), sampler_(&sampler) {
    const Corners& box = found.corners;
    const Point start = between(box[0], box[3], 0.5F);
    const Point stop = between(box[1], box[2], 0.5F);
    outward_ = {is_stop ? stop : start, unit(is_stop ? stop - start : start - stop),
                unit(box[3] - box[0] + box[2] - box[1])};
  }

  [[nodiscard]] EndGreys greys() const { return {greys_in(kLeastQuietZone), greys_in(kLastBars)}; }

  [[nodiscard]] TearGreys tear_greys() const {
    return {{greys_in(kPastAnySpace), greys_in(kLastBars)},
            greys_in(kLeastQuietZone),
            greys_in(kFurtherIn),
            greys_in(kLastBar).from};
  }

  [[nodiscard]] bool has_room_for_a_tear() const {
    return sampler_->in_frame(outward_.at(kPastAnySpace.to * found_->module, 0));
  }

 private:
  [[nodiscard]] Interval greys_in(Interval modules) const {
    const float module = found_->module;
    const Strip strip = {outward_, {modules.from * module, modules.to * module},
                         0,        module / 6,
                         4,        height_of(found_->corners) / 8};
    GreyProfile profile;
    return sampler_->sample(strip, profile) ? range_of(profile.data(), profile.size()) : Interval{255, 255};
  }

  const Found* found_;
  const Sampler* sampler_;
  Axes outward_;
};

}  // namespace

Verdict weigh_paper(const Found& found, const Sampler& sampler) {
  const EndGreys start = SymbolEnd(found, false, sampler).greys();
  const EndGreys stop = SymbolEnd(found, true, sampler).greys();
  const Verdict first = judge_paper(start, stop);
  return first.passed() ? judge_paper(stop, start) : first;
}

Verdict weigh_tears(const Found& found, const Sampler& sampler) {
  const std::array ends = {SymbolEnd(found, false, sampler), SymbolEnd(found, true, sampler)};
  const std::array greys = {ends[0].tear_greys(), ends[1].tear_greys()};
  const auto weigh = [&](std::size_t own) {
    return ends[own].has_room_for_a_tear() ? judge_tear(greys[own], greys[1 - own])
                                           : judge_paper(greys[own], greys[1 - own]);
  };
  const Verdict first = weigh(0);
  return first.passed() ? weigh(1) : first;
}

}  // namespace beltscan
