#include "core/symbology/narrow_wide.h"

#include <algorithm>
#include <limits>

#include "core/quad.h"

namespace beltscan {
namespace {

// Every symbology has a narrow bar, a narrow space and a wide element in this many, after its first bar.
constexpr int kCalibrationElements = 14;
// Wide to narrow. The standards allow 2 to 3; printers and blur stretch that.
constexpr float kMinRatio = 1.5F;
constexpr float kMaxRatio = 4.6F;
// Where wide begins, between narrow and wide: below the middle, as wide elements vary more.
constexpr float kThresholdShare = 0.46F;
constexpr float kMinMargin = 0.06F;
constexpr float kSliver = 0.3F;  // of a narrow width: what damage leaves of an element
constexpr float kMaxOverWide = 1.5F;
constexpr float kMaxGapOverWide = 1.25F;  // times the widest bar; more is a gap, and says nothing of `wide`
// An element's distance from its ideal width, where 1 is half way to the other width.
constexpr float kHarmlessDeviation = 0.033F;
// For the room between a character's narrow and wide elements, as a share of their difference. Another
// character is further off than another width is, as it takes two elements to cross.
constexpr float kSeparationWorth = 1.3F;
// Quiet zones. The standards ask for ten narrow widths, and real labels give fewer.
constexpr float kQuietNarrows = 5;
constexpr float kQuietWides = 1.9F;
constexpr float kApartWides = 1.3F;

}  // namespace

NarrowWideReader::NarrowWideReader(const Runs& runs, int first) : runs_(&runs), first_(first), next_(first) {
  TwoWidths& learnt = runs.last_learnt;
  if (learnt.first != first) {
    // Most calls are for a wide space inside some symbol, and end here.
    if (runs.has(first + 1, kCalibrationElements) &&
        runs.is_quiet_or_edge(
            first - 1,
            greatest_of(most_of(quad_at(runs.from(first)), quad_at(runs.from(first + 3)))) * 1.15F))
      calibrate();
    learnt = {first, narrow_, wide_, ink_};
  }
  narrow_ = learnt.narrow;
  wide_ = learnt.wide;
  ink_ = learnt.ink;
}

void NarrowWideReader::calibrate() {
  static_assert(kCalibrationElements == 14);
  // Spaces are in the even places. The last two come twice, and count once.
  const float* first = runs_->from(first_ + 1);
  std::array<Quad, 4> widths = {quad_at(first), quad_at(first + 4), quad_at(first + 8), quad_at(first + 10)};
  const Quad least = least_of(least_of(widths[0], widths[1]), least_of(widths[2], widths[3]));
  const Quad most = most_of(most_of(widths[0], widths[1]), most_of(widths[2], widths[3]));
  const float thinnest_space = std::min(least[0], least[2]);
  const float thinnest_bar = std::min(least[1], least[3]);
  ink_ = (thinnest_bar - thinnest_space) / 2;

  // A gap between characters may be wider than anything else, so the split comes from the thin side too.
  const float thin = (thinnest_space + thinnest_bar) / 2;
  const float widest_bar = std::max(most[1], most[3]) - ink_;
  const float widest = widest_bar > kMinRatio * thin ? widest_bar : std::max(most[0], most[2]) + ink_;
  const float split = (thin + widest) / 2;
  std::array<Quad, 2> sums{};
  std::array<Quad, 2> counts{};
  for (std::size_t i = 0; i < widths.size(); ++i) {
    const Quad width = widths[i] + Quad{ink_, -ink_, ink_, -ink_};
    const Quad weight =
        width <= kMaxGapOverWide * widest ? (i < 3 ? Quad{1, 1, 1, 1} : Quad{0, 0, 1, 1}) : Quad{};
    const Quad if_wide = width > split ? weight : Quad{};
    sums[0] += (weight - if_wide) * width;
    sums[1] += if_wide * width;
    counts[0] += weight - if_wide;
    counts[1] += if_wide;
  }
  const float narrow = sum_of(sums[0]) / std::max(sum_of(counts[0]), 1.F);
  wide_ = sum_of(sums[1]) / std::max(sum_of(counts[1]), 1.F);
  if (wide_ >= kMinRatio * narrow && wide_ <= kMaxRatio * narrow) narrow_ = narrow;
}

int NarrowWideReader::peek(int count) const {
  if (narrow_ <= 0 || !runs_->has(next_, count)) return kUnreadable;
  const float threshold = narrow_ + kThresholdShare * (wide_ - narrow_);
  int bits = 0;
  for (int i = next_; i < next_ + count; ++i) bits = 2 * bits + static_cast<int>(corrected(i) > threshold);
  return bits;
}

int NarrowWideReader::read(int count) {
  if (narrow_ <= 0 || !runs_->has(next_, count)) return kUnreadable;
  const float threshold = narrow_ + kThresholdShare * (wide_ - narrow_);
  int bits = 0;
  float margin = 1;
  for (int i = next_; i < next_ + count; ++i) {
    const float width = corrected(i);
    margin = std::min(margin, std::abs(width - threshold) / (threshold - narrow_));
    if (margin < kMinMargin || width > kMaxOverWide * wide_ || width < kSliver * narrow_) return kUnreadable;
    bits = 2 * bits + static_cast<int>(width > threshold);
  }
  clarity_.add(margin);
  adapt(bits, count);
  next_ += count;
  return bits;
}

int NarrowWideReader::read_character(int count) {
  if (narrow_ <= 0 || !runs_->has(next_, count)) return kUnreadable;
  const float threshold = narrow_ + kThresholdShare * (wide_ - narrow_);
  float widest_narrow = 0;
  float narrowest_wide = std::numeric_limits<float>::max();
  int bits = 0;
  for (int i = next_; i < next_ + count; ++i) {
    const float width = corrected(i);
    if (width > kMaxOverWide * wide_ || width < kSliver * narrow_) return kUnreadable;
    if (width > threshold) {
      narrowest_wide = std::min(narrowest_wide, width);
    } else {
      widest_narrow = std::max(widest_narrow, width);
    }
    bits = 2 * bits + static_cast<int>(width > threshold);
  }
  clarity_.add(std::min(kSeparationWorth * (narrowest_wide - widest_narrow) / (wide_ - narrow_), 1.F));
  if (clarity_.least < kMinMargin) return kUnreadable;
  counts_wides_ = true;
  adapt(bits, count);
  next_ += count;
  return bits;
}

void NarrowWideReader::adapt(int bits, int count) {
  float expected = 0;
  float measured = 0;
  float ink_error = 0;
  float contrast_error = 0;
  last_deviation_ = 0;
  for (int i = 0; i < count; ++i) {
    const bool is_wide = (bits >> (count - 1 - i) & 1) != 0;
    const float ideal = is_wide ? wide_ : narrow_;
    const float error = corrected(next_ + i) - ideal;
    const float deviation = 2 * std::abs(error) / (wide_ - narrow_);
    last_deviation_ = std::max(last_deviation_, deviation);
    deviations_ += deviation;
    expected += ideal;
    measured += ideal + error;
    ink_error += (next_ + i) % 2 == 1 ? error : -error;
    contrast_error += is_wide ? error : -error;
  }
  worst_deviation_ = std::max(worst_deviation_, last_deviation_);
  modules_ += measured / narrow_;
  // Each element moves the estimates by this share of its error: a character settles the scale, a few the
  // rest.
  constexpr float kScaleGain = 0.08F;
  constexpr float kShapeGain = 0.03F;
  const float scale = 1 + kScaleGain * static_cast<float>(count) * (measured / expected - 1);
  narrow_ = narrow_ * scale - kShapeGain * contrast_error / 2;
  wide_ = wide_ * scale + kShapeGain * contrast_error;
  ink_ += kShapeGain * ink_error;
  if (wide_ < 0.9F * kMinRatio * narrow_) narrow_ = 0;
}

bool NarrowWideReader::skip(float min_narrows, float max_narrows) {
  if (narrow_ <= 0 || !runs_->has(next_, 1)) return false;
  const float narrows = corrected(next_++) / narrow_;
  modules_ += narrows;
  return narrows >= min_narrows && narrows <= max_narrows;
}

float NarrowWideReader::quiet_zone() const {
  return std::max(kQuietNarrows * narrow_, kQuietWides * wide_) - ink_;
}

bool NarrowWideReader::begins_quietly() const {
  return narrow_ > 0 && runs_->is_quiet(first_ - 1, quiet_zone());
}

bool NarrowWideReader::ends_after(int count) const {
  return runs_->has(next_, count) && runs_->is_quiet(next_ + count, quiet_zone());
}

bool NarrowWideReader::begins_at_frame_edge() const {
  return narrow_ > 0 && first_ == 1 && runs_->starts_at_frame_edge;
}

bool NarrowWideReader::ends_at_frame_edge_after(int count) const {
  return next_ + count + 1 == runs_->size() && runs_->ends_at_frame_edge;
}

bool NarrowWideReader::begins_apart() const {
  return narrow_ > 0 && runs_->is_quiet_or_edge(first_ - 1, kApartWides * wide_);
}

bool NarrowWideReader::ends_apart() const {
  return runs_->is_quiet_or_edge(next_, kApartWides * wide_);
}

Match NarrowWideReader::match(Symbology symbology, std::string data, std::string_view aim_id,
                              bool check_holds) const {
  Match match{symbology, std::move(data), aim_id, first_, next_ - 1, modules_, clarity_};
  const float usual = kHarmlessDeviation + deviations_ / static_cast<float>(next_ - first_);
  match.clarity.odd_width = worst_deviation_ / usual;
  match.clarity.odd_lone_width = (counts_wides_ ? distrusted_deviation_ : worst_deviation_) / usual;
  match.check_holds = check_holds;
  return match;
}

}  // namespace beltscan
