// GS1 DataBar Omnidirectional, Truncated and Stacked: two halves, each an outer character, a finder and an
// inner character. The right half mirrors the left in the opposite colours.

#include <algorithm>

#include "core/symbology/databar_character.h"
#include "core/symbology/traits.h"

namespace beltscan {
namespace {

using namespace databar;

constexpr std::array<std::string_view, 9> kFinderPatterns = {"38211", "35511", "33711", "31911", "27411",
                                                             "25611", "23811", "15711", "13911"};
constexpr FinderTable kFinders(kFinderPatterns);

constexpr std::array<Group, 5> kOuterGroups = {
    {{12, 8, 0, 1}, {10, 6, 161, 10}, {8, 4, 961, 34}, {6, 3, 2015, 70}, {4, 1, 2715, 126}}};
constexpr std::array<Group, 4> kInnerGroups = {
    {{5, 2, 0, 4}, {7, 4, 336, 20}, {9, 6, 1036, 48}, {11, 8, 1516, 81}}};
constexpr CharacterSet kOuter = {8, 16, false, true, 2841, kOuterGroups};
constexpr CharacterSet kInner = {8, 15, true, false, 1597, kInnerGroups};

constexpr int kModulus = 79;
constexpr std::int64_t kLinked = 10'000'000'000'000;  // added where a 2D component stands above the symbol

void find_databar_pieces(const Runs& runs, std::vector<Match>& pieces) {
  for (int first = 9; runs.has(first, 13); ++first) {
    const auto finder = finder_at(runs, first, kFinders);
    if (!finder) continue;
    const auto outer = read_character(finder->before(), kOuter, finder->hit.module);
    const auto inner = outer ? read_character(finder->after(), kInner, finder->hit.module) : std::nullopt;
    if (!outer || !inner) continue;
    const int half = finder->begins_with_bar() ? 1 : 0;
    const Piece piece{half,
                      finder->hit.value,
                      {outer->value, inner->value},
                      {outer->checksum(16 * half, kModulus), inner->checksum(16 * half + 8, kModulus)}};
    const std::array ends = {finder->before(), finder->after()};
    pieces.push_back(piece_match(Symbology::kDataBar, piece, ends[half], ends[1 - half], 46,
                                 {outer->margin, inner->margin, finder->hit.margin}));
  }
}

std::optional<std::string> assemble_databar(std::span<const Piece> pieces) {
  if (pieces.size() != 2) return std::nullopt;
  const Piece& left = pieces[pieces[0].slot];
  const Piece& right = pieces[1 - pieces[0].slot];
  // Of the 81 pairs of finders, 0 with 8 and 8 with 0 are not used.
  int finders = (left.checksums[0] + left.checksums[1] + right.checksums[0] + right.checksums[1]) % kModulus;
  if (finders >= 8) ++finders;
  if (finders >= 72) ++finders;
  if (finders != 9 * left.finder + right.finder) return std::nullopt;
  const auto value_of = [](const Piece& half) {
    return std::int64_t{half.values[0]} * kInner.values + half.values[1];
  };
  const std::int64_t value = value_of(left) * kOuter.values * kInner.values + value_of(right);
  if (value >= 2 * kLinked) return std::nullopt;
  return gtin_element(value % kLinked);
}

Lattice databar_lattice() {
  const auto mirrored = [](std::vector<std::string> patterns) {
    for (std::string& pattern : patterns) std::reverse(pattern.begin(), pattern.end());
    return patterns;
  };
  const std::vector<std::string> outer = all_patterns(kOuter);
  const std::vector<std::string> inner = all_patterns(kInner);
  const std::vector<std::string> finders(kFinderPatterns.begin(), kFinderPatterns.end());
  return Lattice::fixed(Symbology::kDataBar,
                        {GlyphSet::one("1"),
                         {outer, false},
                         {finders, false},
                         {mirrored(inner), true},
                         {inner, true},
                         {mirrored(finders), true},
                         {mirrored(outer), false},
                         GlyphSet::one("11", false)},
                        {0, 1, 2, 3, 4, 5, 6, 7}, 95);
}

}  // namespace

extern constinit const Traits kDataBarTraits = {
    .info = {Symbology::kDataBar, "databar", true, 1, "GS1 DataBar Omnidirectional, Truncated and Stacked"},
    .other_names = "rss14 databaromni databarstacked gs1databar",
    .check = CheckStrength::modulo(79),
    .find_pieces = find_databar_pieces,
    .assemble = assemble_databar,
    .lattice = databar_lattice,
    .encoder = "DBAR_OMN",
    .alphabet = kDigits,
};

}  // namespace beltscan
