#include "lab/report/crops.h"

#include "lab/stored_frames.h"
#include "media/image/loader.h"

namespace beltscan {
namespace {

constexpr int kLongestSide = 520;  // pixels
constexpr int kThumbnailSide = 240;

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
    const GreyView pixels = page.load(loader, info).all_pixels();
    const std::optional<Unread>& unread = found[index]->source.unread;
    found[index]->picture = unread ? picture_around(pixels, unread->corners, kLongestSide)
                                   : whole_picture(pixels, kThumbnailSide);
  });
  return crops;
}

}  // namespace beltscan
