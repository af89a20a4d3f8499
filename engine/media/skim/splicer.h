#pragma once

#include <span>

#include "media/image/jpeg_decompressor.h"
#include "media/skim/layout.h"

namespace beltscan {

// Has libjpeg make the pixels of some luma blocks. Blocks depend on each other only through their DC
// differences, so with those written anew, any set of them is a grey JPEG of its own.
class Splicer {
 public:
  struct Block {
    int dc;
    std::uint32_t ac_begin;  // bits in the entropy data
    std::uint32_t ac_end;
  };

  // A picture of the blocks in order, row by row, which lasts until the next call. Throws ImageError.
  GreyView decode(const JpegLayout& layout, const std::uint8_t* data, std::span<const Block> blocks);

 private:
  void write_header(const JpegLayout& layout, int columns, int rows);
  void write_scan(const std::uint8_t* data, std::span<const Block> blocks, std::size_t count);

  JpegDecompressor jpeg_;
  std::vector<std::uint8_t> bits_;
  std::vector<std::uint8_t> file_;
  GreyBuffer mosaic_;
};

}  // namespace beltscan
