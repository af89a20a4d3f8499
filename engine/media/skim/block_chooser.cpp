#include "media/skim/block_chooser.h"

#include <array>
#include <numeric>

#include "core/numbers.h"
#include "media/skim/block_tensor.h"

namespace beltscan {
namespace {

constexpr int kBlock = BlockImage::kBlockSize;
constexpr int kBlocksPerTile = kTileSize / kBlock;

// Thresholds of activity. Bars make about 0.8 of the frame's white, or half that with modules of one pixel;
// belt ribs make 0.2; noise and cardboard make the frame's usual activity.
constexpr float kOfWhite = 0.27F;
constexpr float kOfUsual = 2.2F;
constexpr int kLeastActivity = 6;
// A label in a shadow is as faint as ribs are. It counts where little else around it is.
constexpr int kFaintActivity = 22;
constexpr int kSquare = 8;             // tiles
constexpr int kFaintReach = 1;         // squares
constexpr int kMaxFaintTiles = 170;    // of the 576 around
constexpr float kWhiteShare = 0.002F;  // of the tiles are brighter than the frame's white

// Grey levels. In a darker frame, noise hides the direction of a single block.
constexpr int kDimWhite = 100;
constexpr float kProbeCoherence = 0.6F;
// One block often sees no more than one stroke of a letter, so a group must be large or clean.
constexpr int kManyTiles = 9;
constexpr int kFewTiles = 6;
constexpr float kCleanCoherence = 0.9F;
constexpr float kLineOfText = 40;  // pixels

// Pixels around a group: for the quiet zones at its ends, and for the tiles that its bars only reach into.
constexpr float kQuietRoom = 44;
constexpr float kEdgeRoom = 6;

// The value that `count` entries of a histogram lie below.
template <std::size_t kSize>
int value_above(const std::array<int, kSize>& histogram, int count) {
  int value = 0;
  while (value + 1 < count_of(histogram) && (count -= histogram[value]) > 0) ++value;
  return value;
}

}  // namespace

BlockChooser::Levels BlockChooser::measure_activity(const GreyView& means) {
  activity_.resize(static_cast<std::size_t>(columns_) * rows_);
  std::vector<std::uint16_t> steps(static_cast<std::size_t>(columns_) * kBlocksPerTile);
  std::array<int, 256> brightness{};
  std::array<int, 256> activities{};
  int counted = 0;
  for (int row = 0; row < rows_; ++row) {
    const std::uint8_t* upper = means.row(kBlocksPerTile * row);
    const std::uint8_t* lower = means.row(kBlocksPerTile * row + 1);
    const std::uint8_t* below = means.row(std::min(kBlocksPerTile * row + 2, means.height - 1));
    const int count = count_of(steps) - 1;
    for (int x = 0; x < count; ++x) {
      steps[x] =
          static_cast<std::uint16_t>(std::abs(upper[x] - upper[x + 1]) + std::abs(lower[x] - lower[x + 1]) +
                                     std::abs(upper[x] - lower[x]) + std::abs(lower[x] - below[x]));
    }
    steps[count] = steps[count - 1];
    std::uint16_t* activity = &activity_[static_cast<std::size_t>(row) * columns_];
    for (std::ptrdiff_t column = 0; column < columns_; ++column)
      activity[column] = steps[2 * column] + steps[2 * column + 1];
    for (std::ptrdiff_t column = row % 4; column < columns_; column += 4, ++counted) {
      ++brightness[upper[2 * column]];
      ++activities[std::min<int>(activity[column], 255)];
    }
  }
  return {value_above(brightness, counted - nearest(kWhiteShare * static_cast<float>(counted))),
          value_above(activities, counted / 4)};
}

void BlockChooser::find_lively(Levels levels) {
  // A frame that is all label has no quiet usual activity to go by.
  const int noise =
      std::max(kLeastActivity,
               std::min(nearest(kOfUsual * static_cast<float>(levels.usual_activity)), kFaintActivity));
  const int strong = std::max(noise, nearest(kOfWhite * static_cast<float>(levels.white)));
  // Faint tiles are counted in squares, and a square's faint ones count where few lie in the squares around
  // it.
  const int pitch = columns_ / kSquare + 1 + 2 * kFaintReach;
  faint_counts_.assign(static_cast<std::size_t>(pitch) * (rows_ / kSquare + 1 + 2 * kFaintReach), 0);
  const auto square_of = [&](int column, int row) {
    return (row / kSquare + kFaintReach) * pitch + column / kSquare + kFaintReach;
  };
  const int least = std::min(strong, kFaintActivity);
  lively_.resize(activity_.size() + 1);
  std::size_t count = 0;
  for (int row = 0; row < rows_; ++row) {
    const std::uint16_t* activity = &activity_[static_cast<std::size_t>(row) * columns_];
    for (int column = 0; column < columns_; ++column) {
      lively_[count] = {column, row};
      count += activity[column] >= least ? 1 : 0;
    }
  }
  lively_.resize(count);
  if (least == strong) return;
  for (const auto [column, row] : lively_) ++faint_counts_[square_of(column, row)];
  std::vector<int> around(faint_counts_.size(), -1);
  std::erase_if(lively_, [&](BlockImage::Place tile) {
    if (activity_[tile.row * columns_ + tile.column] >= strong) return false;
    const int square = square_of(tile.column, tile.row);
    for (int row = around[square] < 0 ? -kFaintReach : kFaintReach + 1; row <= kFaintReach; ++row) {
      const int* first = &faint_counts_[square + row * pitch - kFaintReach];
      around[square] = std::accumulate(first, first + 2 * kFaintReach + 1, std::max(around[square], 0));
    }
    return around[square] > kMaxFaintTiles;
  });
}

void BlockChooser::request_around(BlockImage& image, BlockImage::Place tile) const {
  for (int row = std::max(0, tile.row - 1) * kBlocksPerTile;
       row < std::min(rows_, tile.row + 2) * kBlocksPerTile; ++row) {
    for (int column = std::max(0, tile.column - 1) * kBlocksPerTile;
         column < std::min(columns_, tile.column + 2) * kBlocksPerTile; ++column) {
      image.request({column, row});
    }
  }
}

void BlockChooser::fetch_lively(BlockImage& image) const {
  for (const BlockImage::Place tile : lively_) request_around(image, tile);
  image.fetch();
}

void BlockChooser::fetch_stripes(BlockImage& image) {
  columns_ = image.width() / kTileSize;
  rows_ = image.height() / kTileSize;
  const Levels levels = measure_activity(image.overview());
  find_lively(levels);
  if (levels.white < kDimWhite) return fetch_lively(image);

  tiles_.reset({nullptr, image.width(), image.height(), 0}, 0, kProbeCoherence);
  for (std::size_t first = 0; first < lively_.size(); first += BlockImage::kBatch) {
    const auto batch =
        std::span(lively_).subspan(first, std::min(BlockImage::kBatch, lively_.size() - first));
    std::array<BlockImage::Place, BlockImage::kBatch> probes{};
    for (std::size_t i = 0; i < batch.size(); ++i)
      probes[i] = {batch[i].column * kBlocksPerTile, batch[i].row * kBlocksPerTile};
    const auto coefficients = image.low_frequencies(probes);
    for (std::size_t i = 0; i < batch.size(); ++i)
      tiles_.add(batch[i].row, batch[i].column, block_tensor(coefficients[i]), kGradientsPerBlock);
  }
  regions_.clear();
  tiles_.collect_regions(regions_);
  for (const Region& region : regions_) {
    const bool clean = region.coherence >= kCleanCoherence;
    if (region.tiles < (clean ? kFewTiles : kManyTiles) || (!clean && region.rise.size() < kLineOfText))
      continue;
    image.request(region.axes.box(region.span.widened(kQuietRoom), region.rise), kEdgeRoom);
  }
  image.fetch();
}

}  // namespace beltscan
