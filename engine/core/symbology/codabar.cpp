#include "core/symbology/narrow_wide.h"
#include "core/symbology/traits.h"

namespace beltscan {
namespace {

constexpr std::string_view kAlphabet = "0123456789-$:/.+ABCD";
constexpr std::array<std::string_view, 20> kPatterns = {
    "nnnnnww", "nnnnwwn", "nnnwnnw", "wwnnnnn", "nnwnnwn", "wnnnnwn", "nwnnnnw",
    "nwnnwnn", "nwwnnnn", "wnnwnnn", "nnnwwnn", "nnwwnnn", "wnnnwnw", "wnwnnnw",
    "wnwnwnn", "nnwnwnw", "nnwwnwn", "nwnwnnw", "nnnwnww", "nnnwwwn"};
constexpr NarrowWideTable<7> kTable(kPatterns);
constexpr int kFirstGuard = 16;
constexpr auto kSchemes =
    std::to_array<CheckScheme>({{"mod16", Check::kRequired, CheckStrength::catching_any_one(16)}});
constexpr float kMaxGap = 5;  // narrow widths

std::optional<Match> match_codabar(const Runs& runs, int first, const DecodeOptions& options) {
  NarrowWideReader reader(runs, first);
  if (!reader.begins_apart() || kTable[reader.peek(7)] < kFirstGuard) return std::nullopt;
  int sum = kTable[reader.read_character(7)];
  if (sum < kFirstGuard) return std::nullopt;
  std::string text(1, kAlphabet[sum]);
  for (int value = 0; value < kFirstGuard;) {
    value = reader.skip(0, kMaxGap) ? kTable[reader.read_character(7)] : -1;
    if (value < 0) return std::nullopt;
    sum += value;
    text += kAlphabet[value];
  }
  if (!reader.ends_apart()) return std::nullopt;
  if (options[Symbology::kCodabar].check != Check::kRequired)
    return reader.match(Symbology::kCodabar, std::move(text), "]F0", true);
  if (text.size() < 3) return std::nullopt;
  text.erase(text.size() - 2, 1);
  return reader.match(Symbology::kCodabar, std::move(text), "]F6", sum % 16 == 0);
}

}  // namespace

extern constinit const Traits kCodabarTraits = {
    .info = {Symbology::kCodabar, "codabar", true, 3, "Codabar"},
    .other_names = "nw7",
    .schemes = kSchemes,
    .has_two_widths = true,
    .guard_letters = 2,
    .may_be_a_part = always,
    .match = match_codabar,
    .encoder = "CODABAR",
    .alphabet = kAlphabet,
};

}  // namespace beltscan
