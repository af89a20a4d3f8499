#pragma once

#include <string>
#include <vector>

#include "core/image.h"

// Pictures for pages.
namespace beltscan {

// A JPEG of `picture`, with the mean of each `shrink` x `shrink` pixels. Throws Error.
std::vector<std::uint8_t> shrunk_jpeg(const GreyView& picture, int shrink, int quality);

std::string data_url(const std::vector<std::uint8_t>& jpeg);

// The `points` of an SVG polygon.
std::string svg_points(const Corners& corners);

}  // namespace beltscan
