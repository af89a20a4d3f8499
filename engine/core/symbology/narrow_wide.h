#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "core/symbology/match.h"

namespace beltscan {

// A pattern such as "nnwwn" as bits, wide being 1 and the first element highest.
constexpr int wide_bits(std::string_view pattern) {
  int bits = 0;
  for (const char element : pattern) bits = 2 * bits + static_cast<int>(element == 'w');
  return bits;
}

// The value of each pattern of `kElements` narrow and wide elements.
template <int kElements>
class NarrowWideTable {
 public:
  template <std::size_t kCount>
  consteval explicit NarrowWideTable(const std::array<std::string_view, kCount>& patterns) {
    values_.fill(-1);
    for (std::size_t value = 0; value < kCount; ++value)
      values_[wide_bits(patterns[value])] = static_cast<std::int16_t>(value);
  }

  // The character's value. It is negative if `bits` is negative or is no character.
  [[nodiscard]] int operator[](int bits) const { return bits < 0 ? -1 : values_[bits]; }

 private:
  std::array<std::int16_t, std::size_t{1} << kElements> values_{};
};

// The matcher for narrow/wide codes. It learns the two widths and the bar growth from a symbol's first
// elements, and follows them along the symbol.
class NarrowWideReader {
 public:
  static constexpr int kUnreadable = -1;

  NarrowWideReader(const Runs& runs, int first);

  // Reads the next `count` elements, and returns them in the form of wide_bits.
  int read(int count);
  bool expect(std::string_view pattern) {
    return peek(count_of(pattern)) == wide_bits(pattern) && read(count_of(pattern)) != kUnreadable;
  }

  // Says what they would be read as, at a small part of the cost. Most tries end at their start character.
  [[nodiscard]] int peek(int count) const;

  // Reads a character that has a fixed number of wide bars and of wide spaces, so that it takes two wrong
  // elements to make another. Its elements need only be clearly narrow or wide against each other, and need
  // not be near an ideal width.
  int read_character(int count);

  // Notes that the last character is an exception to that: thinner bars alone could have made it from
  // another.
  void distrust_last() { distrusted_deviation_ = std::max(distrusted_deviation_, last_deviation_); }

  // Passes one element that is in this range of narrow widths: a gap, or a bar of a third width.
  bool skip(float min_narrows, float max_narrows);

  // Whether the symbol has a full quiet zone before it, and whether one follows the next `count` elements.
  [[nodiscard]] bool begins_quietly() const;
  [[nodiscard]] bool ends_after(int count) const;
  [[nodiscard]] bool begins_at_frame_edge() const;
  [[nodiscard]] bool ends_at_frame_edge_after(int count) const;

  // These accept a shorter quiet zone, or the frame's edge. They are for a symbology whose start and stop
  // cannot occur inside a symbol.
  [[nodiscard]] bool begins_apart() const;
  [[nodiscard]] bool ends_apart() const;

  // A match of all that was read.
  [[nodiscard]] Match match(Symbology symbology, std::string data, std::string_view aim_id,
                            bool check_holds) const;

 private:
  void calibrate();
  void adapt(int bits, int count);
  [[nodiscard]] float corrected(int index) const { return (*runs_)[index] - (index % 2 == 1 ? ink_ : -ink_); }
  [[nodiscard]] float quiet_zone() const;

  const Runs* runs_;
  int first_;
  int next_;
  float narrow_ = 0;  // 0 where the elements are not of two widths
  float wide_ = 0;
  float ink_ = 0;
  Clarity clarity_;
  float modules_ = 0;
  float worst_deviation_ = 0;
  float last_deviation_ = 0;  // the worst in the last character
  float distrusted_deviation_ = 0;
  float deviations_ = 0;
  bool counts_wides_ = false;
};

}  // namespace beltscan
