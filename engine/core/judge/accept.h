#pragma once

#include "core/judge/found.h"
#include "core/judge/rules.h"
#include "core/recover/addon.h"
#include "core/recover/fitter.h"
#include "core/scan/bar_heights.h"

// Whether a reading is safe to give, by each kind of evidence.
namespace beltscan {

struct Ruling {
  Verdict verdict;
  float confidence = 0;
  bool has_flawed_guard = false;

  [[nodiscard]] bool is_read() const { return verdict.outcome == Outcome::kRead; }
};

// The strips that were laid over one reading.
struct Votes {
  int strips = 0;
  int agreeing = 0;
  int dissenting = 0;
  float margins = 0;             // the sum over those that agree
  bool has_faulty_bars = false;  // the same ones in most of those
  bool hints_at_faults = false;  // any of those shows one
};

// Whether its check alone shows that it is a symbol.
bool is_checked(const Match& match);

// Before any votes are taken.
Verdict judge_outline(const Found& found, bool fills_frame);
// Whether a reading of aligned strips could have been made of this symbol and the one above or below it.
bool is_open_to_straying(const Match& match);
// `blankest` is the least contrast of a strip between its top and bottom, against the most.
Verdict judge_patch_outline(const Corners& box, float blankest);

Ruling accept_votes(const Match& match, const Votes& votes);
// Whether strips that would do must wait for the rest.
bool needs_all_strips(const Match& match, const Votes& votes);
Ruling accept_merged(const Match& match, bool halves_agree, bool has_faulty_bars);
// Of a symbol that was put together from pieces.
bool is_clear_stack(const Match& whole);
Ruling accept_heights(const BarHeights& bars, const std::optional<Match>& match);

// Whether a reading that cannot be given, for its check or for the options, is clear enough to be the reason.
// `share` is how much of the stripes it takes up.
bool is_telling(const Match& match, float share);

// A fit must convince before its check is tried.
Ruling accept_fit(const Fit& fit);
bool has_flawed_guard(const Fit& fit);
// An add-on that is not sure is left out; the symbol stands without it.
bool is_sure(const AddonFit& addon);
// Whether the characters of a fit are sure enough to blame its check.
bool is_beyond_doubt(const Fit& fit);
// `room` is the modules of frame beyond a fitted symbol's nearer end.
Verdict judge_room(const Match& match, float room);

// Bars that follow a blank at a symbol's end, and are no symbol of their own.
struct Sequel {
  float height;  // as a share of the symbol's
  float length;  // modules
};
Verdict judge_sequel(const Sequel& sequel);
// Whether two readings of one symbology, in line and `gap` modules apart, may be one symbol. `scale` is the
// ratio of their modules.
bool may_be_halves(float gap, float scale);
// Whether paint along a bar can make a reading that nothing else would doubt.
bool is_open_to_streaks(const Match& match);
// `darkness` is that of a line which runs on past both ends of the bars, as a share of their contrast.
Verdict judge_streak(float darkness);
// `rows` is the height of the start and the stop against that of the characters between them.
Verdict judge_rows(float rows);

// Whether two reads are equal and stand above each other as the parts of one symbol would.
bool may_be_parted(const Found& upper, const Found& lower);
// `lightness` is from 0 for a line through the bars to 1 for their paper.
bool is_paper(float lightness);

// Whether `rival` casts enough doubt on `found` to withhold it.
Verdict judge_conflict(const Found& found, const Found& rival);

}  // namespace beltscan
