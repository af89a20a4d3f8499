#pragma once

#include "core/locate/pyramid.h"
#include "core/locate/tile_map.h"

namespace beltscan {

// Finds stripes in a frame and in its halvings, which are called levels. Each level suits modules of 1 to 4
// of its own pixels.
class Locator {
 public:
  // Returns the regions with fine levels first, and large regions before small ones. The finest levels look
  // only at the `chosen` tiles, or at all tiles if that is null.
  std::span<const Region> locate(Image& image, const TileSet* chosen);

  // Returns the next place from which to follow a band. Places that were retired are left out.
  std::optional<Seed> next_seed();
  void retire(const Corners& box);
  void retire(const Region& region);

  // The whole picture of a level, which must be Pyramid::kFirstWhole or above.
  [[nodiscard]] const GreyView& picture(int level) const { return pyramid_.picture(level); }

 private:
  Pyramid pyramid_;
  std::array<TileMap, Pyramid::kMaxLevels> maps_;
  int seed_level_ = 0;
  std::vector<Region> regions_;
};

}  // namespace beltscan
