#include "media/skim/huffman_code.h"

#include <algorithm>

#include "core/numbers.h"

namespace beltscan {

HuffmanCode::HuffmanCode(const HuffmanSpec& spec) : spec_(spec) {
  std::size_t next = 0;
  auto* entry = quick_.begin();
  for (int length = 1; length <= kQuickBits; ++length) {
    for (int count = 0; count < spec.counts[length - 1]; ++count) {
      entry = std::fill_n(entry, 1 << (kQuickBits - length),
                          Symbol{static_cast<std::uint8_t>(length), spec.symbols[next++]});
    }
  }
  for (std::uint64_t from_top = 0; from_top < longest_.size(); ++from_top)
    longest_[from_top] = decode_long(~from_top << 48);
}

HuffmanCode::Symbol HuffmanCode::decode_long(std::uint64_t bits) const {
  std::uint64_t first_code = 0;
  std::size_t first_symbol = 0;
  for (int length = 1; length <= count_of(spec_.counts); ++length) {
    const std::uint64_t rank = (bits >> (64 - length)) - first_code;
    const std::size_t count = spec_.counts[length - 1];
    if (rank < count) return {static_cast<std::uint8_t>(length), spec_.symbols[first_symbol + rank]};
    first_code = 2 * (first_code + count);
    first_symbol += count;
  }
  return {};
}

}  // namespace beltscan
