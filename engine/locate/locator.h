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

  // A second, laxer look at the same frame, for the postal codes: their bars are as low as letters.
  std::span<const Region> locate_low_bars();

  // The picture in which a region was found.
  [[nodiscard]] const GreyView& picture(int level) const { return pictures_[level]; }

 private:
  static constexpr int kLevels = 6;

  void halve(int level);
  std::span<const Region> find_regions(float min_coherence);

  std::array<GreyView, kLevels> pictures_;
  std::array<GreyBuffer, kLevels> buffers_;
  int levels_ = 0;
  TileMap tiles_;
  std::vector<Region> regions_;
};

}  // namespace beltscan
