#include "media/skim/coefficients.h"

#include <algorithm>
#include <bit>

#include "media/skim/entropy_data.h"
#include "media/skim/zigzag.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "media/skim/coefficients.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

// No vectors are used: each instruction set has its own shifts.
HWY_BEFORE_NAMESPACE();
namespace beltscan::HWY_NAMESPACE {

using Code = CoefficientReader::Code;
constexpr std::size_t kBlocks = CoefficientReader::kLanes;
constexpr std::uint32_t kEnded = 64;
constexpr std::uint32_t kSpare = 128;

struct Tables {
  // By a 1 and then the amplitude's bits.
  std::array<std::int16_t, 2048> amplitudes{};
  // As in libjpeg, a run past the block's end lands on its last coefficient.
  std::array<std::uint8_t, kSpare + 1> places{};
};

constexpr Tables kTables = [] {
  Tables tables;
  for (unsigned index = 2; index < tables.amplitudes.size(); ++index) {
    const auto top = static_cast<int>(std::bit_floor(index));
    const int bits = static_cast<int>(index) - top;
    tables.amplitudes[index] = static_cast<std::int16_t>(2 * bits < top ? bits - top + 1 : bits);
  }
  for (std::uint32_t index = 0; index < kSpare; ++index)
    tables.places[index] = static_cast<std::uint8_t>(kZigzag[std::min(index, 63U)]);
  tables.places[kSpare] = 64;
  return tables;
}();

template <std::size_t... kLane>
HWY_INLINE void read_lanes(const CoefficientReader& reader, const std::uint8_t* data,
                           std::array<std::uint32_t, kBlocks> positions, Coefficients* blocks,
                           std::index_sequence<kLane...> /*each*/) {
  std::array<std::uint32_t, kBlocks> next = {(kLane * 0 + 1)...};
  const auto take = [&](std::size_t lane, std::uint64_t bits) HWY_ATTR __attribute__((always_inline)) {
    const Code code = reader.look_up(bits);
    const std::uint32_t place = next[lane] + code.zeros;
    // All ones once the block has ended, where a branch would be mispredicted.
    const auto ended = static_cast<std::uint32_t>(static_cast<std::int32_t>(kEnded - 1 - next[lane]) >> 31);
    blocks[lane].values[kTables.places[std::min(place | ended, kSpare)]] =
        kTables.amplitudes[static_cast<std::uint16_t>((bits >> (64 - code.bits)) - code.base)];
    next[lane] = place + 1;
    positions[lane] += code.bits;
    return bits << code.bits;
  };
  while (std::min({next[kLane]...}) < kEnded)
    (take(kLane, take(kLane, bits_at(data, positions[kLane]))), ...);
}

void read_coefficients(const CoefficientReader& reader, const std::uint8_t* data,
                       std::array<std::uint32_t, kBlocks> positions,
                       std::array<Coefficients, kBlocks>& blocks) {
  const hwy::HWY_NAMESPACE::CappedTag<std::int16_t, 16> words;
  for (Coefficients& block : blocks) {
    for (std::size_t i = 0; i < 64; i += Lanes(words)) Store(Zero(words), words, &block.values[i]);
  }
  read_lanes(reader, data, positions, blocks.data(), std::make_index_sequence<kBlocks>());
}

}  // namespace beltscan::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace beltscan {

HWY_EXPORT(read_coefficients);

CoefficientReader::Code CoefficientReader::look_up_slowly(std::uint64_t bits) const {
  const HuffmanCode::Symbol symbol = huffman_.decode(bits);
  const int length = std::max<int>(symbol.length, 1);  // what is no code lies past a block's end
  const int size = symbol.value & 15;
  const int zeros = symbol.value >> 4;
  return {static_cast<std::uint8_t>(length + size),
          static_cast<std::uint8_t>(size == 0 && zeros != 15 ? 64 : zeros),
          static_cast<std::uint16_t>(((bits >> (64 - length)) - 1) << size)};
}

bool CoefficientReader::use(const HuffmanSpec& spec) {
  constexpr int kLargestSize = 10;
  if (std::any_of(spec.symbols.begin(), spec.symbols.end(),
                  [](int symbol) { return (symbol & 15) > kLargestSize; }))
    return false;
  if (spec == spec_) return true;
  spec_ = spec;
  huffman_ = HuffmanCode(spec);
  for (std::uint64_t index = 0; index < kHalf; ++index) {
    // The last few are reached, in look_up, only by the bits just below the second half's.
    const std::uint64_t first = std::min<std::uint64_t>(index, (0xFFFF - kHalf) >> (16 - kIndexBits))
                                << (64 - kIndexBits);
    const int length = huffman_.decode(first).length;
    codes_[index] = length > 0 && length <= kIndexBits ? look_up_slowly(first) : Code{};
    codes_[kHalf + index] = look_up_slowly((0x10000 - kHalf + index) << 48);
  }
  return true;
}

void CoefficientReader::read(const std::uint8_t* data, std::array<std::uint32_t, kLanes> positions,
                             std::array<Coefficients, kLanes>& blocks) const {
  HWY_DYNAMIC_DISPATCH(read_coefficients)(*this, data, positions, blocks);
}

}  // namespace beltscan
#endif
