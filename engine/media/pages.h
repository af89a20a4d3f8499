#pragma once

#include "media/containers/source.h"
#include "media/image/loader.h"
#include "media/video/video_module.h"

namespace beltscan {

// One frame of an item, or an error in its place.
struct Page {
  int number = 0;
  std::optional<double> time{};
  Bytes file{};
  std::size_t place = 0;                    // in the file
  const video::Picture* picture = nullptr;  // in place of a file
  std::string error{};

  // The image is valid while the page is, and until the loader's next load. Throws ImageError.
  Image& load(ImageLoader& loader, PageInfo& info) const;
};

// Returning false ends the visit.
using PageVisitor = std::function<bool(const Page&)>;

// Visits the pages of an item that has these bytes. If it is not a `single_page`, only its first is visited.
// Throws Error.
bool visit_pages(const Item& item, Bytes bytes, const PageVisitor& visit);

// Whether an image file holds several frames. Previews do not count.
bool has_several_frames(Bytes file);

// Visits every page of an image that was taken for one frame, and may hold more.
void visit_all_pages(const std::string& name, Bytes file, const PageVisitor& visit);

}  // namespace beltscan
