#pragma once

#include "core/judge/verdict.h"

namespace beltscan {

// Modules. A shorter symbol has too little besides its check: a few blurred bars of anything may pass for it.
inline constexpr float kShortSymbol = 80;

// Limits that both refuse a reading and name the reason.
inline constexpr float kDarkestPaper = 0.25F;   // of the contrast; cardboard has 0.35 and more
inline constexpr float kSoftGlareShare = 0.1F;  // of a symbol's area: more glare than blur can feign
inline constexpr float kDamagedShare = 0.035F;  // of a symbol's area, in stray marks

}  // namespace beltscan

namespace beltscan::rule {

// What is no symbol.
inline constexpr Rule kIncoherent = {"incoherent", "share in one direction",
                                     "Its edges point in too many directions for bars."};
inline constexpr Rule kFewStripes = {"few-stripes", "bars and spaces",
                                     "It has too few stripes for a symbol."};
inline constexpr Rule kEvenStripes = {"even-stripes", "share of one width",
                                      "Its stripes are evenly spaced, like ribs, flutes or hatching."};
inline constexpr Rule kPeriodic = {"periodic", "correlation",
                                   "Its stripes repeat, like ribs, flutes or a grille."};
inline constexpr Rule kUnlikeLines = {"unlike-lines", "correlation",
                                      "Lines a few modules apart differ, as they do in lettering."};
inline constexpr Rule kTooLow = {"too-low", "pitches", "Its stripes are no higher than letters."};
inline constexpr Rule kTooShort = {"too-short", "pitches", "It is too short for a symbol."};
inline constexpr Rule kTooFaint = {"too-faint", "grey levels", "Its stripes are too faint for bars."};
inline constexpr Rule kInk = {"ink", "share that is dark",
                              "Bars cover about half of a symbol, and these stripes do not."};
inline constexpr Rule kLikeBars = {"like-bars", "share of one width",
                                   "Its bars all have one width, like strokes or a four-state code's."};
inline constexpr Rule kGaps = {"gaps", "pitches", "It has gaps, like those between words."};
inline constexpr Rule kStacked = {"stacked", "ink beside it against its own",
                                  "It is one row of a code of many rows."};
inline constexpr Rule kPdf417 = {"pdf417", "", "It has the start or the stop of a PDF417."};
inline constexpr Rule kCodablock = {"codablock", "rows", "It is a row of a Codablock F."};
inline constexpr Rule kNoBaseline = {"no-baseline", "share of the heights' difference",
                                     "Its bars do not stand on one line, as in a four-state code."};
inline constexpr Rule kTwoHeights = {"two-heights", "share of the bars",
                                     "Its bars are not of two heights, as a postal code's are."};
inline constexpr Rule kAlias = {"alias", "pixels of the halved picture",
                                "Its stripes are too fine for this scale; a finer one sees them truly."};
inline constexpr Rule kHollow = {"hollow", "share of its outline", "Its stripes lie around something else."};
inline constexpr Rule kCombed = {
    "combed", "", "Its stripes are the two fields of an interlaced frame, which were read one by one."};
inline constexpr Rule kOutOfFrame = {"out-of-frame", "", "Next to nothing of it is in the frame."};
inline constexpr Rule kSameSymbol = {"same-symbol", "",
                                     "Another candidate stands for the symbol that is here."};

// Why a reading is refused.
inline constexpr Rule kLowReading = {"low-reading", "modules",
                                     "It is too low to be told from lettering without a strong check."};
inline constexpr Rule kPiecesMissing = {"pieces-missing", "", "The rows of a stacked symbol make no whole."};
inline constexpr Rule kFewVotes = {"few-votes", "strips", "Too few strips gave this reading."};
inline constexpr Rule kDissent = {"dissent", "strips", "Too many strips gave another reading."};
inline constexpr Rule kUnclear = {"unclear", "margin",
                                  "An element is too near to another width for the strength of its check."};
inline constexpr Rule kWedge = {"wedge", "ratio of its ends",
                                "Its outline narrows to one end, where strips are no separate witnesses."};
inline constexpr Rule kTwoSymbols = {"two-symbols", "ratio of its ends",
                                     "One end is so high that it may be a part of another symbol."};
inline constexpr Rule kParted = {"parted", "share of the contrast",
                                 "A blank line runs through all its bars, so they may be of two symbols."};
inline constexpr Rule kHalvesDiffer = {"halves-differ", "",
                                       "One half of the strips does not give this reading."};
inline constexpr Rule kMayBePart = {"may-be-part", "",
                                    "Bars go on after a blank, so this may be a part of a longer symbol."};
inline constexpr Rule kNoPaper = {"no-paper", "share of the contrast",
                                  "A quiet zone is darker than its paper, so its end may be torn off."};
inline constexpr Rule kBurntOut = {"burnt-out", "share of the contrast",
                                   "A quiet zone is white with glare, which may hide its end."};
inline constexpr Rule kNoRoom = {"no-room", "modules",
                                 "It ends too near the frame's edge to be known whole."};
inline constexpr Rule kCloseRival = {"close-rival", "lead",
                                     "Another character fits nearly as well in one place."};
inline constexpr Rule kPoorFit = {"poor-fit", "share of the contrast",
                                  "The best reading leaves too much of the picture unexplained."};
inline constexpr Rule kOddCharacter = {"odd-character", "times the usual error",
                                       "One character fits much worse than the rest."};
inline constexpr Rule kTooBlurred = {"too-blurred", "modules",
                                     "The blur is too wide for the strength of its check."};
inline constexpr Rule kRunnerUp = {"runner-up", "times the error",
                                   "Another symbology, direction or length fits nearly as well."};
inline constexpr Rule kOffGrid = {"off-grid", "share of the edges",
                                  "Too few edges lie on the grid of its best reading."};
inline constexpr Rule kScatter = {"scatter", "modules",
                                  "Its edges lie too loosely around the grid of its best reading."};
inline constexpr Rule kInkInSpace = {"ink-in-space", "modules",
                                     "There is ink where its best reading has a space."};
inline constexpr Rule kInkMissing = {"ink-missing", "modules",
                                     "Its bars lack too much ink for the strength of its check."};
inline constexpr Rule kInkRunnerUp = {"ink-runner-up", "modules of ink",
                                      "Another symbology, direction or length lacks hardly more ink."};
inline constexpr Rule kScratched = {
    "scratched", "share of its area",
    "It has marks that are no fault of the print, and too weak a check for them."};
inline constexpr Rule kStreak = {
    "streak", "share of the contrast",
    "It has no check, and a line runs through it along its bars and on past both their ends."};
inline constexpr Rule kRepairedInvalid = {
    "repaired-invalid", "", "The check has chosen a character, and the data that results is no valid GS1."};
inline constexpr Rule kFitsDiffer = {
    "fits-differ", "", "The fit for blur and the fit for missing ink give different valid readings."};
inline constexpr Rule kInDoubt = {"in-doubt", "characters",
                                  "Missing ink leaves more characters in doubt than its check may settle."};
inline constexpr Rule kSecondReading = {
    "second-reading", "", "Ink that is missing where edges have moved would give another valid reading."};
inline constexpr Rule kManyReadings = {"many-readings", "readings",
                                       "The character in doubt has too many readings."};
inline constexpr Rule kCheck = {"check", "", "The characters are clear, and their check does not hold."};
inline constexpr Rule kNoReading = {"no-reading", "", "Neither its edges nor a fit gave a reading."};
inline constexpr Rule kConflict = {"conflict", "", "Another reading claims the same place."};
inline constexpr Rule kNotEnabled = {"not-enabled", "", "It is whole and valid, but the options exclude it."};
inline constexpr Rule kFollowed = {"followed", "", "Earlier frames of its pass have read it."};
inline constexpr Rule kBudget = {"budget", "samples", "The frame's work ran out before it was tried."};

// What reads a symbol.
inline constexpr Rule kStripsAgree = {"strips-agree", "strips", "Separate strips agree."};
inline constexpr Rule kMergedEdges = {"merged-edges", "margin",
                                      "The merged strips read clearly, and so does each half of them."};
inline constexpr Rule kFitLeads = {"fit-leads", "lead",
                                   "Its picture fits clearly better than any rival, and its check holds."};
inline constexpr Rule kInkFits = {
    "ink-fits", "modules missing",
    "Only this reading holds all the ink and lacks so little, and its check holds."};
inline constexpr Rule kRepaired = {
    "repaired", "modules missing",
    "Missing ink left one character in doubt, and the check passed just one of its readings."};
inline constexpr Rule kBarHeights = {"bar-heights", "margin",
                                     "Each bar is clearly tall or short, and the check holds."};

}  // namespace beltscan::rule
