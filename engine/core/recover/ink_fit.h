#pragma once

#include "core/recover/parse.h"
#include "core/recover/stripes.h"

#include "core/recover/ink_search.h"

namespace beltscan {

// These limits are in modules of ink. A reading that costs kFarBehind more than the best is no runner-up, and
// is not sought.
inline constexpr float kFarBehind = 5;
inline constexpr float kNearRival = 4;   // a character that costs this much more is no rival
inline constexpr float kAsGood = 0.3F;   // a rival that costs less than this more fits as well
inline constexpr float kMoved = 0.015F;  // an edge that is this far beyond the usual scatter has moved
inline constexpr float kWideGap = 0.7F;  // a blank that lacks so much ink may as well lack more

// The best reading of a profile on the assumption that ink goes missing and never appears. It was chosen
// without regard to its check. Sizes and costs are in modules.
struct InkFit {
  struct Rival {
    int glyph;
    float margin;  // how much more it costs than the character that was chosen
    // Whether one fault could have turned this character into the chosen one. That is so if all the further
    // ink that it would lack lies in a blank with an edge out of place.
    bool may_be_original = false;
  };
  struct Character {
    float excess = 0;   // the ink in its spaces
    float missing = 0;  // the ink that its bars lack
    // Its margin over every rival, if a blank that lacks much ink may as well lack more.
    float excused_margin = 0;
    std::vector<Rival> rivals;  // those that come near, nearest first

    [[nodiscard]] float margin() const { return rivals.empty() ? kNearRival : rivals.front().margin; }
  };

  Parse parse;
  std::vector<Character> characters;
  Interval extent;  // in samples of the profile
  bool reversed = false;
  float modules = 0;
  float widest_gap = 0;  // the most ink that one blank lacks
  float scatter = 0;     // the scatter of the edges around their places
  float edges_seen = 0;  // the share of the edges that are at their places
  float runner_up = 0;   // how much more the best reading of another kind, direction or length costs
};

// DataBar has thousands of characters, so it is tried only with `with_databar`, and only when nothing else
// fits.
std::optional<InkFit> fit_ink(const GreyProfile& profile, const Stripes& stripes, bool with_databar,
                              InkTables& tables);

}  // namespace beltscan
