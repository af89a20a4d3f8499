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

  // The image lasts as long as the page and until the loader's next. Throws ImageError.
  Image& load(ImageLoader& loader, PageInfo& info) const;
};

// False ends the visit.
using PageVisitor = std::function<bool(const Page&)>;

// Of an item with these bytes. One that is not a `single_page` is taken for its first. Throws Error.
bool visit_pages(const Item& item, Bytes bytes, const PageVisitor& visit);

// Previews do not count.
bool has_several_frames(Bytes file);

// Of an image that was taken for one frame, and may hold more.
void visit_all_pages(const std::string& name, Bytes file, const PageVisitor& visit);

}  // namespace beltscan
