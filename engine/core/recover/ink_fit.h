#pragma once

#include "core/recover/parse.h"
#include "core/recover/stripes.h"

#include "core/recover/ink_search.h"

namespace beltscan {

// Modules of ink. A reading that costs this much more than the best is no runner-up, and is not sought.
inline constexpr float kFarBehind = 5;
inline constexpr float kNearRival = 4;   // the same, of a character
inline constexpr float kAsGood = 0.3F;   // a rival that costs less than this more fits as well
inline constexpr float kMoved = 0.015F;  // of an edge, beyond the scatter
inline constexpr float kWideGap = 0.7F;  // a blank that lacks so much ink may lack any more

// The reading of a profile that takes ink to go missing, and never to appear. No check character had a
// say in it. Sizes and costs are in modules.
struct InkFit {
  struct Rival {
    int glyph;
    float margin;  // how much more it costs than the character that was chosen
    // Whether one fault could have made the chosen character of this one: all that it lacks besides lies in a
    // blank with an edge out of place.
    bool may_be_original = false;
  };
  struct Character {
    float excess = 0;  // ink in its spaces
    float missing = 0;
    float excused_margin = 0;   // over every rival, if a blank that lacks much ink may as well lack more
    std::vector<Rival> rivals;  // those that come near, nearest first

    [[nodiscard]] float margin() const { return rivals.empty() ? kNearRival : rivals.front().margin; }
  };

  Parse parse;
  std::vector<Character> characters;
  Interval extent;  // samples of the profile
  bool reversed = false;
  float modules = 0;
  float widest_gap = 0;  // the most ink that one blank lacks
  float scatter = 0;     // of the edges around their places
  float edges_seen = 0;  // the share of them that are at their places
  float runner_up = 0;   // how much more the best reading of another kind, direction or length costs
};

// DataBar's characters are thousands, so it is tried only when asked for, and when nothing else fits.
std::optional<InkFit> fit_ink(const GreyProfile& profile, const Stripes& stripes, bool with_databar,
                              InkTables& tables);

}  // namespace beltscan
