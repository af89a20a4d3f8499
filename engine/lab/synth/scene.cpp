#include "lab/synth/scene.h"

#include "core/numbers.h"

namespace beltscan {
namespace {

constexpr float kTurn = 2 * std::numbers::pi_v<float>;

// Smooth noise from -1 to 1, with features about `cell` wide.
class Cloud {
 public:
  Cloud(Point extent, float cell, Random& random)
      : scale_(kFineness / cell),
        plane_(static_cast<int>(extent.x * scale_) + 2, static_cast<int>(extent.y * scale_) + 2, 0) {
    for (int y = 0; y < plane_.height(); ++y) {
      for (int x = 0; x < plane_.width(); ++x) plane_.row(y)[x] = random.between(-kAmplitude, kAmplitude);
    }
    plane_.filter_rows(gaussian_taps(kFineness / 2));
    plane_.filter_columns(gaussian_taps(kFineness / 2));
  }

  [[nodiscard]] Quad at(QuadPoint places) const { return plane_.at_each(places * scale_); }

 private:
  static constexpr float kFineness = 4;
  static constexpr float kAmplitude = 7;  // what smoothing leaves of it is about 1

  float scale_;
  Plane plane_;
};

// Where a label lies over the edge of a box. By default it has no such place.
struct Crease {
  float place = std::numeric_limits<float>::max();  // in modules from the label's middle
  float light_beyond = 1;

  static Crease across(float width, Random& random) {
    return {width * random.between(-0.2, 0.35), random.between(0.4, 1)};
  }
};

// Whether each place lies in the box that reaches `half` to either side of the origin.
QuadWhole are_within(QuadPoint places, Point half) {
  return (magnitudes_of(places.x) <= half.x) & (magnitudes_of(places.y) <= half.y);
}

// Replaces the values of each four pixels by `values_at(pixels, values)`.
template <typename Values>
void paint(Plane& plane, const Values& values_at) {
  std::vector<float> row(plane.width() + 3);
  for (int y = 0; y < plane.height(); ++y) {
    std::copy_n(plane.row(y), plane.width(), row.begin());
    for (int x = 0; x < plane.width(); x += 4)
      store(values_at({counting_from(x), Quad{} + static_cast<float>(y)}, quad_at(&row[x])), &row[x]);
    std::copy_n(row.begin(), plane.width(), plane.row(y));
  }
}

}  // namespace

Point Pose::to_frame(Point place) const {
  place.x += shear * place.y;
  return middle + (along * place.x + turned(along) * place.y) * (1 / (1 + dot(place, lean)));
}

QuadPoint Pose::to_label(QuadPoint pixels) const {
  const QuadPoint offsets = pixels + -middle;
  const QuadPoint flat =
      QuadPoint{dot(offsets, along), dot(offsets, turned(along))} * (1 / dot(along, along));
  const QuadPoint places = flat * (1 / most_of(1 - dot(flat, lean), Quad{} + 0.01F));
  return {places.x - shear * places.y, places.y};
}

std::optional<Pose> choose_pose(Point size, Point frame, Point along, float tilt, float shear,
                                Random& random) {
  const float direction = random.between(0, kTurn);
  Pose pose{{}, along, Point{std::cos(direction), std::sin(direction)} * (2 * tilt / length(size)), shear};
  Interval xs;
  Interval ys;
  for (const Point corner : {size, -size, Point{size.x, -size.y}, Point{-size.x, size.y}}) {
    const Point pixel = pose.to_frame(corner * 0.5F);
    xs = xs.joined({pixel.x, pixel.x});
    ys = ys.joined({pixel.y, pixel.y});
  }
  if (xs.size() > frame.x || ys.size() > frame.y) return std::nullopt;
  pose.middle = {random.between(-xs.from, frame.x - xs.to), random.between(-ys.from, frame.y - ys.to)};
  return pose;
}

Corners outline_of(const Pose& pose, Point size) {
  const Point half = size * 0.5F;
  return {pose.to_frame(-half), pose.to_frame({half.x, -half.y}), pose.to_frame(half),
          pose.to_frame({-half.x, half.y})};
}

Plane draw_belt(int width, int height, Random& random) {
  Plane belt(width, height, 0);
  const Cloud dirt({static_cast<float>(width), static_cast<float>(height)}, 120, random);
  const float ribs = random.chance(0.5) ? 0.09F : 0;
  const float period = random.chance(0.5) ? random.between(9, 30) : random.between(120, 260);
  std::vector<float> across(width + 3);
  for (int x = 0; x < width; ++x)
    across[x] = 0.1F + ribs * square(std::max(0.F, std::sin(static_cast<float>(x) * kTurn / period)));
  paint(belt, [&](QuadPoint pixels, Quad /*before*/) {
    return quad_at(&across[static_cast<int>(pixels.x[0])]) + 0.03F * dirt.at(pixels);
  });
  return belt;
}

void lay_label(Plane& scene, const PrintedLabel& label, const Pose& pose, const Surface& surface,
               bool on_carton, Random& random) {
  const Point half = label.size * 0.5F;
  const Point carton = on_carton ? half * random.between(1.3, 2) : half;
  const float board = random.between(0.3, 0.45);
  const float flute_period = random.between(6, 12);
  const Cloud folds_across(label.size, 55, random);
  const Cloud folds_down(label.size, 55, random);
  const std::optional<Cloud> shadow =
      surface.shading > 0 ? std::optional<Cloud>({label.size, 70, random}) : std::nullopt;
  const float radius = surface.curve > 0 ? label.size.x / (surface.curve / 360 * kTurn) : 0;
  const Crease crease = surface.fold > 1 ? Crease::across(label.size.x, random) : Crease();
  const auto reflectance = [&](QuadPoint places) {
    const Quad beyond = at_least_zero(places.x - crease.place);
    places.x += beyond * (surface.fold - 1);
    for (int lane = 0; radius > 0 && lane < 4; ++lane)
      places.x[lane] = radius * std::asin(std::clamp(places.x[lane] / radius, -1.F, 1.F));
    QuadPoint points = places + half;
    Quad light = beyond > 0 ? Quad{} + crease.light_beyond : Quad{} + 1;
    if (shadow) light *= 1 - surface.shading * clamped(0.5F + shadow->at(points), 0, 1);
    if (surface.wrinkle > 0)
      points = points + QuadPoint{folds_across.at(points), folds_down.at(points)} * surface.wrinkle;
    return are_within(places, half)
               ? light * label.reflectance.at_each(points * PrintedLabel::kPixelsPerModule)
               : Quad{} + board;
  };
  // A pixel gathers light from its whole area.
  constexpr std::array<Point, 5> kWithinPixel = {
      {{0.1F, 0.3F}, {0.3F, 0.9F}, {0.5F, 0.5F}, {0.7F, 0.1F}, {0.9F, 0.7F}}};
  paint(scene, [&](QuadPoint pixels, Quad values) {
    const QuadPoint places = pose.to_label(pixels);
    const QuadWhole is_covered = are_within(places, carton);
    if (!any_of(is_covered)) return values;
    const QuadWhole is_label = is_covered & are_within(places, half + Point{2, 2});
    for (int lane = 0; lane < 4; ++lane) {
      if (is_covered[lane] != 0 && is_label[lane] == 0)
        values[lane] = board + 0.015F * std::sin(places.x[lane] * kTurn / flute_period);
    }
    if (!any_of(is_label)) return values;
    Quad mean{};
    for (const Point part : kWithinPixel)
      mean += reflectance(pose.to_label(pixels + part)) / float{kWithinPixel.size()};
    return is_label ? mean : values;
  });
}

}  // namespace beltscan
