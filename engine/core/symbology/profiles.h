#pragma once

#include <optional>

#include "beltscan/result.h"
#include "core/symbology/match.h"

namespace beltscan {

// Whether symbols of this symbology may be reported at all, for themselves or as a profile's carrier.
bool is_sought(Symbology symbology, const DecodeOptions& options);

// Whether the options let this symbol be reported: its symbology or profile, and its length.
bool is_wanted(const Match& match, const DecodeOptions& options);

bool has_one_length(Symbology symbology, const DecodeOptions& options);

struct FittedProfile {
  Profile id;
  std::vector<Field> fields;
};

// Returns the profile that says most, of those that are in use and that the match fits.
std::optional<FittedProfile> profile_of(const Match& match, const DecodeOptions& options);

}  // namespace beltscan
