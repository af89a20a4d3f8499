#include "media/skim/block_decoder.h"

#include <jpegint.h>

#include <numeric>

namespace beltscan {
namespace {

constexpr std::size_t kChunk = 256;  // blocks that are sorted together; their pixels stay in the cache
constexpr std::size_t kLanes = CoefficientReader::kLanes;

// Blocks that are read in step take as long as the longest of them, so like go with like.
void order_by_length(std::span<const BlockDecoder::Block> blocks, std::array<std::uint8_t, kChunk>& order) {
  constexpr std::uint32_t kBins = 32;
  const auto bin_of = [](const BlockDecoder::Block& block) {
    return std::min(block.ac_bits / 16, kBins - 1);
  };
  std::array<std::uint16_t, kBins> starts{};
  for (const BlockDecoder::Block& block : blocks) ++starts[bin_of(block)];
  std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), std::uint16_t{0});
  for (std::size_t index = 0; index < blocks.size(); ++index)
    order[starts[bin_of(blocks[index])]++] = static_cast<std::uint8_t>(index);
}

}  // namespace

bool BlockDecoder::start(Bytes file, const JpegLayout& layout) {
  if (!reader_.use(layout.components[0].ac)) return false;
  if (quantisers_ == layout.luma_quantisers) return true;
  quantisers_.reset();
  jpeg_abort_decompress(&jpeg_.info);
  if (!jpeg_.read_header(file)) return false;
  jpeg_.info.out_color_space = JCS_GRAYSCALE;
  if (!jpeg_.guarded([&] { jpeg_start_decompress(&jpeg_.info); })) return false;
  quantisers_ = layout.luma_quantisers;
  return true;
}

void BlockDecoder::decode(const std::uint8_t* data, std::span<const Block> blocks, std::ptrdiff_t stride) {
  const inverse_DCT_method_ptr inverse_dct = jpeg_.info.idct->inverse_DCT[0];
  std::array<std::uint8_t, kChunk> order;
  // A load of many coefficients stalls on their recent stores, so each batch waits while the next is read.
  std::array<std::array<Coefficients, kLanes>, 2> batches;
  for (std::size_t start = 0; start < blocks.size(); start += kChunk) {
    const auto chunk = blocks.subspan(start, std::min(kChunk, blocks.size() - start));
    order_by_length(chunk, order);
    const auto block_at = [&](std::size_t rank) -> const Block& {
      return chunk[order[std::min(rank, chunk.size() - 1)]];
    };
    for (std::size_t first = 0; first < chunk.size() + kLanes; first += kLanes) {
      auto& batch = batches[first / kLanes % 2];
      if (first < chunk.size()) {
        std::array<std::uint32_t, kLanes> positions{};
        for (std::size_t lane = 0; lane < kLanes; ++lane) positions[lane] = block_at(first + lane).ac_begin;
        reader_.read(data, positions, batch);
        for (std::size_t lane = 0; lane < kLanes; ++lane) batch[lane].values[0] = block_at(first + lane).dc;
      }
      for (std::size_t rank = std::max(first, kLanes) - kLanes; rank < std::min(first, chunk.size());
           ++rank) {
        std::array<JSAMPROW, DCTSIZE> rows;
        for (int row = 0; row < DCTSIZE; ++row) rows[row] = block_at(rank).top_left + row * stride;
        inverse_dct(&jpeg_.info, jpeg_.info.comp_info,
                    batches[rank / kLanes % 2][rank % kLanes].values.data(), rows.data(), 0);
      }
    }
  }
}

}  // namespace beltscan
