#include "core/judge/sameness.h"

#include <algorithm>

namespace beltscan {
namespace {

// The places that stand for a whole region.
constexpr std::array<float, 3> kShares = {0.5F, 0.22F, 0.78F};

bool run_along(const StripedRegion& stripes, const Corners& box) {
  return std::abs(dot(axis_of(box), stripes.axes.along)) > 0.9F;
}

}  // namespace

bool is_accounted_for(const StripedRegion& striped, float offset, const Ledger& ledger) {
  return std::all_of(kShares.begin(), kShares.end(), [&](float share) {
    return ledger.covers(striped.axes.at(striped.span.at(share), offset), 2 * striped.pitch);
  });
}

bool is_accounted_for(const StripedRegion& striped, const Ledger& ledger) {
  return std::all_of(kShares.begin(), kShares.end(), [&](float share) {
    return is_accounted_for(striped, striped.bar_extent.at(share), ledger);
  });
}

// Bars that were dismissed at another pitch or size are not the same. They were seen as an alias, or among
// other stripes.
bool are_the_same_bars(const Tried& tried, const StripedRegion& stripes) {
  const auto holds = [&](float share) {
    return contains(tried.box, stripes.axes.at(stripes.span.at(share), 0), stripes.pitch);
  };
  return holds(0.2F) && holds(0.8F) && run_along(stripes, tried.box) &&
         (tried.is_unread ||
          (within_factor(tried.pitch, stripes.pitch, 1.25F) &&
           length_of(tried.box) < 2 * stripes.span.size() &&
           height_of(tried.box) < 1.3F * stripes.bar_extent.size() && wedge_of(tried.box) < 2));
}

bool lie_in(const StripedRegion& stripes, const Corners& outline) {
  return contains(outline, centre_of(stripes.box())) && run_along(stripes, outline);
}

bool may_be_parted(const Reading& upper, const Reading& lower) {
  constexpr float kWidestStrap = 36;   // modules
  constexpr float kOutOfLine = 0.15F;  // of the gap, beyond two modules
  if (!upper.match.says_the_same_as(lower.match) ||
      dot(axis_of(upper.corners), axis_of(lower.corners)) < 0.95F)
    return false;
  const Axes axes = axes_of(upper.corners);
  const auto is_below = [&](Point foot, Point head) {
    const float gap = axes.offset_of(head) - axes.offset_of(foot);
    return gap < kWidestStrap * upper.module && std::abs(axes.position_of(head) - axes.position_of(foot)) <
                                                    2 * upper.module + kOutOfLine * std::abs(gap);
  };
  return axes.offset_of(centre_of(lower.corners)) > 0 && is_below(upper.corners[3], lower.corners[0]) &&
         is_below(upper.corners[2], lower.corners[1]);
}

bool is_paper(float lightness) {
  constexpr float kLeast = 0.7F;  // a line of text has 0.5 or less
  return lightness >= kLeast;
}

}  // namespace beltscan
