#pragma once

#include <array>
#include <span>
#include <vector>

#include "locate/block_chooser.h"
#include "locate/tile_map.h"

namespace beltscan {

// Finds striped regions in a frame and in its halvings: each level suits modules of 1 to 4 of its pixels.
class Locator {
 public:
  // Fine levels first, and large regions before small ones. Valid until the next call.
  std::span<const Region> locate(Image& image);

  // A second, laxer look at the same frame, for the postal codes: their bars are as low as letters.
  std::span<const Region> locate_low_bars(Image& image);

  // The picture in which a region was found. For level 0, ask the image: this may have gaps.
  [[nodiscard]] const GreyView& picture(int level) const { return pictures_[level]; }

 private:
  static constexpr int kLevels = 6;

  struct Run {
    int row;
    int first;
    int count;
  };

  void build_levels(Image& image);
  void halve(int level, const BlockImage* blocks);
  void find_known_tiles(int level, const BlockImage* blocks);
  std::span<const Region> find_regions(float min_coherence);

  std::array<GreyView, kLevels> pictures_;
  std::array<GreyBuffer, kLevels> buffers_;
  std::array<std::vector<Run>, kLevels> known_;  // the tiles whose pixels are there
  int levels_ = 0;
  bool is_sparse_ = false;
  BlockChooser chooser_;
  TileMap tiles_;
  std::vector<Region> regions_;
};

}  // namespace beltscan
