#pragma once

#include <functional>

#include "batch/track/motion.h"

// A line-scan camera's images are strips of one long picture: each begins where the last one ended.
namespace beltscan {

// The two outermost lines of pixels on each side of an image.
class Borders {
 public:
  Borders() = default;
  explicit Borders(Image& image);

  // Makes `motion` the exact step to the image `after` if that abuts this one. Frames that `seem_to_overlap`
  // may have an edge or two in line by chance, so it takes a symbol's many edges to overrule that.
  void correct(Motion& motion, const Borders& after, bool seem_to_overlap) const;

 private:
  struct Side {
    std::vector<float> outer;
    std::vector<float> inner;
  };

  // How many edges run on from `side` of this image into `after`; nothing if the two lines differ.
  [[nodiscard]] std::optional<int> edges_into(const Borders& after, std::size_t side) const;

  Point size_;
  std::array<Side, 4> sides_;  // bottom, top, right, left
};

// A strip together with the end of what came before it.
class Stitcher {
 public:
  // Gives the strip so many before the present one, or null. The image lasts until the next call.
  using Earlier = std::function<Image*(std::size_t count)>;

  // `step` leads from a strip's origin to that of the one before it, of which `reach` pixels are wanted.
  // Returns how many there are.
  int stitch(Image& strip, Point step, int reach, const Earlier& earlier);

  [[nodiscard]] GreyView picture() const { return view_; }
  // Of the picture, in the pixels of the present strip.
  [[nodiscard]] Point origin() const { return origin_; }

 private:
  void paste(Image& strip, Point place);

  GreyBuffer buffer_;
  GreyView view_;
  Point origin_;
};

}  // namespace beltscan
