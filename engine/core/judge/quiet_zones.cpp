#include "core/judge/quiet_zones.h"

namespace beltscan {
namespace {

Verdict judge_shade(const EndGreys& end, float paper) {
  const float shade = (paper - end.zone.middle()) / std::max(paper - end.near.from, 1.F);
  return Verdict().at_most(rule::kNoPaper, shade, kDarkestPaper);
}

}  // namespace

Verdict judge_paper(const EndGreys& end, const EndGreys& other) {
  // Glare may light the last bars alone, so a zone that is like the other will do.
  return judge_shade(end, std::min(end.near.to, other.zone.middle()));
}

Verdict judge_tear(const TearGreys& end, const TearGreys& other) {
  constexpr float kBurntWhite = 232;  // also of a film with a limited range
  constexpr float kAnotherBar = 0.6F;
  constexpr float kUnevenLight = 0.25F;
  constexpr float kLighterPaper = 0.12F;
  constexpr float kFadedBar = 0.35F;
  // Blur may leave no paper between the last few bars. Glare seldom lights both of the other places.
  const float paper = std::max(end.near.to, std::min(end.inside.to, other.zone.middle()));
  const float shine = (end.zone.from - end.inside.to) / std::max(end.inside.size(), 1.F);
  // Glare that reaches further in shows against the other end: in the paper, and far more in the last bar.
  const float contrast = std::max(other.near.size(), 1.F);
  const bool is_lit = end.zone.from - other.zone.middle() > kLighterPaper * contrast;
  const float fading = is_lit ? (end.last_bar - other.last_bar) / contrast : 0;
  const bool may_be_burnt = end.zone.from >= kBurntWhite;
  return judge_shade(end, paper)
      .at_most(rule::kNoPaper, (end.near.to - end.gap.from) / std::max(end.near.size(), 1.F), kAnotherBar)
      .at_most(rule::kBurntOut, may_be_burnt ? shine : 0, kUnevenLight)
      .at_most(rule::kBurntOut, may_be_burnt ? fading : 0, kFadedBar);
}

}  // namespace beltscan
