#include "media/skim/block_decoder.h"

#include <jpegint.h>

#include <numeric>

#include "media/skim/entropy_data.h"

namespace beltscan {
namespace {

constexpr std::size_t kChunk = 256;  // blocks that are sorted together; their pixels stay in the cache
constexpr std::size_t kBlocksInStep = CoefficientReader::kLanes;

// Blocks that are read in step take as long as the longest of them, so blocks of similar length go together.
void order_by_length(std::span<const BlockDecoder::Block> blocks, std::array<std::uint8_t, kChunk>& order) {
  if (blocks.size() <= kBlocksInStep) return std::iota(order.begin(), order.begin() + kBlocksInStep, 0);
  constexpr std::uint32_t kBins = 32;
  const auto bin_of = [](const BlockDecoder::Block& block) { return std::min(block.bits / 16, kBins - 1); };
  std::array<std::uint16_t, kBins> starts{};
  for (const BlockDecoder::Block& block : blocks) ++starts[bin_of(block)];
  std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), std::uint16_t{0});
  for (std::size_t index = 0; index < blocks.size(); ++index)
    order[starts[bin_of(blocks[index])]++] = static_cast<std::uint8_t>(index);
}

// A whole block goes into the frame, whose rows are seldom in the cache. Stores that miss it would hold up
// those of the next blocks.
void prefetch_pixels(const BlockDecoder::Block& block) {
  for (const std::uint8_t* row : std::span(block.rows, DCTSIZE)) __builtin_prefetch(row + block.column, 1);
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

void BlockDecoder::decode(const std::uint8_t* data, const HuffmanCode& dc_code, std::span<const Block> blocks,
                          int most_codes) {
  const inverse_DCT_method_ptr inverse_dct = jpeg_.info.idct->inverse_DCT[0];
  std::array<std::uint8_t, kChunk> order;
  // A load of many coefficients stalls on their recent stores, so each batch waits while the next is read.
  std::array<std::array<Coefficients, kBlocksInStep>, 2> batches;
  std::array<std::array<const Block*, kBlocksInStep>, 2> targets;
  std::size_t turn = 0;
  std::size_t waiting = 0;
  const auto finish_other = [&] {
    turn ^= 1;
    for (std::size_t lane = 0; lane < waiting; ++lane)
      inverse_dct(&jpeg_.info, jpeg_.info.comp_info, batches[turn][lane].values.data(),
                  targets[turn][lane]->rows, targets[turn][lane]->column);
  };
  for (std::size_t start = 0; start < blocks.size(); start += kChunk) {
    const auto chunk = blocks.subspan(start, std::min(kChunk, blocks.size() - start));
    order_by_length(chunk, order);
    for (std::size_t first = 0; first < chunk.size(); first += kBlocksInStep) {
      const std::size_t count = std::min(kBlocksInStep, chunk.size() - first);
      std::array<std::uint32_t, kBlocksInStep> positions;
      for (std::size_t lane = 0; lane < count; ++lane) {
        const Block& block = chunk[order[first + lane]];
        positions[lane] = block.begin + dc_code.decode(bits_at(data, block.begin)).bits();
        targets[turn][lane] = &block;
        if (most_codes >= DCTSIZE2) prefetch_pixels(block);
      }
      reader_.read(data, std::span(positions).first(count), most_codes, batches[turn]);
      for (std::size_t lane = 0; lane < count; ++lane)
        batches[turn][lane].values[0] = targets[turn][lane]->dc;
      finish_other();
      waiting = count;
    }
  }
  finish_other();
}

}  // namespace beltscan
