#pragma once

#include "core/judge/reading.h"
#include "core/judge/rules.h"
#include "core/locate/survey.h"
#include "core/recover/flaws.h"
#include "core/scan/bar_heights.h"

// Whether a candidate is worth the next stage's work. What these dismiss of a region is not lost: unless it
// is even, bands are then followed through its tiles, and judged by themselves.
namespace beltscan {

Verdict triage_periodicity(const Repetition& line);

Verdict triage_region(const Region& region);
// Whether a further line through the region could change what `triage_stripes` says.
bool wants_another_line(const Region& region, const StripedRegion& best);
bool is_better_line(const Region& region, const StripedRegion& line, const StripedRegion& best);
Verdict triage_stripes(const Region& region, const StripedRegion& stripes);
Verdict triage_site(const Region& region, const StripedRegion& stripes);

// Whether stripes that are too fine for their level are strong and alike enough to be bars.
bool may_be_alias_of_bars(const Region& region, const StripedRegion& stripes);

// Low, and with little more than a pixel in a module.
bool is_tiny(const StripedRegion& stripes);
bool is_tiny(const Reading& reading);

// A band as its cuts saw it; then with the true bar_extent of its bars; then as a site.
Verdict triage_band(const StripedRegion& cuts);
Verdict triage_bars(const Region& band, const StripedRegion& stripes);
Verdict triage_band_site(const StripedRegion& stripes);
// Bars so large that noise and blur do not hide what they are.
Verdict triage_large(const StripedRegion& stripes);

// Before recovery, which is dear for large stripes.
Verdict triage_rollers(const StripedRegion& stripes, const Repetition& line);

// Even or faint. Whether such stripes repeat is worth asking before their height is measured.
bool may_be_ribs(const StripedRegion& cuts);
bool is_even(const StripedRegion& stripes);
Verdict triage_seed_site(const StripedRegion& cuts);
bool is_low(const StripedRegion& stripes);
bool is_plain_site(const StripedRegion& stripes);
bool may_be_postal(const StripedRegion& stripes, float height);
Verdict triage_postal(const BarHeights& bars);

// Of a scanline through a site.
Verdict triage_widths(std::span<const float> widths);
// `height` is that of the highest bars, in pixels.
Verdict triage_height(const StripedRegion& stripes, float height);
Verdict triage_patch(const Patch& patch, float pitch);
Verdict triage_merged(const Patch& patch, const Stripes& stripes, const Flaws& flaws);

// A can's bars are often its bare metal, between spaces of white paint. Where they mirror a lamp they
// outshine the paint, and are a symbol of dark bars all the same.
bool may_be_bare_metal(const Stripes& stripes);

// Whether the stripes may be light bars on a dark ground.
bool may_be_inverted(const Stripes& stripes);

bool is_worth_fitting(const Patch& patch, const Stripes& stripes, bool is_plain);

// Whether what gave no read is a symbol all the same.
Verdict is_plainly_a_symbol(const Patch& patch, const Stripes& stripes, const Flaws& flaws, float periodicity,
                            Reason reason, const Sampler& sampler);

}  // namespace beltscan
