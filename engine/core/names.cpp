#include <algorithm>
#include <array>
#include <string>

#include "beltscan/result.h"
#include "beltscan/symbology.h"
#include "core/symbology/profile_table.h"
#include "core/symbology/traits.h"
#include "core/text.h"

namespace beltscan {
namespace {

template <typename Entry>
bool is_called(const Entry& traits, const std::string& plain) {
  const auto others = split(traits.other_names, ' ');
  return !plain.empty() &&
         (letters_and_digits(traits.info.name) == plain || std::ranges::find(others, plain) != others.end());
}

}  // namespace

std::span<const SymbologyInfo> symbologies() {
  static const auto kAll = [] {
    std::array<SymbologyInfo, kSymbologyCount> all{};
    for (std::size_t id = 0; id < all.size(); ++id) all[id] = traits_of(static_cast<Symbology>(id)).info;
    return all;
  }();
  return kAll;
}
std::span<const ProfileInfo> profiles() {
  static const auto kAll = [] {
    std::array<ProfileInfo, kProfileCount> all{};
    std::ranges::transform(profile_table(), all.begin(), &ProfileTraits::info);
    return all;
  }();
  return kAll;
}
std::string_view name_of(Symbology symbology) {
  return traits_of(symbology).info.name;
}
std::string_view name_of(Profile profile) {
  return traits_of(profile).info.name;
}

std::optional<Symbology> find_symbology(std::string_view name) {
  const std::string plain = letters_and_digits(name);
  for (const Traits* traits : registry()) {
    if (is_called(*traits, plain)) return traits->info.id;
  }
  return std::nullopt;
}

std::optional<Profile> find_profile(std::string_view name) {
  const std::string plain = letters_and_digits(name);
  for (const ProfileTraits& traits : profile_table()) {
    if (is_called(traits, plain)) return traits.info.id;
  }
  return std::nullopt;
}

std::string_view name_of(Status status) {
  constexpr auto kNames = std::to_array<std::string_view>({"ok", "no-read", "no-code", "error"});
  return kNames.at(static_cast<std::size_t>(status));
}

std::string_view name_of(Reason reason) {
  constexpr auto kNames =
      std::to_array<std::string_view>({"cut-off", "too-small", "blur", "low-contrast", "glare", "damaged",
                                       "check-failed", "unknown", "not-enabled", "budget", "print-fault"});
  return kNames.at(static_cast<std::size_t>(reason));
}

}  // namespace beltscan
