#pragma once

#include <array>
#include <span>
#include <vector>

#include "image/image.h"
#include "locate/tile_map.h"

namespace beltscan {

// Finds striped regions in a frame and in its halvings: each level suits modules of 1 to 4 of its pixels.
class Locator {
 public:
  // Fine levels first, and large regions before small ones. Valid until the next call.
  std::span<const Region> locate(Image& image);

  // The picture in which a region was found.
  [[nodiscard]] const GreyView& picture(int level) const { return pictures_[level]; }

 private:
  static constexpr int kLevels = 6;

  void halve(int level);

  std::array<GreyView, kLevels> pictures_;
  std::array<GreyBuffer, kLevels> buffers_;
  TileMap tiles_;
  std::vector<Region> regions_;
};

}  // namespace beltscan
