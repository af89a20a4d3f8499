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
constexpr std::size_t kEnded = CoefficientReader::kEnded;

template <bool kIsSettled, std::size_t... kLane>
HWY_INLINE void read_lanes(const CoefficientReader& reader, const std::uint8_t* data,
                           std::span<const std::uint32_t> starts, int most_codes, Coefficients* blocks,
                           std::index_sequence<kLane...> /*each*/) {
  std::array next = {(kLane * 0 + 1)...};
  std::array positions = {std::size_t{starts[std::min(kLane, starts.size() - 1)]}...};
  const CoefficientReader::Tables& tables = reader.tables();
  Code spare;
  const auto take = [&](std::size_t lane, std::uint64_t bits) HWY_ATTR __attribute__((always_inline)) {
    const Code* known = &reader.look_up(bits);
    if (!kIsSettled && HWY_UNLIKELY(known->bits == 0)) known = &(spare = reader.look_up_slowly(bits));
    const Code& code = *known;
    const unsigned length = code.bits;
    const std::size_t after = next[lane] + code.advance;
    next[lane] = tables.next[after];
    blocks[lane].values[tables.places[after]] =
        tables.amplitudes[static_cast<std::uint32_t>(bits >> code.unused) - code.base];
    positions[lane] += length;
    return bits << length;
  };
  for (; most_codes > 0 && (next[kLane] & ...) != kEnded; most_codes -= 2) {
    const std::array bits = {take(kLane, bits_at(data, positions[kLane]))...};
    (take(kLane, bits[kLane]), ...);
  }
}

void read_coefficients(const CoefficientReader& reader, const std::uint8_t* data,
                       std::span<const std::uint32_t> starts, int most_codes,
                       std::array<Coefficients, kBlocks>& blocks) {
  const hwy::HWY_NAMESPACE::CappedTag<std::int16_t, 16> words;
  for (Coefficients& block : blocks) {
    for (std::size_t i = 0; i < 64; i += Lanes(words)) Store(Zero(words), words, &block.values[i]);
  }
  const auto read = [&](auto each) HWY_ATTR __attribute__((always_inline)) {
    reader.is_settled() ? read_lanes<true>(reader, data, starts, most_codes, blocks.data(), each)
                        : read_lanes<false>(reader, data, starts, most_codes, blocks.data(), each);
  };
  starts.size() > kBlocks / 2 ? read(std::make_index_sequence<kBlocks>())
                              : read(std::make_index_sequence<kBlocks / 2>());
}

}  // namespace beltscan::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace beltscan {

HWY_EXPORT(read_coefficients);

CoefficientReader::Tables CoefficientReader::make_tables() {
  Tables tables;
  for (unsigned index = 2; index < tables.amplitudes.size(); ++index) {
    const auto top = static_cast<int>(std::bit_floor(index));
    const int bits = static_cast<int>(index) - top;
    tables.amplitudes[index] = static_cast<std::int16_t>(2 * bits < top ? bits - top + 1 : bits);
  }
  for (std::size_t index = 1; index < tables.places.size(); ++index) {
    tables.places[index] =
        static_cast<std::uint8_t>(index > kEnded ? 64 : kZigzag[std::min<std::size_t>(index - 1, 63)]);
    tables.next[index] = static_cast<std::uint8_t>(index < 64 ? index : kEnded);
  }
  return tables;
}

CoefficientReader::Code CoefficientReader::look_up_slowly(std::uint64_t bits) const {
  const HuffmanCode::Symbol symbol = huffman_.decode(bits);
  const int length = std::max<int>(symbol.length, 1);  // what is no code lies past a block's end
  const int size = symbol.value & 15;
  return {static_cast<std::uint8_t>(length + size), static_cast<std::uint8_t>(64 - length - size),
          static_cast<std::uint16_t>(symbol.ends_block() ? kEnded : symbol.coefficients()),
          static_cast<std::uint32_t>(((bits >> (64 - length)) - 1) << size)};
}

bool CoefficientReader::use(const HuffmanSpec& spec) {
  constexpr int kLargestSize = 10;
  if (std::any_of(spec.symbols.begin(), spec.symbols.end(),
                  [](int symbol) { return (symbol & 15) > kLargestSize; }))
    return false;
  kernel_ = &HWY_DYNAMIC_DISPATCH(read_coefficients);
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
  is_settled_ = std::ranges::none_of(codes_, [](const Code& code) { return code.bits == 0; });
  return true;
}

}  // namespace beltscan
#endif
