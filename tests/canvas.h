#pragma once

#include <span>
#include <string>
#include <vector>

#include "beltscan/decoder.h"
#include "beltscan/encode.h"
#include "lab/synth/plane.h"

namespace beltscan::test {

// White paper to draw symbols on.
class Canvas {
 public:
  Canvas(int width, int height) : plane(width, height, 230) {}

  // A canvas that the pattern just fits on, with its quiet zones.
  static Canvas with(const Pattern& pattern, float module = 3, float degrees = 0);

  // Level bars of these widths in modules, which begin and end with a quiet zone.
  static Canvas of_widths(std::span<const float> widths, float module = 3.3F);

  void draw(const Pattern& pattern, Point middle, float module, float degrees = 0);
  void blur(float deviation);
  [[nodiscard]] Point middle() const;

  // Valid until the canvas changes.
  GreyView view();
  std::string jpeg(int quality = 90);
  FrameResult decode(const DecodeOptions& options = {});

  Plane plane;

 private:
  std::vector<std::uint8_t> pixels_;
};

// The direction of a symbol's axis.
Point direction_of(float degrees);

}  // namespace beltscan::test
