#include "core/read/confirm.h"

#include <algorithm>

#include "core/read/isolation.h"
#include "core/scan/outline.h"

namespace beltscan {
namespace {

// Where the strips lie, as shares of the symbol's height, in the order in which they are tried.
constexpr std::array<float, 9> kHeights = {0.72F, 0.28F, 0.5F, 0.86F, 0.14F, 0.61F, 0.39F, 0.94F, 0.06F};
// Modules. Closer strips see the same flaws.
constexpr float kSeparation = 1.5F;
constexpr float kMarginModules = 16;
constexpr float kAddonModules = 72;

// Modules. Lower stripes are lettering, unless a strong check says otherwise.
constexpr float kMinHeight = 3.5F;

constexpr int kVotesPerDissent = 4;

bool takes_addon(const Match& match) {
  using enum Symbology;
  return match.symbology == kEan13 || match.symbology == kUpcA || match.symbology == kUpcE ||
         match.symbology == kEan8;
}

Strip strip_between(Point from, Point to, Point bars, float module, float height, float margin) {
  const float spacing = std::min(std::max(module, 1.F), height / 8);
  return {{from, unit(to - from), bars},
          Interval{0, length(to - from)}.widened(margin * module),
          0,
          std::max(module / 3, 0.4F),
          2,
          spacing};
}

// Counts the strips for and against one reading.
class Ballot {
 public:
  explicit Ballot(const Sighting& first) : match_(first.match) { add_vote(first); }

  void count(std::span<const Sighting> sightings, const Corners& outline) {
    ++strips_;
    for (const Sighting& sighting : sightings) {
      if (!contains(outline, between(sighting.start, sighting.stop, 0.5F), sighting.module())) continue;
      if (sighting.match.says_the_same_as(match_)) {
        add_vote(sighting);
      } else if (sighting.match.piece.has_value() == match_.piece.has_value()) {
        ++dissent_;
      }
    }
  }

  [[nodiscard]] bool is_carried() const {
    const Strength strength = strength_of(match_);
    if (votes_ < (strength == Strength::kWeak ? 3 : 2) || votes_ < kVotesPerDissent * dissent_) return false;
    // Where most strips read nothing, the few that do may have passed through the damage.
    if (strength != Strength::kStrong && !match_.piece && 2 * votes_ < strips_) return false;
    return margins_ >= static_cast<float>(votes_) * needed_margin(match_);
  }

  // An add-on's bars are shorter than the symbol's, so the first strips may miss it.
  [[nodiscard]] bool is_settled() const {
    if (!is_carried() || dissent_ > 0) return false;
    return !takes_addon(match_) || (addons_.empty() ? votes_ >= 3 : !addon().empty());
  }

  [[nodiscard]] Match match() const {
    Match result = match_;
    result.addon = addon();

    return result;
  }

  [[nodiscard]] float confidence() const {
    const float share = static_cast<float>(votes_) / static_cast<float>(votes_ + kVotesPerDissent * dissent_);
    return confidence_from((0.3F * static_cast<float>(votes_) + margins_) * share *
                           worth_of(strength_of(match_)));
  }

 private:
  void add_vote(const Sighting& sighting) {
    ++votes_;
    margins_ += sighting.match.margin;
    match_.margin = std::max(match_.margin, sighting.match.margin);
    if (!sighting.match.addon.empty()) addons_.push_back(sighting.match.addon);
  }

  [[nodiscard]] std::string addon() const {
    const bool agreed =
        addons_.size() >= 2 && std::count(addons_.begin(), addons_.end(), addons_[0]) == count_of(addons_);
    return agreed ? addons_[0] : std::string();
  }

  Match match_;

  std::vector<std::string> addons_;
  int strips_ = 1;
  int votes_ = 0;
  int dissent_ = 0;
  float margins_ = 0;
};

}  // namespace

Corners outline_of(const Sighting& sighting, Point bars, const Sampler& sampler) {
  const Point along = unit(sighting.stop - sighting.start);
  const Axes axes = {sighting.start, along, cross(along, bars) > 0 ? bars : -bars};
  return trace_outline(sampler, axes, {0, length(sighting.stop - sighting.start)}, sighting.module());
}

std::optional<Found> confirm(const Sighting& sighting, Point bars, const Sampler& sampler,
                             StripReader& reader) {
  const float module = sighting.module();
  const Corners box = outline_of(sighting, bars, sampler);
  const float height = height_of(box);
  const bool low = height < kMinHeight * module;
  const bool fills_frame = !sampler.in_frame(box[0], module) && !sampler.in_frame(box[3], module);
  if (low && !fills_frame && strength_of(sighting.match) != Strength::kStrong) return std::nullopt;

  // Strips that meet at one end are no separate witnesses of that end.
  const bool wedge = !within_factor(length(box[3] - box[0]), length(box[2] - box[1]), 2.5F);
  if (wedge && may_be_a_part(sighting.match)) return std::nullopt;

  float margin = takes_addon(sighting.match) ? kAddonModules : kMarginModules;
  if (sighting.match.piece) margin = 2 * kMarginModules;
  const float separation = std::min(kSeparation * module, height / 8);
  const Point down = unit(box[3] - box[0] + box[2] - box[1]);
  Ballot ballot(sighting);
  for (const float share : kHeights) {
    const Point from = between(box[0], box[3], share);
    const Point to = between(box[1], box[2], share);
    if (length(from - sighting.start) < separation && length(to - sighting.stop) < separation) continue;
    ballot.count(reader.read(sampler, strip_between(from, to, down, module, height, margin)), box);
    if (ballot.is_settled()) break;
  }
  if (!ballot.is_carried()) return std::nullopt;
  Found found{ballot.match(), box, length_of(box) / sighting.match.modules, ballot.confidence()};
  if (may_be_a_part(found.match) && !stands_alone(found, sampler, reader)) return std::nullopt;
  return found;
}

}  // namespace beltscan
