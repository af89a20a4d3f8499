#pragma once

#include "core/geometry.h"
#include "core/judge/rules.h"

// Whether what lies beyond a reading's ends is its own paper.
namespace beltscan {

// The greys at one end of a symbol.
struct EndGreys {
  Interval zone;  // of its quiet zone
  Interval near;  // of its last bars and spaces
};

// What tells a true end from a tear, or from glare.
struct TearGreys : EndGreys {
  Interval gap;     // between the quiet zone and the last bar
  Interval inside;  // of bars and spaces further in, which glare on the quiet zone does not reach
  float last_bar;   // at its darkest
};

// For a reading whose check, or whose stop, would hardly pass a part of a symbol.
Verdict judge_paper(const EndGreys& end, const EndGreys& other);

// For one that may be what a tear or glare has left of a longer symbol.
Verdict judge_tear(const TearGreys& end, const TearGreys& other);

}  // namespace beltscan
