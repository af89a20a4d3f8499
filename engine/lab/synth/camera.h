#pragma once

#include <bit>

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
}

class Sensor {
 public:
  Sensor(const Conditions& conditions, Random& random)
      : gain_(255 * random.in(conditions.exposure)),
        vignette_(random.between(0.2, 0.7)),
        noise_(random.in(conditions.noise)) {}

  // `reflectance(x, y)` is the scene at a pixel.
  template <typename Scene>
  void expose(const Scene& reflectance, GreyBuffer& picture, Random& random) const {
    const auto off_centre = [](int place, int size) {
      return square(static_cast<float>(place) / static_cast<float>(size) - 0.5F);
    };
    for (int y = 0; y < picture.height(); ++y) {
      for (int x = 0; x < picture.width(); ++x) {
        const float light =
            1 - vignette_ * (off_centre(x, picture.width()) + off_centre(y, picture.height()));
        // The ones in 64 random bits are as good as normal, with a deviation of 4.
        const auto deviations = static_cast<float>(std::popcount(random.bits()) - 32) / 4;
        picture.row(y)[x] = static_cast<std::uint8_t>(
            nearest(std::clamp(gain_ * light * reflectance(x, y) + noise_ * deviations, 0.F, 255.F)));
      }
    }
  }

 private:
  float gain_;
  float vignette_;
  float noise_;
};

}  // namespace beltscan
