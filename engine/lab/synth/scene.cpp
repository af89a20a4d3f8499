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

  [[nodiscard]] float at(Point place) const { return plane_.at(place * scale_); }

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

}  // namespace

Point Pose::to_frame(Point place) const {
  place.x += shear * place.y;
  return middle + (along * place.x + turned(along) * place.y) * (1 / (1 + dot(place, lean)));
}

Point Pose::to_label(Point pixel) const {
  const Point flat =
      Point{dot(pixel - middle, along), cross(along, pixel - middle)} * (1 / dot(along, along));
  const Point place = flat * (1 / std::max(1 - dot(flat, lean), 0.01F));
  return {place.x - shear * place.y, place.y};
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
  std::vector<float> across(width);
  for (int x = 0; x < width; ++x)
    across[x] = 0.1F + ribs * square(std::max(0.F, std::sin(static_cast<float>(x) * kTurn / period)));
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x)
      belt.row(y)[x] = across[x] + 0.03F * dirt.at({static_cast<float>(x), static_cast<float>(y)});
  }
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
  const auto reflectance = [&](Point place) {
    const float beyond = std::max(place.x - crease.place, 0.F);
    place.x += beyond * (surface.fold - 1);
    if (radius > 0) place.x = radius * std::asin(std::clamp(place.x / radius, -1.F, 1.F));
    if (std::abs(place.x) > half.x || std::abs(place.y) > half.y) return board;
    Point point = place + half;
    const float light = shadow ? 1 - surface.shading * std::clamp(0.5F + shadow->at(point), 0.F, 1.F) : 1;
    if (surface.wrinkle > 0)
      point = point + Point{folds_across.at(point), folds_down.at(point)} * surface.wrinkle;
    return (beyond > 0 ? crease.light_beyond : 1) * light *
           label.reflectance.at(point * PrintedLabel::kPixelsPerModule);
  };
  // A pixel gathers light from its whole area.
  constexpr std::array<Point, 5> kWithinPixel = {
      {{0.1F, 0.3F}, {0.3F, 0.9F}, {0.5F, 0.5F}, {0.7F, 0.1F}, {0.9F, 0.7F}}};
  for (int y = 0; y < scene.height(); ++y) {
    for (int x = 0; x < scene.width(); ++x) {
      const Point pixel = {static_cast<float>(x), static_cast<float>(y)};
      const Point place = pose.to_label(pixel);
      if (std::abs(place.x) > carton.x || std::abs(place.y) > carton.y) continue;
      float& value = scene.row(y)[x];
      if (std::abs(place.x) > half.x + 2 || std::abs(place.y) > half.y + 2) {
        value = board + 0.015F * std::sin(place.x * kTurn / flute_period);
        continue;
      }
      value = 0;
      for (const Point part : kWithinPixel)
        value += reflectance(pose.to_label(pixel + part)) / kWithinPixel.size();
    }
  }
}

}  // namespace beltscan
