#pragma once

#include "batch/fuse/homography.h"
#include "batch/fuse/views.h"

namespace beltscan {

// A view, with the map from the symbol's own coordinates to its frame. In those, x runs across the bars and y
// along them. They are in the pixels of the reference view, from the centre of its outline.
struct AlignedView {
  const View* view;
  Homography to_frame;
};

// Returns the views whose bars fit the others' in just one way, near to where tracking put them. They keep
// their order, and the one at `reference` is always among them.
std::vector<AlignedView> align_views(std::span<const View> views, std::size_t reference);

}  // namespace beltscan
