#pragma once

#include <array>
#include <span>

#include "media/skim/huffman_code.h"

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

  // Returns false for a table with amplitudes that no picture of 8 bits has.
  bool use(const HuffmanSpec& spec);

  // There are up to kLanes `positions`, in bits. It reads up to `most_codes` codes from each, even past a
  // block's end, and leaves the DC coefficient zero.
  void read(const std::uint8_t* data, std::span<const std::uint32_t> positions, int most_codes,
            std::array<Coefficients, kLanes>& blocks) const {
    kernel_(*this, data, positions, most_codes, blocks);
  }

  // What a look-up gives. The fields are not packed, because a load costs less than a shift and a mask.
  struct alignas(8) Code {
    std::uint8_t bits = 0;      // its length with the amplitude; 0 if the table does not settle it
    std::uint8_t unused = 0;    // the bits of a 64-bit word that it leaves
    std::uint16_t advance = 0;  // how many coefficients it moves on, or kEnded
    std::uint32_t base = 0;     // its bits, less this, are an index into the amplitudes
  };
  static constexpr int kEnded = 128;

  // These tables are members, so that the register which finds the codes finds them too.
  struct Tables {
    // By a 1 and then the amplitude's bits.
    std::array<std::int16_t, 2048> amplitudes{};
    // Both by the coefficient after the one that was read. As in libjpeg, a run past the block's end lands on
    // its last coefficient. What follows the end goes to the spare place.
    std::array<std::uint8_t, 2 * kEnded + 1> places{};
    std::array<std::uint8_t, 2 * kEnded + 1> next{};
  };
  [[nodiscard]] const Tables& tables() const { return tables_; }

  [[nodiscard]] const Code& look_up(std::uint64_t bits) const {
    const auto sixteen = static_cast<std::int64_t>(bits >> 48);
    return codes_[std::max(sixteen >> (16 - kIndexBits), sixteen - (0x10000 - 2 * kHalf))];
  }
  [[nodiscard]] Code look_up_slowly(std::uint64_t bits) const;
  // Whether the table settles every code, as it does for the usual ones.
  [[nodiscard]] bool is_settled() const { return is_settled_; }

 private:
  static constexpr int kIndexBits = 10;
  static constexpr int kHalf = 1 << kIndexBits;

  static Tables make_tables();

  Tables tables_ = make_tables();
  // It is called so often that it is looked up only once for each frame.
  void (*kernel_)(const CoefficientReader&, const std::uint8_t*, std::span<const std::uint32_t>, int,
                  std::array<Coefficients, kLanes>&) = nullptr;
  bool is_settled_ = false;
  HuffmanSpec spec_;
  HuffmanCode huffman_{{}};
  // The first half is indexed by a code's first bits. Long codes are nearly all ones, so the second half is
  // indexed by the last of sixteen bits.
  std::array<Code, 2 << kIndexBits> codes_{};
};

}  // namespace beltscan
