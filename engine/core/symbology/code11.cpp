#include "core/symbology/check_digit.h"
#include "core/symbology/narrow_wide.h"
#include "core/symbology/traits.h"

namespace beltscan {
namespace {

constexpr std::string_view kAlphabet = "0123456789-";
constexpr std::array<std::string_view, 12> kPatterns = {"nnnnw", "wnnnw", "nwnnw", "wwnnn", "nnwnw", "wnwnn",
                                                        "nwwnn", "nnnww", "wnnwn", "wnnnn", "nnwnn", "nnwwn"};
constexpr NarrowWideTable<5> kTable(kPatterns);
constexpr auto kSchemes =
    std::to_array<CheckScheme>({{"", Check::kUsual, CheckStrength::catching_any_one(11)},
                                {"1", Check::kOneCharacter, CheckStrength::catching_any_one(11)},
                                {"2", Check::kTwoCharacters, CheckStrength::catching_any_one(11 * 11)}});
constexpr int kStartStop = 11;
constexpr std::size_t kLongestWithOneCheck = 11;  // characters between start and stop
constexpr float kMaxGap = 3.2F;                   // narrow widths

std::optional<Match> match_code11(const Runs& runs, int first, const DecodeOptions& options) {
  NarrowWideReader reader(runs, first);
  if (!reader.begins_quietly() || kTable[reader.read(5)] != kStartStop) return std::nullopt;
  std::vector<int> values;
  while (true) {
    const int value = reader.skip(0, kMaxGap) ? kTable[reader.read(5)] : -1;
    if (value < 0) return std::nullopt;
    if (value == kStartStop) break;
    values.push_back(value);
  }
  const Check check = options[Symbology::kCode11].check;
  const bool two_checks =
      check == Check::kUsual ? values.size() > kLongestWithOneCheck : check == Check::kTwoCharacters;
  if (!reader.ends_after(0)) return std::nullopt;
  const bool holds = (!two_checks || pop_weighted_check(values, 9, 11)) && pop_weighted_check(values, 10, 11);
  std::string text;
  for (const int value : values) text += kAlphabet[value];
  return reader.match(Symbology::kCode11, std::move(text), "]H3", holds);
}

}  // namespace

extern constinit const Traits kCode11Traits = {
    .info = {Symbology::kCode11, "code11", false, 4, "Code 11"},
    .check = CheckStrength::catching_any_one(11),
    .schemes = kSchemes,
    .has_two_widths = true,
    .match = match_code11,
    .encoder = "CODE11",
    .alphabet = kAlphabet,
};

}  // namespace beltscan
