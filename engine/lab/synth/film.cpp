#include "lab/synth/film.h"

#include "lab/synth/scene.h"

namespace beltscan {
namespace {

constexpr float kLampWidth = 28;  // pixels

}  // namespace

BeltFilm::BeltFilm(const SynthOptions& options, const FilmOptions& film)
    : scenes_(options),
      film_(film),
      width_(options.width),
      random_(options.seed, ~std::uint64_t{0}),
      sensor_(options.conditions, random_) {
  if (options.width % 2 != 0 || options.height % 2 != 0) throw UsageError("a film's sides are even numbers");
  if (!(film.step >= 1)) throw UsageError("a belt's step is at least one pixel");
  scenes_.width = std::max(options.width, options.height * 4 / 3);
}

// The belt is bare before the first parcel and after the last.
void BeltFilm::add_scene() {
  const int parcel = scenes_made_++ - 1;
  Random random(scenes_.seed, parcel);
  if (parcel < 0 || parcel >= film_.parcels) {
    belt_.push_back(draw_belt(scenes_.width, scenes_.height, random));
    return;
  }
  Setting setting = compose(scenes_, parcel, random);
  focus(setting.scene, setting.conditions, random);
  belt_.push_back(std::move(setting.scene));
  parcels_.push_back(std::move(setting.frame));
}

bool BeltFilm::next(GreyBuffer& frame) {
  for (; left_ >= scenes_.width; left_ -= scenes_.width) {
    if (belt_.empty()) add_scene();
    belt_.pop_front();
  }
  if (scenes_made_ - count_of(belt_) > film_.parcels) return false;
  while (belt_.size() < 2) add_scene();
  std::vector<float> lamps(width_);
  for (int lamp = 0; lamp < film_.lamps; ++lamp) {
    const float middle =
        static_cast<float>(width_) * (static_cast<float>(lamp) + 0.5F) / static_cast<float>(film_.lamps);
    for (int x = 0; x < width_; ++x)
      lamps[x] += 2.5F * std::exp(-square((static_cast<float>(x) - middle) / kLampWidth));
  }
  const int first = static_cast<int>(left_);
  const auto share = static_cast<float>(left_ - first);
  const auto belt_at = [&](int x, int y) {
    return x < scenes_.width ? belt_[0].row(y)[x] : belt_[1].row(y)[x - scenes_.width];
  };
  frame.resize(width_, scenes_.height);
  sensor_.expose(
      [&](int x, int y) {
        return (1 - share) * belt_at(first + x, y) + share * belt_at(first + x + 1, y) + lamps[x];
      },
      frame, random_);
  left_ += film_.step;
  return true;
}

}  // namespace beltscan
