#pragma once

#include <array>
#include <cstdint>

#include "media/skim/layout.h"

namespace beltscan {

// Decodes one Huffman code.
class HuffmanCode {
 public:
  struct Symbol {
    std::uint8_t length = 0;  // 0 where the bits are no code
    std::uint8_t value = 0;

    // Its length with that of the amplitude which follows it.
    [[nodiscard]] std::uint32_t bits() const { return length + (value & 15U); }
    // These two are for AC codes. The coefficients are a run of zeros and the one after it.
    [[nodiscard]] bool ends_block() const { return (value & 15) == 0 && value >> 4 != 15; }
    [[nodiscard]] std::uint32_t coefficients() const { return (value >> 4) + 1U; }
  };

  explicit HuffmanCode(const HuffmanSpec& spec);

  [[nodiscard]] Symbol decode(std::uint64_t bits) const {
    const Symbol quick = quick_[bits >> (64 - kQuickBits)];
    if (quick.length != 0) return quick;
    const std::size_t from_top = ~bits >> 48;
    return from_top < longest_.size() ? longest_[from_top] : decode_long(bits);
  }

 private:
  static constexpr int kQuickBits = 12;

  [[nodiscard]] Symbol decode_long(std::uint64_t bits) const;

  HuffmanSpec spec_;
  std::array<Symbol, 1 << kQuickBits> quick_{};
  std::array<Symbol, 256> longest_{};  // for the highest 16-bit values, as long codes are nearly all ones
};

// The signed number of `size` bits that `bits` begins with.
inline int read_amplitude(std::uint64_t bits, int size) {
  const auto magnitude = static_cast<int>(bits >> 1 >> (63 - size));
  const auto if_negative = static_cast<int>(static_cast<std::int64_t>(~bits) >> 63);
  return magnitude - (((1 << size) - 1) & if_negative);
}

// A block's DC difference, and the bits that it takes.
struct DcDifference {
  int value;
  std::uint32_t bits;
};

inline DcDifference read_dc(const HuffmanCode& code, std::uint64_t bits) {
  const HuffmanCode::Symbol symbol = code.decode(bits);
  return {read_amplitude(bits << symbol.length, symbol.value),
          static_cast<std::uint32_t>(symbol.length + symbol.value)};
}

}  // namespace beltscan
