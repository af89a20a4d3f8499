#pragma once

#include <vector>

#include "beltscan/result.h"
#include "core/symbology/match.h"

namespace beltscan {

// All that the rest of the engine knows of a profile.
struct ProfileTraits {
  ProfileInfo info;
  std::string_view other_names{};  // in small letters and digits, separated by spaces

  // Splits a symbol into the profile's fields, or returns nothing if it does not fit the profile.
  std::optional<std::vector<Field>> (*fields)(const Match&) = nullptr;

  // Describes a profile that holds a number with a check digit, which `encode` then adds.
  struct Number {
    std::size_t digits = 0;  // with the check
    char (*check_digit)(std::string_view others) = nullptr;
    // These are set if the bars hold something other than just those digits. `spell` gives what they hold.
    // The symbol's text is then `prefix` and the first field.
    std::string (*spell)(std::string_view digits) = nullptr;
    std::string_view prefix{};
  };
  Number number{};

  // The text of a symbol that fits the profile and has these fields.
  [[nodiscard]] std::string text_of(const std::string& data, const std::vector<Field>& parts) const {
    return number.spell != nullptr ? std::string(number.prefix) + parts.front().value : data;
  }
};

// In the order of the enumeration.
std::span<const ProfileTraits, kProfileCount> profile_table();

inline const ProfileTraits& traits_of(Profile profile) {
  return profile_table()[static_cast<std::size_t>(profile)];
}

}  // namespace beltscan
