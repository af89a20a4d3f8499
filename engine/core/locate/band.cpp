#include "core/locate/band.h"

#include "core/locate/cut.h"
#include "core/numbers.h"

namespace beltscan {
namespace {

constexpr float kStride = 28;    // pixels of the seed's level
constexpr float kMaxFading = 7;  // of the slopes' energy, from cut to cut
constexpr int kMinCuts = 2;
constexpr int kMaxCuts = 256;

// The line through the middles of the cuts so far, and the direction of their bars.
class Course {
 public:
  explicit Course(const Cut& first) : start_{first.middle, first.normal, turned(first.normal)} { add(first); }

  void add(const Cut& cut) {
    const float position = start_.position_of(cut.middle);
    middles_.add(position, start_.offset_of(cut.middle));
    span_ = span_.joined({position, position});
    normals_ = normals_ + cut.normal;
    heights_ += cut.height;
    edges_ += cut.edges;
    slopes_ += cut.slope;
    ink_ += cut.ink;
    even_cuts_ += cut.is_evenly_spaced ? 1 : 0;
    ++cuts_;
  }

  // A few cuts show the axis better by their bars, and many by their places, which shear does not turn.
  [[nodiscard]] Axes axes() const {
    const Point normal = unit(normals_);
    const float share = square(span_.size()) / (square(span_.size()) + square(2 * kStride));
    const Point along = unit(between(normal, unit(start_.along + start_.down * middles_.slope()), share));
    return {start_.at(span_.middle(), middles_.at(span_.middle())), along, turned(normal)};
  }

  [[nodiscard]] StripedRegion striped(float scale) const {
    const auto cuts = static_cast<float>(cuts_);
    StripedRegion striped{axes(), Interval{}.widened(scale * (span_.size() + kCutLength) / 2),
                          Interval{}.widened(scale * heights_ / cuts / 2)};
    striped.axes.origin = striped.axes.origin * scale;
    striped.pitch = scale * (kCutLength - 1) * cuts / static_cast<float>(edges_);
    striped.elements = nearest(striped.span.size() / striped.pitch);
    striped.regularity = static_cast<float>(even_cuts_) / cuts;
    striped.contrast = std::sqrt(2 * slopes_ / cuts * striped.pitch / scale);  // of edges two pixels wide
    striped.ink = ink_ / cuts;
    return striped;
  }

  [[nodiscard]] int cuts() const { return cuts_; }

 private:
  Axes start_;
  LineFit middles_;
  Interval span_;
  Point normals_;
  float heights_ = 0;
  float ink_ = 0;
  float slopes_ = 0;
  int edges_ = 0;
  int even_cuts_ = 0;
  int cuts_ = 0;
};

}  // namespace

std::optional<StripedRegion> follow_band(const Seed& seed, const Picture& picture) {
  const auto scale = static_cast<float>(1 << seed.level);
  Cutter cutter(picture, scale);
  const auto first = cutter.cut(seed.place * (1 / scale), seed.along, true);
  if (!first) return std::nullopt;
  Course course(*first);
  for (const float direction : {1.F, -1.F}) {
    Cut last = *first;
    // Wide elements or a flaw may spoil one cut of a band that has shown itself.
    for (int missed = 0; missed <= (course.cuts() > 2 ? 1 : 0);) {
      const Point along = course.axes().along;
      const Point place = last.middle + along * (direction * kStride * static_cast<float>(1 + missed));
      if (!cutter.is_in_frame(place) || course.cuts() >= kMaxCuts) break;
      const auto cut = cutter.cut(place, along, false);
      if (!cut || !within_factor(cut->slope, first->slope, kMaxFading)) {
        ++missed;
        continue;
      }
      missed = 0;
      course.add(last = *cut);
    }
  }
  if (course.cuts() < kMinCuts) return std::nullopt;
  return course.striped(scale);
}

}  // namespace beltscan
