#pragma once

#include "core/judge/ledger.h"
#include "core/locate/survey.h"

// Tests of whether a candidate is one that has been dealt with already.
namespace beltscan {

// Whether the line at `offset` crosses only symbols that are already read.
bool is_accounted_for(const StripedRegion& striped, float offset, const Ledger& ledger);

// Whether that holds for lines over most of the region's height.
bool is_accounted_for(const StripedRegion& striped, const Ledger& ledger);

// Records bars on which recovery has been tried.
struct Tried {
  Corners box;
  float pitch;
  bool is_unread;  // whether they ended as a no-read
  bool is_final;   // whether no other outline of them could read
};

bool are_the_same_bars(const Tried& tried, const StripedRegion& stripes);

// Whether the stripes lie in the outline, and in its direction.
bool lie_in(const StripedRegion& stripes, const Corners& outline);

// Whether two reads are equal and stand above each other as the parts of one symbol would.
bool may_be_parted(const Reading& upper, const Reading& lower);
// Whether a line between two reads is bare paper. Its `lightness` runs from 0 for a line through the bars to
// 1 for their paper.
bool is_paper(float lightness);

}  // namespace beltscan
