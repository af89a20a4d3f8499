#include "batch/fuse/views.h"

namespace beltscan {

// When there are too many, one view is dropped. It is the one whose neighbours are nearest to each other, and
// so show most of what it does.
void Views::add(View view) {
  constexpr std::size_t kMostViews = 24;
  views_.push_back(std::move(view));
  if (views_.size() <= kMostViews) return;
  const auto place_of = [&](std::size_t index) {
    const View& one = views_[index];
    return centre_of(one.outline) - axis_of(one.outline) * (one.position * one.scale);
  };
  const auto gap_without = [&](std::size_t index) {
    return length(place_of(index + 1) - place_of(index - 1)) + 0.1F * length_of(views_[index].outline);
  };
  std::size_t needless = 1;
  for (std::size_t index = 2; index + 1 < views_.size(); ++index) {
    if (gap_without(index) < gap_without(needless)) needless = index;
  }
  views_.erase(views_.begin() + static_cast<std::ptrdiff_t>(needless));
}

}  // namespace beltscan
