#include "lab/report/crops.h"

#include "core/geometry.h"
#include "lab/pictures.h"
#include "lab/stored_frames.h"
#include "media/image/loader.h"

namespace beltscan {
namespace {

constexpr int kLongestSide = 520;  // pixels
constexpr int kQuality = 80;

void shrink_whole(const GreyView& frame, GalleryCrop& crop) {
  constexpr int kThumbnailSide = 240;
  const int shrink = std::max(frame.width, frame.height) / kThumbnailSide + 1;
  crop.jpeg = shrunk_jpeg(frame, shrink, kQuality);
  crop.width = frame.width / shrink;
  crop.height = frame.height / shrink;
}

void cut(const GreyView& frame, GalleryCrop& crop) {
  const Corners& box = crop.source.unread->corners;
  const float margin = 0.12F * length_of(box) + 16;
  const auto range = [&](float Point::*axis, int size) {
    const auto [least, most] = std::minmax({box[0].*axis, box[1].*axis, box[2].*axis, box[3].*axis});
    const auto inside = [&](float place) {
      return static_cast<int>(std::clamp(place, 0.F, static_cast<float>(size)));
    };
    return std::pair(inside(least - margin), inside(most + margin));
  };
  const auto [left, right] = range(&Point::x, frame.width);
  const auto [top, bottom] = range(&Point::y, frame.height);
  const int shrink = std::max(right - left, bottom - top) / kLongestSide + 1;
  crop.jpeg =
      shrunk_jpeg({frame.row(top) + left, right - left, bottom - top, frame.stride}, shrink, kQuality);
  crop.width = (right - left) / shrink;
  crop.height = (bottom - top) / shrink;
  const Point origin = {static_cast<float>(left), static_cast<float>(top)};
  for (std::size_t i = 0; i < box.size(); ++i)
    crop.outline[i] = (box[i] - origin) * (1 / static_cast<float>(shrink));
}

}  // namespace

std::vector<GalleryCrop> cut_crops(const std::vector<Sample>& samples,
                                   const std::vector<std::string>& folders) {
  std::vector<GalleryCrop> crops(samples.size());
  std::vector<FrameName> frames;
  std::vector<GalleryCrop*> found;
  for (std::size_t index = 0; index < crops.size(); ++index) {
    crops[index].source = samples[index];
    if (auto path = find_stored(samples[index].file, folders)) {
      frames.push_back({std::move(*path), samples[index].page});
      found.push_back(&crops[index]);
    }
  }
  // The page says where a picture is missing.
  ImageLoader loader(false);
  visit_frames(frames, [&](std::size_t index, const Page& page) {
    PageInfo info;
    (found[index]->source.unread ? cut : shrink_whole)(page.load(loader, info).all_pixels(), *found[index]);
  });
  return crops;
}

}  // namespace beltscan
