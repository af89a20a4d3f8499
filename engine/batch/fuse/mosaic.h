#pragma once

#include "batch/fuse/alignment.h"

namespace beltscan {

// Views of one symbol, laid over each other on the bars that they share. Its places are the symbol's own
// coordinates, as in AlignedView.
class Mosaic {
 public:
  enum class Blend : std::uint8_t {
    kDarkest,  // Takes each place from the views that have least glare there.
    kMedian,   // Takes what most views show, which drops dirt on the lens.
    kFine,     // Works at twice the scale, and takes each place from the pixels that fell nearest to it.
  };

  // Views that fit the others poorly, or in more than one way, are left out. The views must outlive the
  // mosaic.
  explicit Mosaic(std::span<const View> views);

  [[nodiscard]] std::size_t views() const { return views_.size(); }
  // The view that showed most of the symbol, to which the others are fitted.
  [[nodiscard]] const View& reference() const { return *reference_; }
  // The outline around all that the views took for the symbol.
  [[nodiscard]] const Corners& outline() const { return outline_; }

  // Draws every `stride`-th view from `first` on. The picture ends where the views do, as a frame would.
  // Returns the axes that map its pixels to the mosaic's places.
  Axes draw(Blend blend, GreyBuffer& picture, std::size_t first = 0, std::size_t stride = 1) const;

 private:
  const View* reference_;
  std::vector<AlignedView> views_;
  Corners outline_{};
};

}  // namespace beltscan
