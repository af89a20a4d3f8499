#pragma once

#include <array>
#include <span>

#include "media/skim/skip_tables.h"

namespace beltscan {

// A block's 64 quantised coefficients, row by row, and a spare place.
struct alignas(32) Coefficients {
  std::array<std::int16_t, 80> values;
};

// Reads the AC coefficients of blocks whose places in the scan are known. A decoder that takes one block at a
// time waits for each code and mispredicts each block's end; this takes several in step, without branches.
class CoefficientReader {
 public:
  static constexpr std::size_t kLanes = 4;

  // False for a table with amplitudes that no picture of 8 bits has.
  bool use(const HuffmanSpec& spec);

  // `positions` are in bits. It reads up to `most_codes` from each, also past a block's end, and leaves the
  // DC zero.
  void read(const std::uint8_t* data, const std::array<std::uint32_t, kLanes>& positions, int most_codes,
            std::array<Coefficients, kLanes>& blocks) const;

  // Its fields are apart, as a load costs less than a shift and a mask.
  struct alignas(8) Code {
    std::uint8_t bits = 0;      // with its amplitude's; 0 where the table does not settle it
    std::uint8_t unused = 0;    // of 64
    std::uint16_t advance = 0;  // coefficients, or kEnded
    std::uint32_t base = 0;     // its bits less this index the amplitudes
  };
  static constexpr int kEnded = 128;

  [[nodiscard]] const Code& look_up(std::uint64_t bits) const {
    const auto sixteen = static_cast<std::int64_t>(bits >> 48);
    return codes_[std::max(static_cast<std::int64_t>(bits >> (64 - kIndexBits)),
                           sixteen - (0x10000 - 2 * kHalf))];
  }
  [[nodiscard]] Code look_up_slowly(std::uint64_t bits) const;
  // Whether the table settles every code, as it does for the usual ones.
  [[nodiscard]] bool is_settled() const { return is_settled_; }

 private:
  static constexpr int kIndexBits = 10;
  static constexpr int kHalf = 1 << kIndexBits;

  bool is_settled_ = false;
  HuffmanSpec spec_;
  HuffmanCode huffman_{{}};
  // By the first bits, and then, as long codes are nearly all ones, by the last of sixteen.
  std::array<Code, 2 << kIndexBits> codes_{};
};

}  // namespace beltscan
