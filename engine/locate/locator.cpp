#include "locate/locator.h"

#include <algorithm>

namespace beltscan {
namespace {

// Most text stays under the first.
constexpr float kMinCoherence = 0.55F;
constexpr float kMinLowBarCoherence = 0.25F;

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

void Locator::halve(int level) {
  const GreyView& source = pictures_[level - 1];
  GreyBuffer& half = buffers_[level];
  half.resize(source.width / 2, source.height / 2);
  for (int y = 0; y < half.height(); ++y)
    halve_rows(source.row(2 * y), source.row(2 * y + 1), half.width(), half.row(y));
  pictures_[level] = half.view();
}

std::span<const Region> Locator::locate(Image& image) {
  const Point size = {static_cast<float>(image.width()), static_cast<float>(image.height())};
  pictures_[0] = image.pixels({Point{}, {size.x, 0}, size, {0, size.y}});
  const int shorter_side = std::min(image.width(), image.height());
  for (levels_ = 1; levels_ < kLevels && shorter_side >> levels_ >= kTileSize; ++levels_) halve(levels_);
  return find_regions(kMinCoherence);
}

std::span<const Region> Locator::locate_low_bars() {
  return find_regions(kMinLowBarCoherence);
}

std::span<const Region> Locator::find_regions(float min_coherence) {
  regions_.clear();
  for (int level = 0; level < levels_; ++level) {
    tiles_.reset(pictures_[level], level, min_coherence);
    for (int row = 0; row < tiles_.rows(); ++row) tiles_.measure(row, 0, tiles_.columns());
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
