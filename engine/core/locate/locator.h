#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "core/image.h"
#include "core/locate/tile_map.h"

namespace beltscan {

// Finds striped regions in a frame and in its halvings: each level suits modules of 1 to 4 of its pixels.
class Locator {
 public:
  // Fine levels first, and large regions before small ones. Valid until the next call.
  std::span<const Region> locate(Image& image);

  // The same again, after making all of a block image that is lively. Modules under two pixels show too
  // faintly in a block's low frequencies for `locate` to be sure of them.
  std::span<const Region> locate_tiny_modules(Image& image);

  // Whether that would cost little, as it does where the label is small.
  [[nodiscard]] bool has_little_print() const;

  // A second, laxer look at the same frame, for the postal codes: their bars are as low as letters.
  std::span<const Region> locate_low_bars(Image& image);

  // The grey level of the brightest area that is as large as a few tiles.
  [[nodiscard]] float white() const { return white_; }

  // The picture in which a region was found. For level 0, ask the image: this may have gaps.
  [[nodiscard]] const GreyView& picture(int level) const { return pictures_[level]; }

 private:
  static constexpr int kLevels = 6;

  struct Run {
    int row;
    int first;
    int count;
  };

  void add_lively_blocks(Image& image);
  void build_levels(Image& image);
  void halve(int level, const PartialImage* blocks);
  void find_known_tiles(int level, const PartialImage* blocks);
  std::span<const Region> find_regions(float min_coherence);

  std::array<GreyView, kLevels> pictures_;
  std::array<GreyBuffer, kLevels> buffers_;
  std::array<std::vector<Run>, kLevels> known_;  // the tiles whose pixels are there
  // Where a buffer is not plain grey, if it is anywhere.
  std::array<std::optional<std::vector<Run>>, kLevels> painted_;
  int levels_ = 0;
  float white_ = 0;
  bool is_sparse_ = false;
  std::size_t lively_tiles_ = 0;
  TileMap tiles_;
  std::vector<Region> regions_;
};

}  // namespace beltscan
