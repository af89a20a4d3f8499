#include "core/read/unread.h"

#include "core/geometry.h"

namespace beltscan {
namespace {

// Whether `right` begins where `left` ends, or within about their height of it.
bool continues(const Corners& left, const Corners& right) {
  const float height = height_of(left);
  const auto follows = [&](Point end, Point start) {
    return length(start - end) < 1.2F * height && std::abs(cross(axis_of(left), start - end)) < height / 4;
  };
  return follows(left[1], right[0]) && follows(left[2], right[3]);
}

}  // namespace

void add_unread(const Unread& unread, std::vector<Unread>& all) {
  for (Unread& other : all) {
    const Corners old = other.corners;
    const Corners box =
        dot(axis_of(old), axis_of(unread.corners)) < 0 ? upside_down(unread.corners) : unread.corners;
    if (share_a_centre(old, box)) {
      if (length_of(box) > 1.2F * length_of(old)) other = unread;
      return;
    }
    const auto& [left, right] = continues(old, box) ? std::pair(old, box) : std::pair(box, old);
    if (!continues(left, right)) continue;
    other = {{left[0], right[1], right[2], left[3]},
             other.reason == Reason::kUnknown ? Reason::kDamaged : other.reason};
    return;
  }
  all.push_back(unread);
}

}  // namespace beltscan
