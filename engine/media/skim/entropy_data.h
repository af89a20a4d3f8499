#pragma once

#include <cstring>
#include <vector>

#include "core/image.h"
#include "media/scratch.h"

namespace beltscan {

// The bits from `position` on, first bit highest. At least 57 of them are valid.
inline std::uint64_t bits_at(const std::uint8_t* data, std::size_t position) {
  std::uint64_t word = 0;
  std::memcpy(&word, data + position / 8, sizeof word);
  return __builtin_bswap64(word) << position % 8;
}

// A scan's Huffman codes as one run of bits: without stuffed zeros and restart markers.
class EntropyData {
 public:
  // Zeros after the data, which a reader may run into.
  static constexpr std::size_t kSlackBytes = 4096;

  // `scan` runs to the end of the file. Returns false unless its only markers are restart markers in order,
  // and then EOI.
  bool assign(Bytes scan);

  [[nodiscard]] const std::uint8_t* bytes() const { return bytes_.data(); }
  [[nodiscard]] std::uint32_t bits() const { return segments_.back(); }

  // The bit at which each restart interval begins, and then the end.
  [[nodiscard]] const std::vector<std::uint32_t>& segments() const { return segments_; }

  // The bytes of `scan` up to the end of EOI.
  [[nodiscard]] std::size_t consumed() const { return consumed_; }

 private:
  Scratch<std::uint8_t> bytes_;
  std::vector<std::uint32_t> segments_;
  std::size_t consumed_ = 0;
};

}  // namespace beltscan
