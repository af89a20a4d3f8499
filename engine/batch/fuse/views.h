#pragma once

#include <memory>
#include <span>

#include "batch/fuse/crop.h"

namespace beltscan {

// One frame's look at a symbol that it did not read.
struct View {
  std::shared_ptr<const Crop> crop;
  Corners outline{};  // in that frame, the same way up in all views
  // These come from tracking, and are relative to the first sighting. They say where the outline's centre
  // lies along the symbol, in the pixels of that sighting, and how large the symbol is.
  float position = 0;
  float scale = 1;
  Pass::Frame frame{};
};

// Keeps a limited number of a symbol's views, spread over its way through the picture.
class Views {
 public:
  void add(View view);

  // The views in the order of their frames.
  [[nodiscard]] std::span<const View> all() const { return views_; }

 private:
  std::vector<View> views_;
};

}  // namespace beltscan
