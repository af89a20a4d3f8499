#include "core/symbology/profiles.h"

#include <algorithm>

#include "core/symbology/check_digit.h"
#include "core/symbology/traits.h"

namespace beltscan {
namespace {

bool is_named(Profile profile, const DecodeOptions& options) {
  return options.named_profiles[static_cast<std::size_t>(profile)];
}

bool has_allowed_length(const Match& match, const DecodeOptions& options) {
  const int length = count_of(match.data) - traits_of(match.symbology).guard_letters;
  const std::vector<LengthRange>& ranges = options[match.symbology].lengths;
  if (ranges.empty()) return length >= traits_of(match.symbology).info.min_length;
  return std::any_of(ranges.begin(), ranges.end(),
                     [&](LengthRange range) { return length >= range.min && length <= range.max; });
}

}  // namespace

bool fits_profile(Profile profile, std::string_view data) {
  switch (profile) {
    case Profile::kIsbn:
      return data.starts_with("978") || (data.starts_with("979") && !data.starts_with("9790"));
    case Profile::kItf14:
      return data.size() == 14 && ends_with_mod10(data);
    case Profile::kUspsSack:
      return data.size() == 8;
    case Profile::kUspsTray:
      return data.size() == 10;
    case Profile::kLogmars:
      break;
  }
  return true;
}

bool is_sought(Symbology symbology, const DecodeOptions& options) {
  return options[symbology].enabled ||
         std::any_of(profiles().begin(), profiles().end(), [&](const ProfileInfo& info) {
           return info.carrier == symbology && is_named(info.id, options);
         });
}

bool is_wanted(const Match& match, const DecodeOptions& options) {
  if (match.piece) return true;
  if (!has_allowed_length(match, options)) return false;
  if (options[match.symbology].enabled) return true;
  const auto profile = profile_of(match, options);
  return profile && is_named(*profile, options);
}

bool has_one_length(Symbology symbology, const DecodeOptions& options) {
  const std::vector<LengthRange>& ranges = options[symbology].lengths;
  return ranges.size() == 1 && ranges[0].min == ranges[0].max;
}

std::optional<Profile> profile_of(const Match& match, const DecodeOptions& options) {
  for (const ProfileInfo& info : profiles()) {
    const bool applies = info.carrier == match.symbology && (info.self_evident || is_named(info.id, options));
    if (applies && fits_profile(info.id, match.data)) return info.id;
  }
  return std::nullopt;
}

std::vector<Field> profile_fields(Profile profile, const Match& match) {
  const std::string& data = match.data;
  std::vector<Field> fields;
  if (profile == Profile::kIsbn) {
    fields.push_back({"isbn", "ISBN", data});
    if (match.addon.size() == 5) fields.push_back({"price", "PRICE", match.addon});
  } else if (profile == Profile::kItf14) {
    fields.push_back({"01", "GTIN", data});
  } else if (profile != Profile::kLogmars) {
    fields = {{"zip", "ZIP CODE", data.substr(0, 5)}, {"cin", "CONTENT IDENTIFIER", data.substr(5, 3)}};
    if (profile == Profile::kUspsTray) fields.push_back({"processing", "PROCESSING CODE", data.substr(8)});
  }
  return fields;
}

}  // namespace beltscan
