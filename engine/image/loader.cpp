#include "image/loader.h"

#include "image/jpeg.h"
#include "image/png.h"
#include "skim/skimmed_jpeg.h"

namespace beltscan {

ImageFormat format_by_content(Bytes head) {
  const std::string_view text(reinterpret_cast<const char*>(head.data()), head.size());
  if (text.starts_with("\xFF\xD8\xFF")) return ImageFormat::kJpeg;
  if (text.starts_with("\x89PNG\r\n\x1A\n")) return ImageFormat::kPng;
  return ImageFormat::kUnknown;
}

ImageLoader::ImageLoader(bool skim) : skimmed_(skim ? std::make_unique<SkimmedJpeg>(grey_) : nullptr) {}
ImageLoader::~ImageLoader() = default;

Image& ImageLoader::load(Bytes file, std::size_t page_at, PageInfo& page) {
  if (file.empty()) throw ImageError("the file is empty");
  switch (format_by_content(file)) {
    case ImageFormat::kJpeg: {
      const bool skimmed = skimmed_ && skimmed_->open(file.subspan(page_at), true, page);
      if (!skimmed) page = load_jpeg(file.subspan(page_at), grey_);
      if (page.next_page != 0) page.next_page += page_at;
      if (skimmed) return *skimmed_;
      break;
    }
    case ImageFormat::kPng:
      page = load_png(file, grey_);
      break;
    case ImageFormat::kUnknown:
      throw ImageError("not an image: the content is not JPEG or PNG");
  }
  return whole_.emplace(grey_.view());
}

}  // namespace beltscan
