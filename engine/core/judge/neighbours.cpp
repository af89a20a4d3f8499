#include "core/judge/neighbours.h"

#include "core/numbers.h"

namespace beltscan {
namespace {

// It undoes the halving in tools/risk/agreement.py.
constexpr float kOddsOnADamagedLabel = 2;
// The reasons that a fault of the label can be given. Blur and a small size keep it from being seen as one.
constexpr std::array kSignsOfDamage = {Reason::kDamaged, Reason::kPrintFault, Reason::kCheckFailed,
                                       Reason::kBlur,    Reason::kTooSmall,   Reason::kUnknown};

// Whether it is a symbol that does not read by default, for a cause that may lie in its label. The user's
// limit has no say, so that a risk does not change with it.
bool is_damaged(const Candidate& candidate) {
  const auto& [outcome, rule, risk, limit] = candidate.verdict;
  if (outcome != Outcome::kRead && outcome != Outcome::kUnread) return false;
  if (rule == &rule::kSafe || rule == &rule::kRisky) return risk > DecodeOptions::kDefaultMaxRisk;
  return rule != &rule::kFollowed && std::ranges::count(kSignsOfDamage, candidate.reason) > 0;
}

// Whether `other` lies above or below a symbol as the next one on a label does. Lettering is lower.
bool is_stacked_with(const Corners& symbol, const Corners& other) {
  constexpr float kSameDirection = 0.95F;  // the cosine between their axes
  constexpr float kSimilarHeight = 1.7F;
  if (std::abs(dot(axis_of(symbol), axis_of(other))) < kSameDirection ||
      !within_factor(height_of(symbol), height_of(other), kSimilarHeight))
    return false;
  const Extent own = extent_in(axes_of(symbol), symbol);
  const Extent its = extent_in(axes_of(symbol), other);
  const float gap = -own.bar_extent.overlap(its.bar_extent);
  return 2 * own.span.overlap(its.span) > std::min(own.span.size(), its.span.size()) &&
         gap < own.span.size() && !share_a_centre(symbol, other);
}

}  // namespace

void weigh_neighbours(std::span<Candidate> candidates, float max_risk) {
  std::vector<std::pair<Corners, Reason>> damaged;
  for (const Candidate& candidate : candidates) {
    if (is_damaged(candidate)) damaged.emplace_back(candidate.box, candidate.reason);
  }
  for (Candidate& read : candidates) {
    if (read.verdict.outcome != Outcome::kRead || !read.reading->match.aim_id.starts_with("]E")) continue;
    const auto neighbour = std::ranges::find_if(
        damaged, [&](const auto& other) { return is_stacked_with(read.box, other.first); });
    if (neighbour == damaged.end()) continue;
    float& risk = read.reading->risk;
    risk = kOddsOnADamagedLabel * risk / (1 + (kOddsOnADamagedLabel - 1) * risk);
    read.verdict = {risk <= max_risk ? Outcome::kRead : Outcome::kUnread, &rule::kBesideDamage, risk,
                    max_risk};
    read.reason = read.reading->has_print_fault ? Reason::kPrintFault : neighbour->second;
  }
}

}  // namespace beltscan
