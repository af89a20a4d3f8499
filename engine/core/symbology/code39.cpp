// Code 39, with its optional mod 43 check and Full ASCII.

#include "core/symbology/full_ascii.h"
#include "core/symbology/narrow_wide.h"
#include "core/symbology/traits.h"

namespace beltscan {
namespace {

// In the order of kCode39Alphabet, then the start and stop character.
constexpr std::array<std::string_view, 44> kPatterns = {
    "nnnwwnwnn", "wnnwnnnnw", "nnwwnnnnw", "wnwwnnnnn", "nnnwwnnnw", "wnnwwnnnn", "nnwwwnnnn", "nnnwnnwnw",
    "wnnwnnwnn", "nnwwnnwnn", "wnnnnwnnw", "nnwnnwnnw", "wnwnnwnnn", "nnnnwwnnw", "wnnnwwnnn", "nnwnwwnnn",
    "nnnnnwwnw", "wnnnnwwnn", "nnwnnwwnn", "nnnnwwwnn", "wnnnnnnww", "nnwnnnnww", "wnwnnnnwn", "nnnnwnnww",
    "wnnnwnnwn", "nnwnwnnwn", "nnnnnnwww", "wnnnnnwwn", "nnwnnnwwn", "nnnnwnwwn", "wwnnnnnnw", "nwwnnnnnw",
    "wwwnnnnnn", "nwnnwnnnw", "wwnnwnnnn", "nwwnwnnnn", "nwnnnnwnw", "wwnnnnwnn", "nwwnnnwnn", "nwnwnwnnn",
    "nwnwnnnwn", "nwnnnwnwn", "nnnwnwnwn", "nwnnwnwnn"};
constexpr NarrowWideTable<9> kTable(kPatterns);
constexpr int kFirstWithoutWideBar = 39;  // $, /, + and %
constexpr int kStartStop = 43;
constexpr auto kSchemes =
    std::to_array<CheckScheme>({{"mod43", Check::kRequired, CheckStrength::catching_any_one(43)}});
constexpr float kMaxGap = 6.5F;  // narrow widths; the standard allows 5.3

bool pop_mod43(std::string& text) {
  if (text.empty()) return false;
  const char check = text.back();
  text.pop_back();
  std::size_t sum = 0;
  for (const char letter : text) sum += kCode39Alphabet.find(letter);
  return kCode39Alphabet[sum % 43] == check;
}

std::optional<std::string> expand_pairs(std::string_view text) {
  std::string ascii;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (std::string_view("$%/+").find(text[i]) == std::string_view::npos) {
      ascii += text[i];
      continue;
    }
    const auto meant = i + 1 < text.size() ? full_ascii_pair(text[i], text[i + 1]) : std::nullopt;
    if (!meant) return std::nullopt;
    ascii += *meant;
    ++i;
  }
  return ascii;
}

std::optional<Match> match_code39(const Runs& runs, int first, const DecodeOptions& options) {
  NarrowWideReader reader(runs, first);
  if (!reader.begins_apart() || kTable[reader.peek(9)] != kStartStop || reader.read_character(9) < 0)
    return std::nullopt;
  std::string text;
  while (true) {
    const int value = reader.skip(0, kMaxGap) ? kTable[reader.read_character(9)] : -1;
    if (value < 0) return std::nullopt;
    if (value == kStartStop) break;
    if (value >= kFirstWithoutWideBar) reader.distrust_last();
    text += kCode39Alphabet[value];
  }
  const bool checked = options[Symbology::kCode39].check == Check::kRequired;
  if (!reader.ends_apart()) return std::nullopt;
  const bool holds = !checked || pop_mod43(text);
  // A symbol that is not valid Full ASCII is plain Code 39.
  if (auto ascii = options.full_ascii ? expand_pairs(text) : std::nullopt) {
    return reader.match(Symbology::kCode39, std::move(*ascii), checked ? "]A7" : "]A4", holds);
  }
  return reader.match(Symbology::kCode39, std::move(text), checked ? "]A3" : "]A0", holds);
}

Lattice code39_lattice() {
  GlyphSet data = {std::span(kPatterns).first(kStartStop)};
  for (std::string& pattern : data.patterns) pattern += 'n';
  const std::string guard(kPatterns[kStartStop]);
  return Lattice::looped(Symbology::kCode39, GlyphSet::one(guard + 'n'), std::move(data),
                         GlyphSet::one(guard));
}

}  // namespace

extern constinit const Traits kCode39Traits = {
    .info = {Symbology::kCode39, "code39", true, 1, "Code 39"},
    .other_names = "code3of9",
    .schemes = kSchemes,
    .has_two_widths = true,
    .may_be_a_part = always,
    .has_unique_stop = true,
    .match = match_code39,
    .lattice = code39_lattice,
    .encoder = "CODE39",
    .alphabet = kCode39Alphabet,
};

}  // namespace beltscan
