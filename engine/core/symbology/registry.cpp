#include <algorithm>

#include "core/symbology/profiles.h"
#include "core/symbology/traits.h"

// clang-format off
#define BELTSCAN_EACH_SYMBOLOGY(ENTRY) \
  ENTRY(kCode128Traits) \
  ENTRY(kGs1128Traits) \
  ENTRY(kCode93Traits) \
  ENTRY(kTelepenTraits) \
  ENTRY(kPlesseyTraits) \
  ENTRY(kDataBarLimitedTraits) \
  ENTRY(kDataBarTraits) \
  ENTRY(kDataBarExpandedTraits) \
  ENTRY(kEan13Traits) \
  ENTRY(kUpcATraits) \
  ENTRY(kEan8Traits) \
  ENTRY(kUpcETraits) \
  ENTRY(kCode39Traits) \
  ENTRY(kPostnetTraits) \
  ENTRY(kPlanetTraits) \
  ENTRY(kCodabarTraits) \
  ENTRY(kCode11Traits) \
  ENTRY(kItfTraits) \
  ENTRY(kIndustrial2of5Traits) \
  ENTRY(kIata2of5Traits) \
  ENTRY(kMatrix2of5Traits) \
  ENTRY(kMsiTraits)
// clang-format on

namespace beltscan {

#define BELTSCAN_DECLARE(name) extern const Traits name;
BELTSCAN_EACH_SYMBOLOGY(BELTSCAN_DECLARE)

std::span<const Traits* const> registry() {
#define BELTSCAN_ADDRESS(name) &(name),
  static constexpr std::array kAll = {BELTSCAN_EACH_SYMBOLOGY(BELTSCAN_ADDRESS)};
  static_assert(kAll.size() == kSymbologyCount);
  return kAll;
}

const Traits& traits_of(Symbology symbology) {
  static const auto kById = [] {
    std::array<const Traits*, kSymbologyCount> by_id{};
    for (const Traits* traits : registry()) by_id.at(static_cast<std::size_t>(traits->info.id)) = traits;
    return by_id;
  }();
  return *kById.at(static_cast<std::size_t>(symbology));
}

CheckStrength check_of(Symbology symbology, const DecodeOptions& options) {
  // A part has another length than its whole. So it passes only where it is cut from a symbol of a length
  // that the user does not expect, and then has just the right one.
  constexpr float kPartOfTheOneLength = 0.05F;
  const Traits& traits = traits_of(symbology);
  const auto scheme = std::ranges::find(traits.schemes, options[symbology].check, &CheckScheme::check);
  CheckStrength strength = scheme == traits.schemes.end() ? traits.check : scheme->strength;
  if (has_one_length(symbology, options)) strength.part *= kPartOfTheOneLength;
  return strength;
}

}  // namespace beltscan
