#include "image/loader.h"

#include "image/jpeg.h"
#include "image/png.h"

namespace beltscan {

ImageFormat format_by_content(Bytes head) {
  const std::string_view text(reinterpret_cast<const char*>(head.data()), head.size());
  if (text.starts_with("\xFF\xD8\xFF")) return ImageFormat::kJpeg;
  if (text.starts_with("\x89PNG\r\n\x1A\n")) return ImageFormat::kPng;
  return ImageFormat::kUnknown;
}

Image& ImageLoader::load(Bytes file, std::size_t page_at, PageInfo& page) {
  if (file.empty()) throw ImageError("the file is empty");
  switch (format_by_content(file)) {
    case ImageFormat::kJpeg:
      page = load_jpeg(file.subspan(page_at), grey_);
      if (page.next_page != 0) page.next_page += page_at;
      break;
    case ImageFormat::kPng:
      page = load_png(file, grey_);
      break;
    case ImageFormat::kUnknown:
      throw ImageError("not an image: the content is not JPEG or PNG");
  }
  return whole_.emplace(grey_.view());
}

}  // namespace beltscan
