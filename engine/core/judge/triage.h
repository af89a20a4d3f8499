#pragma once

#include "core/judge/reading.h"
#include "core/judge/rules.h"
#include "core/locate/survey.h"
#include "core/recover/flaws.h"
#include "core/scan/bar_heights.h"
#include "core/symbology/foreign.h"

// Triage decides whether a candidate is worth the next stage's work. A verdict that does not pass dismisses
// it. A dismissed region is not lost: unless its stripes are even, bands are later followed through its
// tiles, and are judged by themselves.
namespace beltscan {

// Dismisses stripes that repeat, as ribs and grilles do.
Verdict triage_periodicity(const Repetition& line);

// Dismisses a region whose gradients agree too little for its size.
Verdict triage_region(const Region& region);
// Whether a further line through the region could change what `triage_stripes` says.
bool wants_another_line(const Region& region, const StripedRegion& best);
// Whether `line` shows the region's stripes better than the best line so far.
bool is_better_line(const Region& region, const StripedRegion& line, const StripedRegion& best);
// Decides whether a region's stripes are worth scanning.
Verdict triage_stripes(const Region& region, const StripedRegion& stripes);
// Decides whether stripes that scanlines did not read are worth recovering.
Verdict triage_site(const Region& region, const StripedRegion& stripes);

// Whether stripes that are too fine for their level are strong and alike enough to be bars.
bool may_be_alias_of_bars(const Region& region, const StripedRegion& stripes);

// Whether the symbol is low, and has little more than a pixel in a module.
bool is_tiny(const StripedRegion& stripes);
bool is_tiny(const Reading& reading);

// These three judge a band in turn: as its cuts saw it, then with the measured height of its bars, and then
// as a site for recovery.
Verdict triage_band(const StripedRegion& cuts);
Verdict triage_bars(const Region& band, const StripedRegion& stripes);
Verdict triage_band_site(const StripedRegion& stripes);
// Holds very large stripes to stricter limits, because noise and blur cannot hide what they are.
Verdict triage_large(const StripedRegion& stripes);

// Dismisses a conveyor's rollers before recovery, which is costly for large stripes.
Verdict triage_rollers(const StripedRegion& stripes, const Repetition& line);

// Whether a band is even or faint enough to be ribs. It is then worth asking whether it repeats before its
// height is measured.
bool may_be_ribs(const StripedRegion& cuts);
// Whether most of the stripes have one width.
bool is_even(const StripedRegion& stripes);
// Decides whether a band from one of the skim's seeds has enough stripes to be recovered at once.
Verdict triage_seed_site(const StripedRegion& cuts);
// Whether the stripes are no higher than lettering.
bool is_low(const StripedRegion& stripes);
// Whether a site is so high and clean that it is almost surely a symbol.
bool is_plain_site(const StripedRegion& stripes);
// Whether the stripes could be a POSTNET or a PLANET. `height` is in pixels.
bool may_be_postal(const StripedRegion& stripes, float height);
Verdict triage_postal(const BarHeights& bars);

// Dismisses a site if a scanline through it shows a PDF417.
Verdict triage_guards(const Pdf417Guards& guards);
// Dismisses stripes that are as low as lettering. `height` is that of the highest bars, in pixels.
Verdict triage_height(const StripedRegion& stripes, float height);
// These two judge a site in recovery: once its scanlines are aligned, and once they are merged.
Verdict triage_patch(const Patch& patch, float pitch);
Verdict triage_merged(const Patch& patch, const Stripes& stripes, const Flaws& flaws);

// A can's bars are often its bare metal, between spaces of white paint. Where they mirror a lamp they
// outshine the paint, and are a symbol of dark bars all the same.
bool may_be_bare_metal(const Stripes& stripes);

// Whether the stripes may be light bars on a dark ground.
bool may_be_inverted(const Stripes& stripes);

bool is_worth_fitting(const Patch& patch, const Stripes& stripes, bool is_plain);

// Decides whether a site that gave no read is a symbol all the same, and so gets a no-read row.
Verdict is_plainly_a_symbol(const Patch& patch, const Stripes& stripes, const Flaws& flaws, float periodicity,
                            Reason reason, const Sampler& sampler);

}  // namespace beltscan
