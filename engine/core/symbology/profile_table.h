#pragma once

#include <vector>

#include "beltscan/result.h"
#include "core/symbology/match.h"

namespace beltscan {

// All that the rest of the engine knows of a profile.
struct ProfileTraits {
  ProfileInfo info;
  std::string_view other_names{};  // in small letters and digits, separated by spaces

  // The parts of a carrier's symbol, or nothing if it does not fit the profile.
  std::optional<std::vector<Field>> (*fields)(const Match&) = nullptr;

  // Where it holds a number with a check digit, which `encode` then adds.
  struct Number {
    std::size_t digits = 0;  // with the check
    char (*check_digit)(std::string_view others) = nullptr;
    // Where the bars hold other than just those digits: what they hold, and what is printed before the first
    // field to make the symbol's text.
    std::string (*spell)(std::string_view digits) = nullptr;
    std::string_view prefix{};
  };
  Number number{};

  // Of a symbol that fits, with these fields.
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
