#include "core/locate/locator.h"

#include <algorithm>

namespace beltscan {
namespace {

// A frame too thin for two rows of tiles can only hold a symbol that lies along it.
Region whole_of_thin_frame(const GreyView& frame) {
  const Point half = Point{static_cast<float>(frame.width), static_cast<float>(frame.height)} * 0.5F;
  const Point along = frame.width >= frame.height ? Point{1, 0} : Point{0, 1};
  const Interval span = Interval{}.widened(std::max(half.x, half.y));
  return {.axes = {half, along, turned(along)},
          .span = span,
          .bar_extent = Interval{}.widened(std::min(half.x, half.y)),
          .core = span,
          .coherence = 1};
}

}  // namespace

std::span<const Region> Locator::locate(Image& image, const TileSet* chosen) {
  pyramid_.build(image, chosen);
  regions_.clear();
  seed_level_ = 0;
  for (int level = 0; level < pyramid_.levels(); ++level) {
    maps_[level].measure(pyramid_.picture(level), level, pyramid_.tiles(level));
    maps_[level].collect_regions(regions_);
  }
  std::stable_sort(regions_.begin(), regions_.end(), [](const Region& a, const Region& b) {
    return a.level != b.level ? a.level < b.level : a.tiles > b.tiles;
  });
  if (std::min(image.width(), image.height()) < 2 * kTileSize)
    regions_.push_back(whole_of_thin_frame(pyramid_.picture(0)));
  return regions_;
}

std::optional<Seed> Locator::next_seed() {
  for (; seed_level_ < pyramid_.levels(); ++seed_level_) {
    if (const auto seed = maps_[seed_level_].next_seed()) return seed;
  }
  return std::nullopt;
}

void Locator::retire(const Corners& box) {
  for (int level = seed_level_; level < pyramid_.levels(); ++level) maps_[level].retire(box);
}

void Locator::retire(const Region& region) {
  maps_[region.level].retire(region);
}

}  // namespace beltscan
