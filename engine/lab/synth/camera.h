#pragma once

#include "core/image.h"
#include "core/numbers.h"
#include "lab/synth/plane.h"
#include "lab/synth/random.h"

// The simulated camera.
namespace beltscan {

// Blurs a scene as the lens and the belt's motion do.
inline void focus(Plane& scene, const Conditions& conditions, Random& random) {
  const std::vector<float> lens = gaussian_taps(random.in(conditions.blur));
  scene.filter_rows(lens);
  scene.filter_columns(lens);
  scene.filter_rows(box_taps(std::max(random.in(conditions.motion), 1.F)));
  if (const float echo = random.in_unless_fixed(conditions.echo); echo > 0) {
    const auto delay = static_cast<std::size_t>(random.integer(2, 8));
    std::vector<float> taps(2 * delay + 1);
    taps.front() = echo;
    taps[delay] = 1 - echo;
    scene.filter_rows(taps);
  }
}

class Sensor {
 public:
  Sensor(const Conditions& conditions, Random& random)
      : gain_(255 * random.in(conditions.exposure)),
        vignette_(random.between(0.2, 0.7)),
        noise_(random.in(conditions.noise)),
        gamma_(random.in_unless_fixed(conditions.gamma)),
        sharpening_(random.in_unless_fixed(conditions.sharpening)),
        mask_radius_(sharpening_ > 0 ? random.between(0.8, 2.5) : 1) {}

  // `reflectance(x, y)` is the scene at a pixel.
  template <typename Scene>
  void expose(const Scene& reflectance, GreyBuffer& picture, Random& random) const {
    const auto off_centre = [](int place, int size) {
      return square(static_cast<float>(place) / static_cast<float>(size) - 0.5F);
    };
    const int width = picture.width();
    std::vector<float> greys(width);
    for (int y = 0; y < picture.height(); ++y) {
      // The noise has a loop of its own, so that the others can be vectorised.
      for (float& grey : greys) grey = noise_ * random.normal();
      const float row_off_centre = off_centre(y, picture.height());
      for (int x = 0; x < width; ++x)
        greys[x] += gain_ * (1 - vignette_ * (off_centre(x, width) + row_off_centre)) * reflectance(x, y);
      std::ranges::transform(greys, picture.row(y), [](float grey) { return as_grey(grey); });
    }
    if (gamma_ != 1 || sharpening_ > 0) develop(picture);
  }

 private:
  static std::uint8_t as_grey(float value) {
    return static_cast<std::uint8_t>(std::clamp(nearest(value), 0, 255));
  }

  // Applies the tone curve, and then the unsharp mask.
  void develop(GreyBuffer& picture) const {
    std::array<float, 256> tones{};
    for (std::size_t grey = 0; grey < tones.size(); ++grey)
      tones[grey] = 255 * std::pow(static_cast<float>(grey) / 255, 1 / gamma_);
    Plane mask(picture.width(), picture.height(), 0);
    for (int y = 0; y < picture.height(); ++y) {
      for (int x = 0; x < picture.width(); ++x) mask.row(y)[x] = tones[picture.row(y)[x]];
    }
    mask.filter_rows(gaussian_taps(mask_radius_));
    mask.filter_columns(gaussian_taps(mask_radius_));
    for (int y = 0; y < picture.height(); ++y) {
      for (int x = 0; x < picture.width(); ++x) {
        const float tone = tones[picture.row(y)[x]];
        picture.row(y)[x] = as_grey(tone + sharpening_ * (tone - mask.row(y)[x]));
      }
    }
  }

  float gain_;
  float vignette_;
  float noise_;
  float gamma_;
  float sharpening_;
  float mask_radius_;  // pixels
};

}  // namespace beltscan
