#include "core/symbology/profiles.h"

#include <algorithm>

#include "core/symbology/profile_table.h"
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
  return profile && is_named(profile->id, options);
}

bool has_one_length(Symbology symbology, const DecodeOptions& options) {
  const std::vector<LengthRange>& ranges = options[symbology].lengths;
  return ranges.size() == 1 && ranges[0].min == ranges[0].max;
}

std::optional<FittedProfile> profile_of(const Match& match, const DecodeOptions& options) {
  std::optional<FittedProfile> best;
  for (const ProfileTraits& traits : profile_table()) {
    const ProfileInfo& info = traits.info;
    const bool applies = info.carrier == match.symbology && (info.self_evident || is_named(info.id, options));
    auto fields = applies ? traits.fields(match) : std::nullopt;
    if (fields && (!best || fields->size() > best->fields.size())) best = {info.id, std::move(*fields)};
  }
  return best;
}

}  // namespace beltscan
