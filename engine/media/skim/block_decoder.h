#pragma once

#include <vector>

#include "media/image/jpeg_decompressor.h"
#include "media/skim/coefficients.h"

namespace beltscan {

// Decompresses chosen luma blocks. The inverse DCT is libjpeg's own, so the pixels are those of a whole
// decode.
class BlockDecoder {
 public:
  struct Block {
    std::uint32_t begin;  // its first bit in the entropy data
    std::uint32_t bits;   // its rough length
    std::int16_t dc;
    std::uint32_t column;  // the column of its left pixels
    std::uint8_t** rows;   // its eight rows
  };

  // Returns false if the blocks of this file cannot be decompressed one by one.
  bool start(Bytes file, const JpegLayout& layout);

  // With fewer than 64 codes, a block may lack its finest detail.
  void decode(const std::uint8_t* data, const HuffmanCode& dc_code, std::span<const Block> blocks,
              int most_codes);

 private:
  CoefficientReader reader_;
  JpegDecompressor jpeg_;
  std::optional<std::array<std::uint16_t, 64>> quantisers_;  // those that jpeg_ is set up for
};

}  // namespace beltscan
