#pragma once

#include <vector>

#include "media/image/jpeg_decompressor.h"
#include "media/skim/coefficients.h"

namespace beltscan {

// Makes the pixels of chosen luma blocks. The inverse DCT is libjpeg's own, so they are those of a whole
// decode.
class BlockDecoder {
 public:
  struct Block {
    std::uint32_t begin;  // bits in the entropy data
    std::uint32_t bits;   // about
    std::int16_t dc;
    std::uint32_t column;  // of its left pixels
    std::uint8_t** rows;   // its eight
  };

  // False if the blocks of this file cannot be made one by one.
  bool start(Bytes file, const JpegLayout& layout);

  // With fewer than 64 codes, a block may lack its finest detail.
  void decode(const std::uint8_t* data, const HuffmanCode& dc_code, std::span<const Block> blocks,
              int most_codes);

 private:
  CoefficientReader reader_;
  JpegDecompressor jpeg_;
  std::optional<std::array<std::uint16_t, 64>> quantisers_;  // that jpeg_ is set up for
};

}  // namespace beltscan
