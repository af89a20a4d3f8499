#pragma once

#include <string>
#include <vector>

#include "core/image.h"

// Pictures for pages.
namespace beltscan {

// A JPEG of `picture`, with the mean of each `shrink` x `shrink` pixels. Throws Error.
std::vector<std::uint8_t> shrunk_jpeg(const GreyView& picture, int shrink, int quality);

// A frame or a part of it, shrunk for a page.
struct PagePicture {
  std::vector<std::uint8_t> jpeg;
  int width = 0;
  int height = 0;
  Point origin{};  // in the frame
  int shrink = 1;

  // Maps an outline from the frame's pixels to the picture's.
  [[nodiscard]] Corners outline_of(Corners corners) const;
};

// These are at most `longest_side` pixels long. They throw Error.
PagePicture whole_picture(const GreyView& frame, int longest_side);
PagePicture picture_around(const GreyView& frame, const Corners& box, int longest_side);

// An SVG element, with `shapes` drawn over the picture.
std::string svg_picture(const PagePicture& picture, std::string_view shapes);

std::string data_url(const std::vector<std::uint8_t>& jpeg);

// The `points` of an SVG polygon.
std::string svg_points(const Corners& corners);

}  // namespace beltscan
