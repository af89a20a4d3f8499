#include "core/read/join_appended.h"

#include <algorithm>

namespace beltscan {
namespace {

constexpr float kSameLabel = 0.85F;  // the cosine of the angle between two symbols' axes

bool is_code128(const Found& found) {
  return found.match.symbology == Symbology::kCode128 || found.match.symbology == Symbology::kGs1128;
}

bool reads_before(const Found& a, const Found& b) {
  const Point along = axis_of(a.corners);
  const Point apart = centre_of(b.corners) - centre_of(a.corners);
  const float lower_by = dot(apart, turned(along));
  const bool same_row = std::abs(lower_by) < std::max(height_of(a.corners), height_of(b.corners)) / 2;
  return (same_row ? dot(apart, along) : lower_by) > 0;
}

// The earliest of the symbols that `accepts`.
template <typename Predicate>
auto earliest(std::vector<Found>& found, const Predicate& accepts) {
  auto best = found.end();
  for (auto other = found.begin(); other != found.end(); ++other) {
    if (accepts(*other) && (best == found.end() || reads_before(*other, *best))) best = other;
  }
  return best;
}

}  // namespace

void join_appended(std::vector<Found>& found) {
  std::vector<Found> joined;
  const auto appends = [](const Found& one) { return one.match.message_append; };
  for (auto head = earliest(found, appends); head != found.end(); head = earliest(found, appends)) {
    Found whole = *head;
    Found last = *head;
    found.erase(head);
    while (whole.match.message_append) {
      const auto next = earliest(found, [&](const Found& other) {
        return is_code128(other) && dot(axis_of(last.corners), axis_of(other.corners)) > kSameLabel &&
               reads_before(last, other);
      });
      if (next == found.end()) break;
      last = *next;
      found.erase(next);
      whole.match.data += last.match.data;
      whole.match.message_append = last.match.message_append;
      whole.match.reader_init = whole.match.reader_init || last.match.reader_init;
      whole.confidence = std::min(whole.confidence, last.confidence);
      whole.risk = std::min(whole.risk + last.risk, 1.F);
    }
    joined.push_back(std::move(whole));
  }
  found.insert(found.end(), joined.begin(), joined.end());
}

}  // namespace beltscan
