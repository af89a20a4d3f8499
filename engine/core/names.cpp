#include <array>
#include <string>
#include <utility>

#include "beltscan/result.h"
#include "beltscan/symbology.h"
#include "core/text.h"

namespace beltscan {
namespace {

using enum Symbology;

constexpr std::array<SymbologyInfo, kSymbologyCount> kSymbologies = {{
    {kCode128, "code128", true, 1, "Code 128, and GS1-128 with it"},
    {kGs1128, "gs1-128", true, 1, "GS1-128, split into Application Identifiers"},
    {kEan13, "ean13", true, 1, "EAN-13, with add-ons"},
    {kEan8, "ean8", true, 1, "EAN-8"},
    {kUpcA, "upca", true, 1, "UPC-A, with add-ons"},
    {kUpcE, "upce", true, 1, "UPC-E, number systems 0 and 1, with add-ons"},
    {kItf, "itf", true, 6, "Interleaved 2 of 5"},
    {kCode39, "code39", true, 1, "Code 39"},
    {kCode93, "code93", true, 1, "Code 93 (USS-93)"},
    {kCodabar, "codabar", true, 3, "Codabar"},
    {kTelepen, "telepen", true, 1, "Telepen"},
    {kDataBar, "databar", true, 1, "GS1 DataBar Omnidirectional, Truncated and Stacked"},
    {kDataBarLimited, "databar-limited", true, 1, "GS1 DataBar Limited"},
    {kDataBarExpanded, "databar-expanded", true, 1, "GS1 DataBar Expanded and Expanded Stacked"},
    {kCode11, "code11", false, 4, "Code 11"},
    {kMsi, "msi", false, 4, "MSI (Modified Plessey)"},
    {kPlessey, "plessey", false, 4, "Plessey"},
    {kIndustrial2of5, "industrial2of5", false, 6, "Industrial 2 of 5"},
    {kIata2of5, "iata2of5", false, 6, "IATA 2 of 5"},
    {kMatrix2of5, "matrix2of5", false, 6, "Matrix 2 of 5"},
    {kPostnet, "postnet", false, 1, "USPS POSTNET"},
    {kPlanet, "planet", false, 1, "USPS PLANET"},
}};

constexpr std::array<ProfileInfo, kProfileCount> kProfiles = {{
    {Profile::kIsbn, "isbn", kEan13, true, "ISBN 13, with its price add-on"},
    {Profile::kItf14, "itf-14", kItf, true, "a GTIN of 14 digits with a valid check"},
    {Profile::kLogmars, "logmars", kCode39, false, "LOGMARS"},
    {Profile::kUspsSack, "usps-sack", kItf, false, "USPS Sack Label, 8 digits"},
    {Profile::kUspsTray, "usps-tray", kItf, false, "USPS Tray Label, 10 digits"},
}};

constexpr auto kOtherNames =
    std::to_array<std::pair<std::string_view, Symbology>>({{"ucc128", kGs1128},
                                                           {"ean128", kGs1128},
                                                           {"uccean128", kGs1128},
                                                           {"uss93", kCode93},
                                                           {"i25", kItf},
                                                           {"i2of5", kItf},
                                                           {"interleaved2of5", kItf},
                                                           {"code3of9", kCode39},
                                                           {"nw7", kCodabar},
                                                           {"rss14", kDataBar},
                                                           {"databaromni", kDataBar},
                                                           {"databarstacked", kDataBar},
                                                           {"gs1databar", kDataBar},
                                                           {"rsslimited", kDataBarLimited},
                                                           {"databarltd", kDataBarLimited},
                                                           {"gs1databarlimited", kDataBarLimited},
                                                           {"rssexpanded", kDataBarExpanded},
                                                           {"databarexp", kDataBarExpanded},
                                                           {"gs1databarexpanded", kDataBarExpanded},
                                                           {"msiplessey", kMsi}});

}  // namespace

std::span<const SymbologyInfo> symbologies() {
  return kSymbologies;
}
std::span<const ProfileInfo> profiles() {
  return kProfiles;
}
std::string_view name_of(Symbology symbology) {
  return kSymbologies.at(static_cast<std::size_t>(symbology)).name;
}
std::string_view name_of(Profile profile) {
  return kProfiles.at(static_cast<std::size_t>(profile)).name;
}

std::optional<Symbology> find_symbology(std::string_view name) {
  const std::string plain = letters_and_digits(name);
  for (const SymbologyInfo& info : kSymbologies) {
    if (letters_and_digits(info.name) == plain) return info.id;
  }
  for (const auto& [other, id] : kOtherNames) {
    if (other == plain) return id;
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
  constexpr auto kNames = std::to_array<std::string_view>(
      {"cut-off", "too-small", "blur", "low-contrast", "glare", "damaged", "check-failed", "unknown"});
  return kNames.at(static_cast<std::size_t>(reason));
}

}  // namespace beltscan
