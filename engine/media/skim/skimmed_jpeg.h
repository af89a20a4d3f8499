#pragma once

#include "media/image/page_info.h"
#include "media/skim/block_chooser.h"
#include "media/skim/block_decoder.h"
#include "media/skim/block_index.h"

namespace beltscan {

// A JPEG whose blocks are decompressed only when they are asked for. Its pixels are those of a whole decode.
class SkimmedJpeg : public BlockImage {
 public:
  // Shares its frame's memory with whole decodes.
  explicit SkimmedJpeg(GreyBuffer& frame) : frame_(&frame) {}

  // False for a file that must be decoded whole, or, if `only_if_it_pays`, had better be. `file` must outlive
  // the image. Throws ImageError if the image is too large.
  bool open(Bytes file, bool only_if_it_pays, PageInfo& page);

  [[nodiscard]] GreyView overview() const override { return overview_.view(); }

  const GreyView& make_stripes() override {
    chooser_.fetch_stripes(*this);
    return fetch();
  }
  const GreyView& make_lively() override {
    chooser_.fetch_lively(*this);
    return fetch();
  }
  [[nodiscard]] std::size_t lively_tiles() const override { return chooser_.lively_tiles(); }

  [[nodiscard]] std::array<LowFrequencies, kBatch> low_frequencies(
      const std::array<Place, kBatch>& places) const override;

 private:
  void make_blocks(std::span<const Place> places) override;
  [[nodiscard]] bool is_too_busy();
  bool read_means();
  void draw_overview();
  [[nodiscard]] BlockDecoder::Block block_at(Place place) const;

  GreyBuffer* frame_;
  JpegLayout layout_;
  EntropyData data_;
  SkipTables tables_;
  BlockIndex index_;
  BlockDecoder decoder_;
  BlockChooser chooser_;
  std::vector<std::int16_t> dc_;  // of the luma blocks, in the order of the scan
  GreyBuffer overview_;
  std::vector<BlockDecoder::Block> blocks_;
};

}  // namespace beltscan
