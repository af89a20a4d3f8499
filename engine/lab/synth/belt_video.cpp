#include "lab/synth/belt_video.h"

#include "lab/synth/scene.h"

namespace beltscan {
namespace {

constexpr float kLampWidth = 28;         // pixels
constexpr float kCameraDistance = 1.5F;  // times the longer side of a frame
constexpr double kChangesOfSpeed = 0.1;  // in each frame

bool lies_within(Range range, double most) {
  return range.min >= 0 && range.min <= range.max && range.max <= most;
}

SynthOptions scenes_of(const SynthOptions& options, const FilmOptions& video) {
  if (options.width % 2 != 0 || options.height % 2 != 0) throw UsageError("a video's sides are even numbers");
  if (std::min(options.width, options.height) < 16 || std::max(options.width, options.height) > 16384)
    throw UsageError("a frame's sides are from 16 to 16384 pixels");
  if (!(video.step >= 1)) throw UsageError("a belt's step is at least one pixel");
  if (!lies_within(video.heights, 0.6))
    throw UsageError("a parcel's height is from 0 to 0.6 of the camera's");
  if (!(std::abs(video.lean) <= 45)) throw UsageError("a camera leans by at most 45 degrees");
  if (!lies_within(video.speeds, HUGE_VAL) || video.speeds.max * video.step < 1)
    throw UsageError("the parcels' speeds are from 0 up, and the highest is at least one pixel a frame");
  // The top of the highest parcel fills the picture.
  SynthOptions scenes = options;
  scenes.height = static_cast<int>(options.height * (1 - video.heights.max));
  scenes.width = static_cast<int>(std::max(options.width, options.height * 4 / 3) * (1 - video.heights.max));
  return scenes;
}

// Goes to and fro between 0 and `size`, so that a texture repeats with no seam.
float mirrored(double place, int size) {
  return static_cast<float>(std::abs(std::remainder(place, 2. * size)));
}

}  // namespace

BeltVideo::BeltVideo(const SynthOptions& options, const FilmOptions& video)
    : scenes_(scenes_of(options, video)),
      video_(video),
      size_{static_cast<float>(options.width), static_cast<float>(options.height)},
      lean_{static_cast<float>(std::sin(video.lean * std::numbers::pi / 180)),
            static_cast<float>(std::cos(video.lean * std::numbers::pi / 180))},
      distance_(kCameraDistance * std::max(size_.x, size_.y)),
      random_(options.seed, ~std::uint64_t{0}),
      sensor_(options.conditions, random_),
      belt_(draw_belt(options.width, options.height, random_)) {
  const float highest = static_cast<float>(video.heights.max) * distance_ * lean_.y;
  for (const float column : {0.F, size_.x}) {
    const float low = hit_of(column, 0).x;
    const float high = hit_of(column, highest).x;
    view_ = view_.joined({std::min(low, high), std::max(low, high)});
    gap_ = std::max(gap_, std::abs(high - low));
  }
}

BeltVideo::Hit BeltVideo::hit_of(float column, float height) const {
  const float off_centre = column - size_.x / 2;
  const float scale = (distance_ * lean_.y - height) / (distance_ * lean_.y - off_centre * lean_.x);
  return {&belt_, scale * (off_centre * lean_.y + distance_ * lean_.x) - distance_ * lean_.x, scale};
}

std::vector<BeltVideo::Hit> BeltVideo::hits_of(int column) const {
  const float middle = static_cast<float>(column) + 0.5F;
  std::vector<Hit> hits;
  for (const Parcel& parcel : in_view_) {
    const Hit hit = hit_of(middle, parcel.height);
    if (hit.x >= parcel.left && hit.x < parcel.left + static_cast<float>(parcel.top.width()))
      hits.push_back({&parcel.top, hit.x - parcel.left, hit.scale});
  }
  std::ranges::stable_sort(hits, {}, &Hit::scale);
  Hit& floor = hits.emplace_back(hit_of(middle, 0));
  floor.x = mirrored(floor.x + travel_, belt_.width());
  return hits;
}

void BeltVideo::add_parcel(float left) {
  const int index = count_of(parcels_);
  Random random(scenes_.seed, index);
  Setting setting = compose(scenes_, index, random);
  focus(setting.scene, setting.conditions, random);
  in_view_.push_back({std::move(setting.scene), left, random.in(video_.heights) * distance_ * lean_.y,
                      random.in(video_.speeds)});
  parcels_.push_back(std::move(setting.frame));
}

// No parcel runs into the one ahead of it.
void BeltVideo::move_on() {
  travel_ += video_.step;
  float limit = std::numeric_limits<float>::lowest();
  for (Parcel& parcel : in_view_) {
    if (random_.chance(kChangesOfSpeed)) parcel.speed = random_.in(video_.speeds);
    parcel.left = std::max(parcel.left - parcel.speed * static_cast<float>(video_.step), limit);
    limit = parcel.left + static_cast<float>(scenes_.width) + gap_;
  }
}

bool BeltVideo::next(GreyBuffer& frame) {
  const auto length = static_cast<float>(scenes_.width);
  // One parcel always waits outside the picture.
  while (count_of(parcels_) < video_.parcels && (in_view_.empty() || in_view_.back().left < view_.to))
    add_parcel(in_view_.empty() ? view_.to : in_view_.back().left + length + gap_);
  while (!in_view_.empty() && in_view_.front().left + length <= view_.from) in_view_.pop_front();
  if (in_view_.empty()) return false;

  frame.resize(nearest(size_.x), nearest(size_.y));
  std::vector<std::vector<Hit>> columns(frame.width());
  std::vector<float> lamps(frame.width());
  for (int x = 0; x < frame.width(); ++x) {
    columns[x] = hits_of(x);
    for (int lamp = 0; lamp < video_.lamps; ++lamp) {
      const float middle = size_.x * (static_cast<float>(lamp) + 0.5F) / static_cast<float>(video_.lamps);
      lamps[x] += 2.5F * std::exp(-square((static_cast<float>(x) - middle) / kLampWidth));
    }
  }
  sensor_.expose(
      [&](int x, int y) {
        const float off_centre = static_cast<float>(y) + 0.5F - size_.y / 2;
        const auto half_of = [](const Hit& hit) { return static_cast<float>(hit.surface->height()) / 2; };
        const Hit& hit = *std::find_if(columns[x].begin(), columns[x].end() - 1, [&](const Hit& one) {
          return std::abs(off_centre * one.scale) < half_of(one);
        });
        return hit.surface->at({hit.x, half_of(hit) + off_centre * hit.scale}) + lamps[x];
      },
      frame, random_);
  move_on();
  return true;
}

}  // namespace beltscan
