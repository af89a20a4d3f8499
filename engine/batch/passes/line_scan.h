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

  // If the image `after` abuts this one, sets `motion` to the exact step between them. Frames that
  // `seem_to_overlap` may have an edge or two in line by chance, so it then takes a symbol's many edges to
  // show that they abut.
  void correct(Motion& motion, const Borders& after, bool seem_to_overlap) const;

 private:
  struct Side {
    std::vector<float> outer;
    std::vector<float> inner;
  };

  // Counts the edges that run on from `side` of this image into `after`. Returns nothing if the two lines
  // differ.
  [[nodiscard]] std::optional<int> edges_into(const Borders& after, std::size_t side) const;

  Point size_;
  std::array<Side, 4> sides_;  // bottom, top, right, left
};

// Joins a line-scan strip to the end of those that came before it.
class Stitcher {
 public:
  // Returns the strip that came `count` before the present one, or null. The image is valid until the next
  // call.
  using Earlier = std::function<Image*(std::size_t count)>;

  // `step` goes from a strip's origin to that of the one before it. `reach` is how many pixels of earlier
  // strips are wanted, and the function returns how many it found.
  int stitch(Image& strip, Point step, int reach, const Earlier& earlier);

  [[nodiscard]] GreyView picture() const { return view_; }
  // The picture's origin, in the pixels of the present strip.
  [[nodiscard]] Point origin() const { return origin_; }

 private:
  void paste(Image& strip, Point place);

  GreyBuffer buffer_;
  GreyView view_;
  Point origin_;
};

}  // namespace beltscan
