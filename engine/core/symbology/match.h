#pragma once

#include <array>
#include <numeric>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "beltscan/options.h"
#include "core/numbers.h"

namespace beltscan {

// The two widths of a narrow/wide code, and its bar growth, as the runs from `first` on show them.
struct TwoWidths {
  int first = -1;
  float narrow = 0;  // 0 where the runs are not of two widths
  float wide = 0;
  float ink = 0;
};

// The widths of a row's runs in any one unit. Even runs are light, and so are the first and the last.
struct Runs {
  std::span<const float> widths;
  bool starts_at_frame_edge = false;
  bool ends_at_frame_edge = false;
  // A cache, since every narrow/wide matcher in turn asks about the same place.
  mutable TwoWidths last_learnt{};

  [[nodiscard]] int size() const { return count_of(widths); }
  [[nodiscard]] float operator[](int index) const { return widths[index]; }
  [[nodiscard]] const float* from(int index) const { return widths.data() + index; }
  [[nodiscard]] float sum(int first, int count) const {
    return std::accumulate(from(first), from(first + count), 0.F);
  }

  // Whether `count` runs from `first` on, and a light one after them, are there.
  [[nodiscard]] bool has(int first, int count) const { return first + count < size(); }

  [[nodiscard]] bool is_quiet(int index, float needed) const { return widths[index] >= needed; }

  // Also accepts the frame's edge as a quiet zone. That is safe only in symbologies that cannot be cut short
  // into a valid symbol.
  [[nodiscard]] bool is_quiet_or_edge(int index, float needed) const {
    return is_quiet(index, needed) || (index == 0 && starts_at_frame_edge) ||
           (index + 1 == size() && ends_at_frame_edge);
  }
};

// A DataBar finder pattern with the characters on its sides. A stacked symbol is put together from these.
struct Piece {
  static constexpr int kAbsent = -1;

  int slot = 0;  // a symbol has at most one piece in each slot
  int finder = 0;
  std::array<int, 2> values{};
  std::array<int, 2> checksums{};

  bool operator==(const Piece&) const = default;
};

// The share of wrong readings that a check lets through, by what is wrong with them. The default is no check.
struct CheckStrength {
  float one_wrong = 1;   // one character is wrong
  float more_wrong = 1;  // several characters are wrong
  float part = 1;        // the reading is a part of a longer symbol

  // A check with this many values.
  static constexpr CheckStrength modulo(float values) { return {1 / values, 1 / values, 1 / values}; }
  // A check with this many values that also catches every single wrong character.
  static constexpr CheckStrength catching_any_one(float values) { return {0, 1 / values, 1 / values}; }
};

// How clear the characters of a match are. A margin is 1 where the widths are exact, and 0 half way to those
// of another character.
struct Clarity {
  Clarity() = default;
  Clarity(std::initializer_list<float> margins) {
    for (const float margin : margins) add(margin);
  }

  void add(float margin) {
    second = std::min(second, std::max(least, margin));
    least = std::min(least, margin);
    sum += margin;
    ++count;
  }

  void add(const Clarity& other) {
    second = std::min({second, other.second, std::max(least, other.least)});
    least = std::min(least, other.least);
    sum += other.sum;
    count += other.count;
  }

  [[nodiscard]] float usual() const { return count > 0 ? sum / static_cast<float>(count) : 1; }

  float least = 1;
  float second = 1;
  float sum = 0;
  int count = 0;
  // In a narrow/wide code, this is how far the worst element is from its ideal width, as a multiple of the
  // usual distance. Paint can turn one character into another, but seldom leaves the edge exactly in its
  // place.
  float odd_width = 0;
  float odd_lone_width = 0;  // the same, among the elements that can change a character by themselves
};

// What a matcher made of some runs. It knows their widths, and nothing of where they lie in the frame.
struct Match {
  Symbology symbology = Symbology::kCode128;
  std::string data;  // as a scanner sends it, in Latin-1
  std::string_view aim_id;
  int first = 0;  // the first and the last run that it covers
  int last = 0;
  float modules = 0;  // its length
  Clarity clarity{};
  bool reversed = false;  // it reads from `last` to `first`
  std::string addon{};
  bool message_append = false;
  bool reader_init = false;
  std::optional<Piece> piece{};
  bool may_be_a_row = false;  // it begins as each row of a Codablock F does
  CheckStrength check{};      // what its check is worth under the options
  bool check_holds = true;    // if false, the match only tells why a symbol is not read

  [[nodiscard]] bool is_gs1() const { return aim_id == "]C1" || aim_id == "]e0"; }
  [[nodiscard]] bool says_the_same_as(const Match& other) const {
    return symbology == other.symbology && data == other.data && piece == other.piece &&
           message_append == other.message_append && reader_init == other.reader_init;
  }
};

// Reads the symbol whose first bar is run `first`.
using Matcher = std::optional<Match>(const Runs& runs, int first, const DecodeOptions& options);

}  // namespace beltscan
