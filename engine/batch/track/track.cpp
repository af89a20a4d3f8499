#include "batch/track/track.h"

#include "core/numbers.h"

namespace beltscan {
namespace {

// Variances of the logarithm of the size, and of the angle in radians.
constexpr Covariance kShapeNoise = {0.02F * 0.02F, 0, 0.05F * 0.05F};
constexpr Covariance kFirstReshaping = {0.12F * 0.12F, 0, 0.12F * 0.12F};
constexpr Covariance kChangeOfReshaping = {0.02F * 0.02F, 0, 0.02F * 0.02F};
constexpr float kUnmeasured = 100;
constexpr float kMostGrowth = 1;  // the logarithm, of a prediction

// What agreement gains, as the logarithm of the odds.
constexpr float kSameText = 4;
constexpr float kSameBars = 3;
constexpr float kSameShape = 1;
constexpr float kOtherBars = -1;
constexpr float kOtherEnd = -1.5F;
constexpr float kSliver = 3;
constexpr Interval kRecognisedCorrelation = {0.6F, 0.92F};
constexpr float kChanceCorrelation = 3.8F;  // that unrelated bars may reach, times the root of their edges
constexpr float kClearOfRunnerUp = 0.1F;

constexpr float kSameLength = 1.12F;  // a factor
constexpr float kRelaxing = 0.06F;    // the share by which an end that a sighting does not reach comes in

float exponential(float value) {
  return static_cast<float>(std::exp(double{std::clamp(value, -kMostGrowth, kMostGrowth)}));
}

float logarithm_of_ratio(float a, float b) {
  return static_cast<float>(std::log(double{std::max(a, 1.F)} / std::max(b, 1.F)));
}

// Which end of an unread symbol is its start is not known.
bool is_upside_down(const Corners& known, const Corners& seen) {
  return dot(axis_of(known), axis_of(seen)) < 0;
}

// What was seen, and most of what was known beyond it.
Interval relaxed(Interval known, Interval seen) {
  const Interval both = known.joined(seen);
  return {std::lerp(both.from, seen.from, kRelaxing), std::lerp(both.to, seen.to, kRelaxing)};
}

}  // namespace

Track::Track(const Sighting& sighting, const FrameResult& frame, const Scene& scene)
    : outline_(sighting.outline), motion_(scene), shape_(kShapeNoise, {{}, kFirstReshaping}) {
  note(sighting, frame, scene);
}

void Track::predict(const Scene& scene) {
  motion_.predict(scene);
  shape_.predict(scene.ticks(), kChangeOfReshaping);
}

Corners Track::reshaped_outline() const {
  const Point change = shape_.change().mean;
  return reshaped(outline_, exponential(change.x), change.y);
}

Corners Track::expected_outline() const {
  return moved(reshaped_outline(), motion_.expected_step());
}

// Also measures how the symbol has grown and turned, as far as the outlines tell.
float Track::cost_of_shape(const Corners& seen, bool is_read, Estimate& reshaping) const {
  const Estimate expected = shape_.change();
  const Corners known = reshaped_outline();
  reshaping = {expected.mean, Covariance::round(kUnmeasured)};
  const bool are_read = is_read && record.tally.symbol() != nullptr;
  if (!are_read && is_sliver(known, seen)) return kSliver;
  reshaping.mean.y +=
      turn_between(known, are_read || !is_upside_down(known, seen) ? seen : upside_down(seen));
  reshaping.covariance.yy = kShapeNoise.yy * (are_read ? 1.F : 4.F);
  if (are_read) {
    reshaping.mean.x = logarithm_of_ratio(length_of(seen), length_of(outline_));
    reshaping.covariance.xx = kShapeNoise.xx * (record.path.last().is_read ? 1.F : 25.F);
  }
  const float cost =
      (expected.covariance + reshaping.covariance).distance_of(reshaping.mean - expected.mean) / 2;
  if (are_read) return cost;
  // What is far higher or longer than a symbol is something else around it.
  const float taller = logarithm_of_ratio(height_of(seen), height_of(known));
  const float longer = logarithm_of_ratio(length_of(seen), length_of(known));
  const float excess = is_read ? -longer : record.tally.symbol() != nullptr ? longer : 0;
  return cost + 4 * square(taller) + 20 * square(std::max(excess, 0.F));
}

// `shifts` are the places on the sighting at which the centre of the outline so far may lie.
std::optional<BarMatch> Track::match_bars_of(const Sighting& sighting, Interval shifts) const {
  const bool is_reversed = is_upside_down(reshaped_outline(), sighting.outline);
  const Estimate reshaping = shape_.change();
  const float scale = exponential(reshaping.mean.x);
  const float scale_reach = std::clamp(1.5F * std::sqrt(reshaping.covariance.xx), 0.02F, 0.12F) * scale;
  const BarMatch match = match_bars(is_reversed ? bars_.reversed() : bars_, sighting.bars, shifts,
                                    Interval{scale, scale}.widened(scale_reach));
  const auto edges = static_cast<float>(std::min(bars_.edges(), sighting.bars.edges()) + 1);
  const float least = std::clamp(kChanceCorrelation / std::sqrt(edges), kRecognisedCorrelation.from,
                                 kRecognisedCorrelation.to);
  return match.correlation >= std::max(least, match.runner_up + kClearOfRunnerUp) ? std::optional(match)
                                                                                  : std::nullopt;
}

// For a sighting that the frame's edge cuts at one end: the displacement by which its other end is the same
// as in the last sighting. A parcel may well stop there, half in sight.
std::optional<Displacement> Track::by_free_end(const Corners& seen, const Displacement& whole,
                                               const Viewpoint& view) const {
  const float half = length_of(seen) / 2;
  const auto is_cut = [&](float side) {
    return !view.shows(axes_of(seen).at(side * (half + 3 * whole.noise), 0));
  };
  if (is_cut(-1) == is_cut(1)) return std::nullopt;
  const float scale =
      exponential(shape_.change().mean.x) * (is_upside_down(reshaped_outline(), seen) ? -1.F : 1.F);
  const auto [from, to] = std::minmax({seen_span_.from * scale, seen_span_.to * scale});
  const float shift = is_cut(1) ? -half - from : half - to;
  return whole.within({shift, shift});
}

// The displacement by which the bars of the sighting match those of the last one, and their scale.
std::optional<std::pair<Displacement, float>> Track::by_bars(const Sighting& sighting,
                                                             const Displacement& whole, float most_cost,
                                                             const Scene& scene) const {
  // Glare or the frame's edge may leave a window that stands still while the symbol moves behind it.
  const float expected = whole.axes.position_of(motion_.expected_step());
  Interval shifts = Interval{}.widened(whole.leeway.x);
  if (!sighting.symbol && std::abs(expected) < length_of(outline_))
    shifts = shifts.joined(Interval{expected, expected}.widened(length(motion_.velocity()) / 3));
  shifts = shifts.widened(4 * whole.noise);
  const auto at_best = motion_.explain(whole.within(shifts), true, scene);
  const auto match = at_best && at_best->cost < most_cost ? match_bars_of(sighting, shifts) : std::nullopt;
  if (!match) return std::nullopt;
  return std::pair(whole.within({match->shift, match->shift}), match->scale);
}

std::optional<Link> Track::link_to(const Sighting& sighting, const Scene& scene) const {
  const bool is_read = record.tally.symbol() != nullptr;
  if (is_read && sighting.symbol && !record.tally.reads_as(*sighting.symbol)) return std::nullopt;
  const Point size = scene.viewpoint().size;
  Estimate reshaping;
  const float odds = logarithm_of_ratio(size.x * size.y, 1) + kSameShape -
                     cost_of_shape(sighting.outline, sighting.symbol.has_value(), reshaping);
  std::optional<Link> best;
  const auto consider = [&](const Displacement& displacement, bool is_recognised, float agreement) {
    const auto move = motion_.explain(displacement, is_recognised, scene);
    if (move && odds + agreement - move->cost > (best ? best->gain : 0))
      best = {*move, reshaping, odds + agreement - move->cost, is_recognised};
  };
  const Corners known = reshaped_outline();
  Displacement whole = Displacement::between(known, sighting.outline);
  if (is_read && sighting.symbol) {
    consider(record.path.last().is_read ? whole.within({}) : whole, true, kSameText);
    return best;
  }

  const bool is_sliver = beltscan::is_sliver(known, sighting.outline);
  const bool has_bars = !bars_.slopes.empty() && !sighting.bars.slopes.empty() && !is_sliver;
  const bool may_be_parts = sighting.reason == Reason::kCutOff || sighting.reason == Reason::kGlare ||
                            !within_factor(length_of(known), length_of(sighting.outline), kSameLength);
  // Two parts of a symbol need not lie one inside the other.
  if (!is_read && !sighting.symbol && may_be_parts)
    whole.leeway.x = std::max(whole.leeway.x, 0.4F * (length_of(known) + length_of(sighting.outline)));
  // Before a triggered camera, the next parcel's label lies just where the last one's did.
  if (scene.now().breaks == last_seen().breaks) {
    const float agreement = has_bars ? kOtherBars : 0;
    const bool follows_part = last_seen().frame + 1 == scene.now().frame && !record.path.last().is_read;
    const auto end = follows_part && !is_sliver && sighting.reason == Reason::kCutOff
                         ? by_free_end(sighting.outline, whole, scene.viewpoint())
                         : std::nullopt;
    consider(whole, false, agreement + (end ? kOtherEnd : 0));
    if (end) consider(*end, false, agreement);
  }
  if (const auto match = has_bars ? by_bars(sighting, whole, odds + kSameBars, scene) : std::nullopt) {
    reshaping.mean.x = static_cast<float>(std::log(double{match->second}));
    reshaping.covariance.xx = kShapeNoise.xx;
    consider(match->first, true, kSameBars);
  }
  return best;
}

// `carried` is the outline so far, where the sighting says that it is now.
void Track::take_outline(const Corners& carried, const Corners& seen, bool is_read) {
  if (is_read && record.tally.symbol() == nullptr) {
    outline_ = seen;
    return;
  }
  if (!is_read && is_sliver(carried, seen)) {
    outline_ = length_of(seen) * height_of(seen) > length_of(carried) * height_of(carried) ? seen : carried;
    return;
  }
  const Axes axes = axes_of(seen);
  const auto around = [](float middle, float size) { return Interval{middle, middle}.widened(size / 2); };
  const Interval known_span = around(axes.position_of(centre_of(carried)), length_of(carried));
  Interval span = around(0, length_of(seen));
  if (!is_read && kSameLength * known_span.overlap(span) < known_span.joined(span).size())
    span = record.tally.symbol() != nullptr ? known_span : relaxed(known_span, span);
  Interval bar_extent = around(0, height_of(seen));
  if (kSameLength * bar_extent.size() < height_of(carried))
    bar_extent = relaxed(around(axes.offset_of(centre_of(carried)), height_of(carried)), bar_extent);
  outline_ = axes.box(span, bar_extent);
  position_ += (span.middle() - known_span.middle()) / scale_;
}

void Track::add(const Sighting& sighting, const Link& link, const FrameResult& frame, const Scene& scene) {
  const Instant& now = scene.now();
  if (sighting.symbol && record.tally.symbol() != nullptr) {
    if (now.gaps > last_seen().gaps) record.tally.doubt = Doubt::kGap;
    if (now.breaks > last_seen().breaks && record.path.points.size() == 1 && !scene.motion().is_found())
      record.tally.doubt = Doubt::kNoOverlap;
  }
  const float growth = exponential(link.reshaping.mean.x);
  const Corners carried = moved(reshaped(outline_, growth, link.reshaping.mean.y), link.move.step.mean);
  // The scale stays finite on a track that lasts for days.
  scale_ = std::clamp(scale_ * growth, 1e-3F, 1e3F);
  motion_.update(link.move, scene);
  shape_.update(link.reshaping);
  const bool turns_over = !sighting.symbol && is_upside_down(carried, sighting.outline);
  take_outline(carried, turns_over ? upside_down(sighting.outline) : sighting.outline,
               sighting.symbol.has_value());
  note(sighting, frame, scene);
}

bool Track::take_part(const Sighting& sighting) {
  const Axes axes = axes_of(outline_);
  const Extent own = extent_in(axes, outline_);
  const Extent part = extent_in(axes, sighting.outline);
  const float length = std::min(own.span.size(), part.span.size());
  if (std::abs(part.bar_extent.middle()) > own.bar_extent.size() / 2 ||
      part.bar_extent.size() > 2 * own.bar_extent.size() || own.span.overlap(part.span) < length / 3)
    return false;
  if (record.tally.symbol() != nullptr || is_sliver(outline_, sighting.outline)) return true;
  const Interval span = own.span.joined(part.span);
  outline_ = axes.box(span, Interval{}.widened(height_of(outline_) / 2));
  position_ += span.middle() / scale_;
  bars_.start -= span.middle();
  seen_span_ = seen_span_.joined(part.span).shifted(-span.middle());
  return true;
}

void Track::note(const Sighting& sighting, const FrameResult& frame, const Scene& scene) {
  record.tally.add(sighting, frame, scene.now().frame);
  record.path.add({scene.now(), outline_, motion_.velocity(), sighting.symbol.has_value()});
  ++record.frames_in_view;
  record.is_only_spared = record.is_only_spared && sighting.is_spared;
  if (record.tally.symbol() != nullptr) views = {};
  bars_ = {};
  seen_span_ = extent_in(axes_of(outline_), sighting.outline).span;
  if (is_sliver(outline_, sighting.outline)) return;
  const bool is_reversed = is_upside_down(outline_, sighting.outline);
  const float offset = axes_of(outline_).position_of(centre_of(sighting.outline));
  bars_ = is_reversed ? sighting.bars.reversed() : sighting.bars;
  if (const int edges = bars_.edges(); !bars_.slopes.empty() && edges > record.edges)
    std::tie(record.edges, clearest_bars) = std::pair(edges, bars_);
  bars_.start += offset;
  if (!sighting.crop || record.tally.symbol() != nullptr) return;
  views.add({sighting.crop,
             is_reversed ? upside_down(sighting.outline) : sighting.outline,
             position_ + offset / scale_,
             scale_,
             {frame.file, frame.page, frame.time}});
}

void Track::absorb(Track other, bool is_part) {
  is_part ? record.join_part(other.record) : record.join(other.record);
  // The views of two tracks have no common origin.
  if (other.views.all().size() > views.all().size()) views = std::move(other.views);
  if (record.tally.symbol() != nullptr) views = {};
}

}  // namespace beltscan
