#include "core/symbology/databar_character.h"

#include <fmt/core.h>

#include <bit>

#include "core/symbology/check_digit.h"

namespace beltscan::databar {
namespace {

constexpr int kMaxParts = kMaxElements / 2;
constexpr int kMaxModules = 19;
constexpr int kMaxWidth = 8;
constexpr float kMaxGrowth = 1.22F;  // of the module, between neighbouring characters

// kSplits[widest][parts][modules]: the ways to split modules into parts that are 1 to `widest` wide.
constexpr auto kSplits = [] {
  std::array<std::array<std::array<int, kMaxModules + 1>, kMaxParts + 1>, kMaxWidth + 1> splits{};
  for (int widest = 0; widest <= kMaxWidth; ++widest) {
    splits[widest][0][0] = 1;
    for (int parts = 1; parts <= kMaxParts; ++parts) {
      for (int modules = 1; modules <= kMaxModules; ++modules) {
        for (int width = 1; width <= std::min(widest, modules); ++width) {
          splits[widest][parts][modules] += splits[widest][parts - 1][modules - width];
        }
      }
    }
  }
  return splits;
}();

int count_splits(int modules, int parts, int widest, bool needs_narrow) {
  if (modules < parts) return 0;
  // Taking a module from each part turns the splits with no narrow part into all those of one less width.
  return kSplits[widest][parts][modules] - (needs_narrow ? kSplits[widest - 1][parts][modules - parts] : 0);
}

// The rank of every other width, from `first` on, among the allowed splits in dictionary order.
std::optional<int> rank_of(const Widths& widths, int first, int elements, int modules, int widest,
                           bool needs_narrow) {
  int rank = 0;
  for (int element = first; element < elements; element += 2) {
    if (widths[element] > widest) return std::nullopt;
    const int parts_left = (elements - element - 1) / 2;
    for (int smaller = 1; smaller < widths[element]; ++smaller) {
      rank += count_splits(modules - smaller, parts_left, widest, needs_narrow && smaller != 1);
    }
    modules -= widths[element];
    needs_narrow = needs_narrow && widths[element] != 1;
  }
  return rank;
}

std::optional<int> value_of(const Widths& widths, const CharacterSet& set) {
  int odd_modules = 0;
  for (int i = 0; i < set.elements; i += 2) odd_modules += widths[i];
  for (std::size_t index = 0; index < set.groups.size(); ++index) {
    const Group& group = set.groups[index];
    if (group.odd_modules != odd_modules) continue;
    const auto odd = rank_of(widths, 0, set.elements, odd_modules, group.widest_odd, set.odd_has_narrow);
    const auto even = rank_of(widths, 1, set.elements, set.modules - odd_modules, 9 - group.widest_odd,
                              !set.odd_has_narrow);
    if (!odd || !even) break;
    const int minor = set.odd_is_major ? *even : *odd;
    const int value = group.first_value + (set.odd_is_major ? *odd : *even) * group.minor_ranks + minor;
    const int end = index + 1 < set.groups.size() ? set.groups[index + 1].first_value : set.values;
    if (minor < group.minor_ranks && value < end) return value;
  }
  return std::nullopt;
}

}  // namespace

int Character::checksum(int first_power, int modulus) const {
  int weight = 1;
  for (int power = 0; power < first_power; ++power) weight = weight * 3 % modulus;
  int sum = 0;
  for (const int width : widths) {
    sum += width * weight;
    weight = weight * 3 % modulus;
  }
  return sum % modulus;
}

std::optional<Character> measure(Cursor cursor, int elements, int modules, bool odd_has_narrow,
                                 float module) {
  if (!cursor.is_inside() || !cursor.moved(elements - 1).is_inside()) return std::nullopt;
  float total = 0;
  for (int i = 0; i < elements; ++i) total += cursor[i];
  const float scale = static_cast<float>(modules) / total;
  if (total <= 0 || !within_factor(scale * module, 1, kMaxGrowth)) return std::nullopt;

  Character character;
  Widths& widths = character.widths;
  for (int i = 0; i + 1 < elements; ++i) {
    const float distance = (cursor[i] + cursor[i + 1]) * scale;
    character.margin =
        std::min(character.margin, 1 - 2 * std::abs(distance - static_cast<float>(nearest(distance))));
    widths[i + 1] = nearest(distance) - widths[i];
  }
  const int anchored = odd_has_narrow ? 0 : 1;
  int thinnest = widths[anchored];
  for (int i = anchored; i < elements; i += 2) thinnest = std::min(thinnest, widths[i]);
  float ink = 0;
  for (int i = 0; i < elements; ++i) {
    widths[i] += i % 2 == anchored ? 1 - thinnest : thinnest - 1;
    if (widths[i] < 1) return std::nullopt;
    if (i % 2 == 0) ink += cursor[i] * scale - static_cast<float>(widths[i]);
  }
  constexpr float kMaxInk = 0.35F;  // modules for each element of the character: 0.7 a bar
  if (std::abs(ink) > kMaxInk * static_cast<float>(elements)) return std::nullopt;
  if (std::accumulate(widths.begin(), widths.end(), 0) != modules) return std::nullopt;
  return character;
}

std::optional<Character> read_character(Cursor cursor, const CharacterSet& set, float module) {
  auto character = measure(cursor, set.elements, set.modules, set.odd_has_narrow, module);
  const auto value = character ? value_of(character->widths, set) : std::nullopt;
  if (!value) return std::nullopt;
  character->value = *value;
  return character;
}

std::vector<std::string> all_patterns(const CharacterSet& set) {
  std::vector<std::string> patterns;
  // Each bit says whether an edge follows that module.
  for (unsigned edges = 0; edges < 1U << (set.modules - 1); ++edges) {
    if (std::popcount(edges) != set.elements - 1) continue;
    Widths widths{};
    for (int module = 0; module < set.modules; ++module)
      ++widths[std::popcount(edges & ((1U << module) - 1))];
    bool has_narrow = false;
    for (int i = set.odd_has_narrow ? 0 : 1; i < set.elements; i += 2)
      has_narrow = has_narrow || widths[i] == 1;
    if (!has_narrow || !value_of(widths, set)) continue;
    std::string& pattern = patterns.emplace_back();
    for (int i = 0; i < set.elements; ++i) pattern += static_cast<char>('0' + widths[i]);
  }
  return patterns;
}

std::optional<Finder> match_finder(const Runs& runs, int first, const FinderTable& table) {
  for (const Cursor cursor : {Cursor{&runs, first, 1}, Cursor{&runs, first + 4, -1}}) {
    if (cursor[1] + cursor[2] < kFinderContrast * (cursor[3] + cursor[4])) continue;
    const std::array<float, 5> widths = {cursor[0], cursor[1], cursor[2], cursor[3], cursor[4]};
    const auto hit = table.match(widths.data());
    if (hit && std::abs((widths[3] + widths[4]) / hit.module - 2) < 0.7F) return Finder{cursor, hit};
  }
  return std::nullopt;
}

Match piece_match(Symbology symbology, const Piece& piece, Cursor from, Cursor to, float modules,
                  const Clarity& clarity) {
  Match match{symbology, {},     "]e0", std::min(from.index, to.index), std::max(from.index, to.index),
              modules,   clarity};
  match.reversed = from.index > to.index;
  match.piece = piece;
  return match;
}

std::string gtin_element(std::int64_t number) {
  const std::string digits = fmt::format("{:013}", number);
  return "01" + digits + mod10_check_digit(digits);
}

}  // namespace beltscan::databar
