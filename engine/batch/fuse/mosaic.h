#pragma once

#include <memory>
#include <span>

#include "batch/fuse/crop.h"

namespace beltscan {

// A crop, and about how far the belt had moved the symbol by then.
struct View {
  std::shared_ptr<const Crop> crop;
  Point travel;
};

// Views of one symbol, laid over each other on the bars that they share. Its own places are those of a frame
// at no travel.
class Mosaic {
 public:
  enum class Blend : std::uint8_t {
    kDarkest,  // each place from the views that have least glare there
    kMedian,   // what most views show, which drops dirt on the lens
    kFine,     // at twice the scale, each place from the pixels that fell nearest to it
  };

  // Views that fit the others poorly, or in more than one way, are left out.
  explicit Mosaic(std::span<const View> views);

  [[nodiscard]] std::size_t views() const { return views_.size(); }
  // Around all that the views took for the symbol.
  [[nodiscard]] const Corners& outline() const { return outline_; }

  // Of every `stride`-th view from `first` on. The picture ends where they do, as a frame would. Returns the
  // axes that lead from its pixels to the mosaic's places.
  Axes draw(Blend blend, GreyBuffer& picture, std::size_t first = 0, std::size_t stride = 1) const;

 private:
  std::vector<View> views_;  // with their exact travel
  Corners outline_{};
  Axes grid_{};
  int columns_ = 0;
  int rows_ = 0;
};

}  // namespace beltscan
