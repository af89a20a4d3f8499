#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "core/symbology/edge_table.h"

// What the three GS1 DataBar symbologies share. A character's odd elements and its even elements are each a
// way to split some modules; its value comes from the ranks of the two splits among all that are allowed.
namespace beltscan::databar {

inline constexpr int kMaxElements = 14;
using Widths = std::array<int, kMaxElements>;

// The characters whose odd elements have one number of modules.
struct Group {
  int odd_modules;
  int widest_odd;  // the widest even element is 9 less this
  int first_value;
  int minor_ranks;
};

struct CharacterSet {
  int elements;
  int modules;
  bool odd_has_narrow;  // whether an odd element, and not an even one, must be a single module
  bool odd_is_major;
  int values;
  std::span<const Group> groups;
};

struct Character {
  int value = 0;
  Widths widths{};
  float margin = 1;

  // Its share of the checksum: successive elements weigh successive powers of 3, from 3^`first_power`.
  [[nodiscard]] int checksum(int first_power, int modulus) const;
};

// A view of the runs from one of them on, in either direction.
struct Cursor {
  const Runs* runs;
  int index;
  int direction;

  [[nodiscard]] float operator[](int distance) const { return (*runs)[index + direction * distance]; }
  [[nodiscard]] Cursor moved(int distance) const { return {runs, index + direction * distance, direction}; }
  [[nodiscard]] Cursor backwards() const { return {runs, index, -direction}; }
  [[nodiscard]] bool is_inside() const { return index > 0 && index + 1 < runs->size(); }
};

// The widths of the elements from `cursor` on, given that one odd element (or even one) is a single module.
// Only `widths` and `margin` are set. `module` is the size to expect.
std::optional<Character> measure(Cursor cursor, int elements, int modules, bool odd_has_narrow, float module);

std::optional<Character> read_character(Cursor cursor, const CharacterSet& set, float module);

// The widths, as digits, of every character of a set.
std::vector<std::string> all_patterns(const CharacterSet& set);

using FinderTable = EdgeTable<5, 15>;

struct Finder {
  Cursor cursor;  // at its first element; its last two are narrow
  FinderTable::Hit hit;

  // The characters on its sides both read towards it.
  [[nodiscard]] Cursor before() const { return cursor.moved(-8); }
  [[nodiscard]] Cursor after() const { return cursor.moved(12).backwards(); }
  [[nodiscard]] bool begins_with_bar() const { return cursor.index % 2 == 1; }
};

// The finder pattern that has its five runs from `first` on, read in either direction.
std::optional<Finder> match_finder(const Runs& runs, int first, const FinderTable& table);

// A finder's second and third elements are at least four times its last two.
inline constexpr float kFinderContrast = 3;

// Works like match_finder, but is quick for the many runs that are nothing like a finder.
inline std::optional<Finder> finder_at(const Runs& runs, int first, const FinderTable& table) {
  const float* widths = runs.from(first);
  const float excess = std::max(widths[1] + widths[2] - kFinderContrast * (widths[3] + widths[4]),
                                widths[3] + widths[2] - kFinderContrast * (widths[1] + widths[0]));
  return excess < 0 ? std::nullopt : match_finder(runs, first, table);
}

// A match of the runs from `from` to `to`, which are in the symbol's reading order.
Match piece_match(Symbology symbology, const Piece& piece, Cursor from, Cursor to, float modules,
                  const Clarity& clarity);

// "01" and a GTIN of the 13 digits of `number` and their check digit.
std::string gtin_element(std::int64_t number);

}  // namespace beltscan::databar
