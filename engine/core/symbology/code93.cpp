#include "core/symbology/check_digit.h"
#include "core/symbology/edge_table.h"
#include "core/symbology/full_ascii.h"
#include "core/symbology/traits.h"

namespace beltscan {
namespace {

// In the order of kCode39Alphabet, then the four shifts, then the start and stop character.
constexpr std::array<std::string_view, 48> kPatterns = {
    "131112", "111213", "111312", "111411", "121113", "121212", "121311", "111114", "131211", "141111",
    "211113", "211212", "211311", "221112", "221211", "231111", "112113", "112212", "112311", "122112",
    "132111", "111123", "111222", "111321", "121122", "131121", "212112", "212211", "211122", "211221",
    "221121", "222111", "112122", "112221", "122121", "123111", "121131", "311112", "311211", "321111",
    "112131", "113121", "211131", "121221", "312111", "311121", "122211", "111141"};
constexpr EdgeTable<6, 9> kTable(kPatterns);
constexpr int kFirstShift = 43;
constexpr std::string_view kShifts = "$%/+";
constexpr int kStartStop = 47;
constexpr float kQuietZone = 2.5F;  // modules; two checks leave little to it

std::optional<std::string> text_of(const std::vector<int>& values) {
  std::string text;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (values[i] < kFirstShift) {
      text += kCode39Alphabet[values[i]];
      continue;
    }
    const char shift = kShifts[values[i++] - kFirstShift];
    if (i == values.size() || values[i] >= kFirstShift) return std::nullopt;
    const auto meant = full_ascii_pair(shift, kCode39Alphabet[values[i]]);
    if (!meant) return std::nullopt;
    text += *meant;
  }
  return text;
}

std::optional<Match> match_code93(const Runs& runs, int first, const DecodeOptions& /*options*/) {
  if (!runs.has(first, 5 * 6 + 1) || runs[first + 4] <= runs[first + 2]) return std::nullopt;
  CharacterTrack track;
  const auto start = kTable.match(runs.from(first));
  if (start.value != kStartStop || !track.accept(start)) return std::nullopt;
  if (!runs.is_quiet_or_edge(first - 1, kQuietZone * track.module())) return std::nullopt;

  std::vector<int> values;
  int next = first + 6;
  for (; values.empty() || values.back() != kStartStop; next += 6) {
    if (!runs.has(next, 7)) return std::nullopt;
    const auto hit = kTable.match(runs.from(next));
    if (!track.accept(hit)) return std::nullopt;
    values.push_back(hit.value);
  }
  const auto modules = static_cast<float>(9 * values.size() + 10);
  values.pop_back();
  if (std::abs(runs.sum(next - 1, 2) / track.module() - 2) > 0.8F) return std::nullopt;
  if (!runs.is_quiet_or_edge(next + 1, kQuietZone * track.module())) return std::nullopt;
  const bool holds = pop_weighted_check(values, 15, 47) && pop_weighted_check(values, 20, 47);
  auto text = holds ? text_of(values) : std::string();
  if (!text) return std::nullopt;
  Match match{Symbology::kCode93, std::move(*text), "]G0", first, next, modules, track.clarity()};
  match.check_holds = holds;
  return match;
}

Lattice code93_lattice() {
  const std::string guard(kPatterns[kStartStop]);
  return Lattice::looped(Symbology::kCode93, GlyphSet::one(guard), {std::span(kPatterns).first(kStartStop)},
                         GlyphSet::one(guard + '1'));
}

}  // namespace

extern constinit const Traits kCode93Traits = {
    .info = {Symbology::kCode93, "code93", true, 1, "Code 93 (USS-93)"},
    .other_names = "uss93",
    .check = CheckStrength::catching_any_one(47 * 47),
    .match = match_code93,
    .lattice = code93_lattice,
    .encoder = "CODE93",
};

}  // namespace beltscan
