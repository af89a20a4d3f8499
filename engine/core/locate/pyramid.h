#pragma once

#include "core/image.h"
#include "core/locate/tile_set.h"

namespace beltscan {

// A frame and its halvings. What lies outside the chosen tiles is taken from the frame's overview.
class Pyramid {
 public:
  static constexpr int kMaxLevels = 7;
  // From this level on, the whole picture is valid. In finer levels, only the chosen tiles are.
  static constexpr int kFirstWhole = 3;

  // If `chosen` is null, every tile is chosen.
  void build(Image& image, const TileSet* chosen);

  [[nodiscard]] int levels() const { return levels_; }
  [[nodiscard]] const GreyView& picture(int level) const { return pictures_[level]; }
  // The tiles of a level that are worth measuring.
  [[nodiscard]] const TileSet& tiles(int level) const { return tiles_[level]; }

 private:
  void make_chosen(Image& image);
  void halve_made(int level, const GreyView& overview);
  void pad(int level, int width, int height);

  int levels_ = 0;
  std::array<GreyView, kMaxLevels> pictures_;
  std::array<GreyBuffer, kMaxLevels> buffers_;
  std::array<TileSet, kMaxLevels> tiles_;
  std::vector<Cell> cells_;
};

}  // namespace beltscan
