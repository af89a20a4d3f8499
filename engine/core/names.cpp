#include <array>
#include <string>

#include "beltscan/result.h"
#include "beltscan/symbology.h"
#include "core/symbology/traits.h"
#include "core/text.h"

namespace beltscan {
namespace {

using enum Symbology;

constexpr std::array<ProfileInfo, kProfileCount> kProfiles = {{
    {Profile::kIsbn, "isbn", kEan13, true, "ISBN 13, with its price add-on"},
    {Profile::kItf14, "itf-14", kItf, true, "a GTIN of 14 digits with a valid check"},
    {Profile::kLogmars, "logmars", kCode39, false, "LOGMARS"},
    {Profile::kUspsSack, "usps-sack", kItf, false, "USPS Sack Label, 8 digits"},
    {Profile::kUspsTray, "usps-tray", kItf, false, "USPS Tray Label, 10 digits"},
}};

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
  return kProfiles;
}
std::string_view name_of(Symbology symbology) {
  return traits_of(symbology).info.name;
}
std::string_view name_of(Profile profile) {
  return kProfiles.at(static_cast<std::size_t>(profile)).name;
}

std::optional<Symbology> find_symbology(std::string_view name) {
  const std::string plain = letters_and_digits(name);
  if (plain.empty()) return std::nullopt;
  for (const Traits* traits : registry()) {
    if (letters_and_digits(traits->info.name) == plain) return traits->info.id;
    for (const std::string_view other : split(traits->other_names, ' ')) {
      if (other == plain) return traits->info.id;
    }
  }
  return std::nullopt;
}

std::optional<Profile> find_profile(std::string_view name) {
  const std::string plain = letters_and_digits(name);
  if (plain == "isbn13") return Profile::kIsbn;
  for (const ProfileInfo& info : kProfiles) {
    if (letters_and_digits(info.name) == plain) return info.id;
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
