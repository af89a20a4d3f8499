#include "core/read/join_appended.h"

#include <algorithm>

namespace beltscan {
namespace {

constexpr float kSameLabel = 0.85F;  // the cosine of the angle between two symbols' axes

bool is_code128(const Reading& reading) {
  return reading.match.symbology == Symbology::kCode128 || reading.match.symbology == Symbology::kGs1128;
}

bool reads_before(const Reading& a, const Reading& b) {
  const Point along = axis_of(a.corners);
  const Point apart = centre_of(b.corners) - centre_of(a.corners);
  const float lower_by = dot(apart, turned(along));
  const bool same_row = std::abs(lower_by) < std::max(height_of(a.corners), height_of(b.corners)) / 2;
  return (same_row ? dot(apart, along) : lower_by) > 0;
}

// The earliest of the symbols that `accepts`.
template <typename Predicate>
auto earliest(std::vector<Reading>& readings, const Predicate& accepts) {
  auto best = readings.end();
  for (auto other = readings.begin(); other != readings.end(); ++other) {
    if (accepts(*other) && (best == readings.end() || reads_before(*other, *best))) best = other;
  }
  return best;
}

}  // namespace

void join_appended(std::vector<Reading>& readings) {
  std::vector<Reading> joined;
  const auto appends = [](const Reading& one) { return one.match.message_append; };
  for (auto head = earliest(readings, appends); head != readings.end(); head = earliest(readings, appends)) {
    Reading whole = *head;
    Reading last = *head;
    readings.erase(head);
    while (whole.match.message_append) {
      const auto next = earliest(readings, [&](const Reading& other) {
        return is_code128(other) && dot(axis_of(last.corners), axis_of(other.corners)) > kSameLabel &&
               reads_before(last, other);
      });
      if (next == readings.end()) break;
      last = *next;
      readings.erase(next);
      whole.match.data += last.match.data;
      whole.match.message_append = last.match.message_append;
      whole.match.reader_init = whole.match.reader_init || last.match.reader_init;
      whole.confidence = std::min(whole.confidence, last.confidence);
      whole.risk = std::min(whole.risk + last.risk, 1.F);
    }
    joined.push_back(std::move(whole));
  }
  readings.insert(readings.end(), joined.begin(), joined.end());
}

}  // namespace beltscan
