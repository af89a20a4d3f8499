#pragma once

#include "media/image/page_info.h"
#include "media/skim/block_decoder.h"
#include "media/skim/block_image.h"
#include "media/skim/block_index.h"

namespace beltscan {

// A JPEG whose blocks are decompressed only when they are asked for. Its pixels are those of a whole decode.
class SkimmedJpeg : public BlockImage {
 public:
  // Shares its frame's memory with whole decodes.
  explicit SkimmedJpeg(GreyBuffer& frame) : frame_(&frame) {}

  // Returns false for a file that must be decoded whole. With `only_if_it_pays`, it also returns false if
  // that would be quicker. `file` must outlive the image. Throws ImageError if the image is too large.
  bool open(Bytes file, bool only_if_it_pays, PageInfo& page);

  GreyView overview() override {
    return {overview_.view().pixels, (width() - 1) / kCellSize + 1, (height() - 1) / kCellSize + 1,
            overview_.width()};
  }

  void peek(std::span<const Cell> cells, std::span<CellPixels> pixels) override;

 private:
  void make_blocks(std::span<const Cell> cells) override;
  bool read_means();
  void draw_overview();
  [[nodiscard]] BlockDecoder::Block describe(Cell cell, std::uint8_t** rows, std::size_t column) const;

  GreyBuffer* frame_;
  JpegLayout layout_;
  EntropyData data_;
  SkipTables tables_;
  BlockIndex index_;
  BlockDecoder decoder_;
  std::vector<std::int16_t> dc_;  // those of the luma blocks, in the order of the scan
  GreyBuffer overview_;
  std::vector<std::uint8_t> scanned_means_;  // of a row of MCUs
  std::vector<std::uint8_t*> rows_;          // of the frame
  std::vector<BlockDecoder::Block> blocks_;
};

}  // namespace beltscan
