#pragma once

#include "core/locate/pyramid.h"
#include "core/locate/tile_map.h"

namespace beltscan {

// Finds stripes in a frame and in its halvings: each level suits modules of 1 to 4 of its pixels.
class Locator {
 public:
  // Fine levels first, and large regions before small ones. The finest levels look only at the `chosen`
  // tiles, or at all if that is null.
  std::span<const Region> locate(Image& image, const TileSet* chosen);

  // Places for a closer look, leaving out those that were retired.
  std::optional<Seed> next_seed();
  void retire(const Corners& box);
  void retire(const Region& region);

  // For a level from Pyramid::kFirstWhole on.
  [[nodiscard]] const GreyView& picture(int level) const { return pyramid_.picture(level); }

 private:
  Pyramid pyramid_;
  std::array<TileMap, Pyramid::kMaxLevels> maps_;
  int seed_level_ = 0;
  std::vector<Region> regions_;
};

}  // namespace beltscan
