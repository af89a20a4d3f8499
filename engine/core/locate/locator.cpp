#include "core/locate/locator.h"

#include <algorithm>
#include <utility>

namespace beltscan {
namespace {

// Most text stays under the first.
constexpr float kMinCoherence = 0.55F;
constexpr float kMinLowBarCoherence = 0.25F;
constexpr std::size_t kLittlePrint = 1500;  // tiles: a shipping label with modules of 1.7 pixels
constexpr int kOverviewLevel = 3;           // one pixel a block
constexpr std::uint8_t kUnknownGrey = 128;

// A frame too thin for two rows of tiles can only hold a symbol that lies along it.
Region whole_of_thin_frame(const GreyView& frame) {
  const Point half = Point{static_cast<float>(frame.width), static_cast<float>(frame.height)} * 0.5F;
  const Point along = frame.width >= frame.height ? Point{1, 0} : Point{0, 1};
  const Interval span = Interval{}.widened(std::max(half.x, half.y));
  return {.axes = {half, along, turned(along)},
          .span = span,
          .rise = Interval{}.widened(std::min(half.x, half.y)),
          .core = span,
          .coherence = 1};
}

}  // namespace

void Locator::find_known_tiles(int level, const PartialImage* blocks) {
  const int columns = pictures_[level].width / kTileSize;
  const int rows = pictures_[level].height / kTileSize;
  std::vector<Run>& runs = known_[level];
  runs.clear();
  const int side = (kTileSize << level) / PartialImage::kOverviewScale;
  const auto is_known = [&](int column, int row) {
    for (int block = 0; block < side * side; ++block) {
      if (!blocks->has(column * side + block % side, row * side + block / side)) return false;
    }
    return true;
  };
  for (int row = 0; row < rows; ++row) {
    if (blocks == nullptr || level >= kOverviewLevel) {
      runs.push_back({row, 0, columns});
      continue;
    }
    for (int column = 0; column < columns; ++column) {
      if (!blocks->has(column * side, row * side) || !is_known(column, row)) continue;
      if (runs.empty() || runs.back().row != row || runs.back().first + runs.back().count != column)
        runs.push_back({row, column, 0});
      ++runs.back().count;
    }
  }
}

void Locator::halve(int level, const PartialImage* blocks) {
  const GreyView& source = pictures_[level - 1];
  if (blocks != nullptr && level == kOverviewLevel) {
    pictures_[level] = blocks->overview();
    pictures_[level].width = source.width / 2;
    pictures_[level].height = source.height / 2;
    return;
  }
  GreyBuffer& half = buffers_[level];
  const auto stale = std::exchange(painted_[level], std::nullopt);
  const bool is_reusable = stale && half.width() == source.width / 2 && half.height() == source.height / 2;
  half.resize(source.width / 2, source.height / 2);
  pictures_[level] = half.view();
  if (blocks == nullptr || level > kOverviewLevel) {
    for (int y = 0; y < half.height(); ++y)
      halve_rows(source.row(2 * y), source.row(2 * y + 1), half.width(), half.row(y));
    return;
  }
  // A probe may stray past the known tiles, and must not see an earlier frame there.
  const auto for_each_row = [&](const std::vector<Run>& runs, const auto& visit) {
    for (const auto [row, first, count] : runs) {
      for (int y = row * kTileSize / 2; y < (row + 1) * kTileSize / 2; ++y)
        visit(y, std::ptrdiff_t{first} * kTileSize / 2, count * kTileSize / 2);
    }
  };
  if (!is_reusable) std::fill(half.row(0), half.row(half.height()), kUnknownGrey);
  if (is_reusable)
    for_each_row(*stale, [&](int y, std::ptrdiff_t x, int count) {
      std::fill_n(half.row(y) + x, count, kUnknownGrey);
    });
  for_each_row(known_[level - 1], [&](int y, std::ptrdiff_t x, int count) {
    halve_rows(source.row(2 * y) + 2 * x, source.row(2 * y + 1) + 2 * x, count, half.row(y) + x);
  });
  painted_[level] = known_[level - 1];
}

void Locator::build_levels(Image& image) {
  PartialImage* blocks = image.partial();
  if (blocks == nullptr) pictures_[0] = image.all_pixels();
  const int shorter_side = std::min(image.width(), image.height());
  find_known_tiles(0, blocks);
  for (levels_ = 1; levels_ < kLevels && shorter_side >> levels_ >= kTileSize; ++levels_) {
    halve(levels_, blocks);
    find_known_tiles(levels_, blocks);
  }
  const GreyView& coarsest = pictures_[levels_ - 1];
  white_ = 0;
  for (int y = 0; y < coarsest.height; ++y)
    white_ = std::max<float>(white_, *std::max_element(coarsest.row(y), coarsest.row(y) + coarsest.width));
}

std::span<const Region> Locator::locate(Image& image) {
  if (PartialImage* blocks = image.partial()) {
    pictures_[0] = blocks->make_stripes();
    lively_tiles_ = blocks->lively_tiles();
  }
  is_sparse_ = image.partial() != nullptr;
  build_levels(image);
  return find_regions(kMinCoherence);
}

void Locator::add_lively_blocks(Image& image) {
  if (PartialImage* blocks = image.partial()) pictures_[0] = blocks->make_lively();
  if (std::exchange(is_sparse_, false)) build_levels(image);
}

bool Locator::has_little_print() const {
  return lively_tiles_ < kLittlePrint;
}

std::span<const Region> Locator::locate_tiny_modules(Image& image) {
  add_lively_blocks(image);
  return find_regions(kMinCoherence);
}

std::span<const Region> Locator::locate_low_bars(Image& image) {
  add_lively_blocks(image);
  return find_regions(kMinLowBarCoherence);
}

std::span<const Region> Locator::find_regions(float min_coherence) {
  regions_.clear();
  for (int level = 0; level < levels_; ++level) {
    tiles_.reset(pictures_[level], level, min_coherence);
    for (const auto [row, first, count] : known_[level]) tiles_.measure(row, first, count);
    tiles_.collect_regions(regions_);
  }
  std::stable_sort(regions_.begin(), regions_.end(), [](const Region& a, const Region& b) {
    return a.level != b.level ? a.level < b.level : a.tiles > b.tiles;
  });
  if (std::min(pictures_[0].width, pictures_[0].height) < 2 * kTileSize)
    regions_.push_back(whole_of_thin_frame(pictures_[0]));
  return regions_;
}

}  // namespace beltscan
