#pragma once

#include "core/judge/verdict.h"

namespace beltscan::rule {

// These rules dismiss what is no symbol.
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
inline constexpr Rule kManyGreys = {
    "many-greys", "share that is neither paper nor ink",
    "Its stripes have many greys and no quiet zone, like wood grain or panelling."};
inline constexpr Rule kColumnNoise = {
    "column-noise", "share of the paper's brightness",
    "Its stripes are the sensor's own: fine, faint, upright, and with no quiet zone."};
inline constexpr Rule kLikeBars = {"like-bars", "share of one width",
                                   "Its bars all have one width, like strokes or a four-state code's."};
inline constexpr Rule kWedge = {"wedge", "ratio of its ends",
                                "Its outline narrows to one end, as only chance draws it."};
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

// These rules refuse a reading.
inline constexpr Rule kRisky = {"risk", "probability", "Its text is too likely to be wrong."};
inline constexpr Rule kCheck = {"check", "", "Its check does not hold."};
inline constexpr Rule kNotEnabled = {"not-enabled", "", "It is whole and valid, but the options exclude it."};
inline constexpr Rule kLowReading = {"low-reading", "modules",
                                     "It is too low to be told from lettering without a strong check."};
inline constexpr Rule kMayBePart = {"may-be-part", "",
                                    "Bars go on after a blank, so this may be a part of a longer symbol."};
inline constexpr Rule kNoRoom = {
    "no-room", "modules", "It ends so near the frame's edge that it may be a part of a longer symbol."};
inline constexpr Rule kNoPaper = {"no-paper", "share of the contrast",
                                  "A quiet zone is darker than its paper, so its end may be torn off."};
inline constexpr Rule kBurntOut = {"burnt-out", "share of the contrast",
                                   "A quiet zone is white with glare, which may hide its end."};
inline constexpr Rule kStreak = {"streak", "share of the contrast",
                                 "A line runs through it along its bars and on past both their ends."};
inline constexpr Rule kUnclear = {"unclear", "margin", "A bar is too near to another width or height."};
inline constexpr Rule kLoosePiece = {"loose-piece", "",
                                     "Too few scanlines agree on this piece of a DataBar."};
inline constexpr Rule kNoRepair = {
    "no-repair", "", "A character that lacks ink is in doubt, and the check may not choose it."};
inline constexpr Rule kManyReadings = {"many-readings", "readings",
                                       "The character in doubt has too many readings."};
inline constexpr Rule kRepairedInvalid = {
    "repaired-invalid", "", "The check has chosen a character, and the data that results is no valid GS1."};
inline constexpr Rule kSecondReading = {"second-reading", "",
                                        "Missing ink could as well have made it of another valid reading."};
inline constexpr Rule kConflict = {"conflict", "", "Another reading claims the same place."};

// These rules say why there is no reading.
inline constexpr Rule kNoReading = {"no-reading", "", "Neither its edges nor a fit gave a reading."};
inline constexpr Rule kPiecesMissing = {"pieces-missing", "", "The rows of a stacked symbol make no whole."};
inline constexpr Rule kFollowed = {"followed", "", "Earlier frames of its pass have read it."};
inline constexpr Rule kBudget = {"budget", "samples", "The frame's work ran out before it was tried."};

// This rule accepts a reading.
inline constexpr Rule kSafe = {"safe", "probability",
                               "Its check holds, and its text is unlikely to be wrong."};

// This rule puts off a reading until every stage has had its turn.
inline constexpr Rule kLoneScanline = {
    "lone-scanline", "", "Only one of its scanlines gave it, so it waits for what the other methods say."};

// This rule accepts a reading or refuses it, by its risk.
inline constexpr Rule kBesideDamage = {
    "beside-damage", "probability",
    "Another symbol on its label is damaged, which doubles the odds that its text is wrong."};

}  // namespace beltscan::rule
