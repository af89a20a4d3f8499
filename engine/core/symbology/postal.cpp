// POSTNET and PLANET: five bars a digit between two tall frame bars. PLANET swaps tall and short.

#include <algorithm>

#include "core/symbology/narrow_wide.h"
#include "core/symbology/traits.h"

namespace beltscan {
namespace {

// A `w` is a tall bar of POSTNET.
constexpr std::array<std::string_view, 10> kPatterns = {"wwnnn", "nnnww", "nnwnw", "nnwwn", "nwnnw",
                                                        "nwnwn", "nwwnn", "wnnnw", "wnnwn", "wnwnn"};
constexpr NarrowWideTable<5> kTable(kPatterns);

std::optional<Match> match_kind(const std::vector<bool>& tall, Symbology symbology,
                                std::initializer_list<int> lengths) {
  if (tall.size() % 5 != 2 || !tall.front() || !tall.back()) return std::nullopt;
  const int digits = (count_of(tall) - 2) / 5;
  if (std::find(lengths.begin(), lengths.end(), digits) == lengths.end()) return std::nullopt;
  std::string text;
  int sum = 0;
  for (int place = 0; place < digits; ++place) {
    int bits = 0;
    for (int bar = 1; bar <= 5; ++bar) {
      bits = 2 * bits + static_cast<int>(tall[5 * place + bar] == (symbology == Symbology::kPostnet));
    }
    if (kTable[bits] < 0) return std::nullopt;
    sum += kTable[bits];
    text += static_cast<char>('0' + kTable[bits]);
  }
  Match match{symbology, std::move(text),    "]X0",
              0,         count_of(tall) - 1, static_cast<float>(2 * tall.size() - 1)};
  match.check_holds = sum % 10 == 0;
  return match;
}

std::optional<Match> match_postnet(const std::vector<bool>& tall) {
  return match_kind(tall, Symbology::kPostnet, {6, 7, 10, 12});
}

std::optional<Match> match_planet(const std::vector<bool>& tall) {
  return match_kind(tall, Symbology::kPlanet, {12, 14});
}

}  // namespace

extern constinit const Traits kPostnetTraits = {
    .info = {Symbology::kPostnet, "postnet", false, 1, "USPS POSTNET"},
    .check = CheckStrength::catching_any_one(10),
    .match_heights = match_postnet,
    .encoder = "POSTNET",
    .alphabet = kDigits,
};

extern constinit const Traits kPlanetTraits = {
    .info = {Symbology::kPlanet, "planet", false, 1, "USPS PLANET"},
    .check = CheckStrength::catching_any_one(10),
    .match_heights = match_planet,
    .encoder = "PLANET",
    .alphabet = kDigits,
};

}  // namespace beltscan
