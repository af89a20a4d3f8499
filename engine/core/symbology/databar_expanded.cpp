// GS1 DataBar Expanded and Expanded Stacked: up to eleven finders, each between two characters of 12 bits.
// The first character is the check, and the last finder may have no character after it.

#include <algorithm>

#include "core/symbology/databar_character.h"
#include "core/symbology/databar_expanded_bits.h"
#include "core/symbology/traits.h"

namespace beltscan {
namespace {

using namespace databar;

constexpr std::array<std::string_view, 6> kFinderPatterns = {"18411", "36411", "34611",
                                                             "32811", "26511", "22911"};
constexpr FinderTable kFinders(kFinderPatterns);

// The finders of symbols that have 2, 3 and so on. A small letter is the pattern mirrored, in the opposite
// colours.
constexpr std::string_view kSlots = "AaBbCcDdEeFf";
constexpr std::array<std::string_view, 10> kSequences = {
    "Aa", "AbB", "AcBd", "AeBdC", "AeBdDf", "AeBdEfF", "AaBbCcDd", "AaBbCcDeE", "AaBbCcDeFf", "AaBbCdDeEfF"};

constexpr std::array<Group, 5> kGroups = {
    {{12, 7, 0, 4}, {10, 5, 348, 20}, {8, 4, 1388, 52}, {6, 3, 2948, 104}, {4, 1, 3988, 204}}};
constexpr CharacterSet kCharacters = {8, 17, true, true, 4096, kGroups};
constexpr int kModulus = 211;
constexpr int kFewestCharacters = 4;

void find_expanded_pieces(const Runs& runs, std::vector<Match>& pieces) {
  for (int first = 1; runs.has(first, 5); ++first) {
    const auto finder = finder_at(runs, first, kFinders);
    if (!finder) continue;
    const int mirrored = finder->begins_with_bar() ? 1 : 0;
    const std::array sides = {finder->before(), finder->after()};
    const auto left = read_character(sides[mirrored], kCharacters, finder->hit.module);
    if (!left) continue;
    const auto right = read_character(sides[1 - mirrored], kCharacters, finder->hit.module);
    const Cursor finder_end = sides[mirrored].moved(12);
    // Without a right character, a guard of two narrow elements follows; its space may run into the paper.
    if (!right && finder_end.moved(1).is_inside() && finder_end[1] > 1.8F * finder->hit.module) continue;

    const int slot = 2 * finder->hit.value + mirrored;
    const Piece piece{slot,
                      finder->hit.value,
                      {left->value, right ? right->value : Piece::kAbsent},
                      {slot == 0 ? 0 : left->checksum(8 * (2 * slot - 1), kModulus),
                       right ? right->checksum(16 * slot, kModulus) : 0}};
    pieces.push_back(piece_match(Symbology::kDataBarExpanded, piece, sides[mirrored],
                                 right ? sides[1 - mirrored] : finder_end, right ? 49 : 32,
                                 {left->margin, right ? right->margin : 1, finder->hit.margin}));
  }
}

std::optional<std::string> assemble_expanded(std::span<const Piece> pieces) {
  const auto in_slot = [&](char name) {
    return std::find_if(pieces.begin(), pieces.end(),
                        [&](const Piece& piece) { return kSlots[piece.slot] == name; });
  };
  if (in_slot('A') == pieces.end()) return std::nullopt;
  const int check = in_slot('A')->values[0];
  const int characters = check / kModulus + kFewestCharacters;
  const int finders = (characters + 1) / 2;
  if (finders - 2 >= count_of(kSequences) || finders != count_of(pieces)) return std::nullopt;

  std::vector<int> values;
  int checksum = 0;
  for (const char name : kSequences[finders - 2]) {
    const auto piece = in_slot(name);
    if (piece == pieces.end()) return std::nullopt;
    for (int side = 0; side < 2 && count_of(values) < characters; ++side) {
      if (piece->values[side] == Piece::kAbsent) return std::nullopt;
      values.push_back(piece->values[side]);
      checksum += piece->checksums[side];
    }
  }
  if (checksum % kModulus != check % kModulus) return std::nullopt;
  return decode_expanded_bits(std::span(values).subspan(1));
}

}  // namespace

extern constinit const Traits kDataBarExpandedTraits = {
    .info = {Symbology::kDataBarExpanded, "databar-expanded", true, 1,
             "GS1 DataBar Expanded and Expanded Stacked"},
    .other_names = "rssexpanded databarexp gs1databarexpanded",
    .check = CheckStrength::modulo(211),
    .find_pieces = find_expanded_pieces,
    .assemble = assemble_expanded,
    .encoder = "DBAR_EXP",
};

}  // namespace beltscan
