#pragma once

#include "batch/fuse/homography.h"
#include "batch/fuse/views.h"

namespace beltscan {

// A view, and the map to its frame from the symbol's own coordinates: x across the bars and y along them, in
// the pixels of the reference view and from the centre of its outline.
struct AlignedView {
  const View* view;
  Homography to_frame;
};

// The views whose bars fit the others' in just one way near to where tracking put them, in their order. The
// one at `reference` is always among them.
std::vector<AlignedView> align_views(std::span<const View> views, std::size_t reference);

}  // namespace beltscan
