// GS1 DataBar Limited: two data characters with a check character between them.

#include <algorithm>

#include "core/symbology/databar_character.h"
#include "core/symbology/traits.h"

namespace beltscan {
namespace {

using namespace databar;

constexpr std::array<std::string_view, 89> kCheckPatterns = {
    "11111111113311", "11111111123211", "11111111133111", "11111112113211", "11111112123111",
    "11111113113111", "11111211113211", "11111211123111", "11111212113111", "11111311113111",
    "11121111113211", "11121111123111", "11121112113111", "11121211113111", "11131111113111",
    "12111111113211", "12111111123111", "12111112113111", "12111211113111", "12121111113111",
    "13111111113111", "11111111212311", "11111111222211", "11111111232111", "11111112212211",
    "11111112222111", "11111113212111", "11111211212211", "11111211222111", "11111212212111",
    "11111311212111", "11121111212211", "11121111222111", "11121112212111", "11121211212111",
    "11131111212111", "12111111212211", "12111111222111", "12111112212111", "12111211212111",
    "12121111212111", "13111111212111", "11111111311311", "11111111321211", "11111112311211",
    "11121111311211", "12111111311211", "11111121112311", "11111121122211", "11111121132111",
    "11111122112211", "11121121112211", "11121121122111", "11121122112111", "11121221112111",
    "11131121112111", "12111121112211", "12111121122111", "12121121112111", "11112111112311",
    "11112111122211", "11112111132111", "11112112112211", "11112112122111", "11112211112211",
    "12112111112211", "12112111122111", "12112112112111", "12112211112111", "12122111112111",
    "13112111112111", "11211111112311", "11211111122211", "11211111132111", "11211112112211",
    "11211112122111", "11211113112111", "11211211112211", "11211211122111", "11221111112211",
    "21111111122211", "21111111132111", "21111112112211", "21111112122111", "21111113112111",
    "21111211122111", "21111212112111", "21121111122111", "21111111221211"};

constexpr std::array<Group, 7> kGroups = {{{17, 6, 0, 28},
                                           {13, 5, 183064, 728},
                                           {9, 3, 820064, 6454},
                                           {15, 5, 1000776, 203},
                                           {11, 4, 1491021, 2408},
                                           {19, 8, 1979845, 1},
                                           {7, 1, 1996939, 16632}}};
constexpr CharacterSet kCharacters = {14, 26, false, true, 2013571, kGroups};

constexpr int kElements = 45;  // from the first bar to the last
constexpr int kModulus = 89;
constexpr float kRightSpace = 3.5F;  // modules; the standard has five, lest a UPC-A pass for this symbol
constexpr std::int64_t kNumbers = 2'000'000'000'000;
constexpr std::int64_t kLinked = 2'015'133'531'096;  // added where a 2D component stands above the symbol

// Only the right end has a quiet zone, so this takes `first` for the last bar, and reads backwards.
std::optional<Match> match_databar_limited(const Runs& runs, int first, const DecodeOptions& /*options*/) {
  if (!runs.has(first, kElements)) return std::nullopt;
  const float module = runs.sum(first + 16, 14) / 18;
  if (std::abs(runs.sum(first, 2) / module - 2) > 0.8F) return std::nullopt;
  if (!runs.is_quiet_or_edge(first - 1, kRightSpace * module)) return std::nullopt;
  const Cursor guard{&runs, first + kElements - 1, -1};
  const auto check = measure(guard.moved(15), 14, 18, true, module);
  if (!check || guard[0] > 1.8F * module) return std::nullopt;
  const auto left = read_character(guard.moved(1), kCharacters, module);
  const auto right = read_character(guard.moved(29), kCharacters, module);
  if (!left || !right) return std::nullopt;
  const std::string_view expected =
      kCheckPatterns[(left->checksum(0, kModulus) + right->checksum(14, kModulus)) % kModulus];
  const std::int64_t number = (std::int64_t{left->value} * kCharacters.values + right->value) % kLinked;
  if (number >= kNumbers) return std::nullopt;
  const Clarity clarity = {left->margin, check->margin, right->margin};
  Match match{Symbology::kDataBarLimited, gtin_element(number), "]e0", first, guard.index, 73, clarity, true};
  match.check_holds = std::equal(expected.begin(), expected.end(), check->widths.begin(),
                                 [](char digit, int width) { return digit - '0' == width; });
  return match;
}

}  // namespace

extern constinit const Traits kDataBarLimitedTraits = {
    .info = {Symbology::kDataBarLimited, "databar-limited", true, 1, "GS1 DataBar Limited"},
    .other_names = "rsslimited databarltd gs1databarlimited",
    .check = CheckStrength::modulo(89),
    .match = match_databar_limited,
    .encoder = "DBAR_LTD",
    .alphabet = kDigits,
};

}  // namespace beltscan
