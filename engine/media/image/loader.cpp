#include "media/image/loader.h"

#include "media/image/bmp.h"
#include "media/image/jpeg.h"
#include "media/image/png.h"
#include "media/image/pnm.h"
#include "media/image/tiff.h"
#include "media/skim/skimmed_jpeg.h"
#include "media/video/load_module.h"
#include "media/video/still.h"
#include "media/video/video_formats.h"

namespace beltscan {

ImageFormat format_by_content(Bytes head) {
  const std::string_view text(reinterpret_cast<const char*>(head.data()), head.size());
  if (text.starts_with("\xFF\xD8\xFF")) return ImageFormat::kJpeg;
  if (text.starts_with("\x89PNG\r\n\x1A\n")) return ImageFormat::kPng;
  using namespace std::string_view_literals;
  for (const std::string_view mark : {"II*\0"sv, "MM\0*"sv, "II+\0"sv, "MM\0+"sv}) {
    if (text.starts_with(mark)) return ImageFormat::kTiff;
  }
  // These two marks are so short that a note could begin with them, so what follows must fit too.
  if (text.size() > 18 && text.starts_with("BM") && text.substr(15).starts_with("\0\0\0"sv))
    return ImageFormat::kBmp;
  if (text.size() > 3 && text[0] == 'P' && text[1] >= '1' && text[1] <= '6') {
    const std::size_t next = text.find_first_not_of(" \t\r\n", 2);
    if (next > 2 && next == text.find_first_of("#0123456789", 2)) return ImageFormat::kPnm;
  }
  return still_format_by_content(head) != nullptr ? ImageFormat::kOfVideoModule : ImageFormat::kUnknown;
}

ImageLoader::ImageLoader(bool skim) : skimmed_(skim ? std::make_unique<SkimmedJpeg>(grey_) : nullptr) {}
ImageLoader::~ImageLoader() = default;

Image& ImageLoader::load(const video::Picture& picture, PageInfo& page) {
  image_ = nullptr;
  page = {picture.is_damaged ? "damaged video: a part of this frame is made up" : ""};
  return *(image_ = &whole_.emplace(grey_of(picture, grey_)));
}

Image& ImageLoader::load(Bytes file, std::size_t page_at, PageInfo& page) {
  image_ = nullptr;
  if (file.empty()) throw ImageError(std::string(kEmptyFile));
  page = {};
  switch (format_by_content(file)) {
    case ImageFormat::kJpeg: {
      const bool skimmed = skimmed_ && skimmed_->open(file.subspan(page_at), true, page);
      if (!skimmed) page = load_jpeg(file.subspan(page_at), grey_);
      if (page.next_page != 0) page.next_page += page_at;
      if (skimmed) return *(image_ = skimmed_.get());
      break;
    }
    case ImageFormat::kPng:
      page = load_png(file, grey_, scratch_);
      break;
    case ImageFormat::kTiff:
      load_tiff(file, page_at, grey_, page);
      break;
    case ImageFormat::kBmp:
      page = load_bmp(file, grey_);
      break;
    case ImageFormat::kPnm:
      if (const auto view = view_of_pgm(file)) return *(image_ = &whole_.emplace(*view));
      page = load_pnm(file, grey_);
      break;
    case ImageFormat::kOfVideoModule:
      page = load_still(file, grey_);
      break;
    case ImageFormat::kUnknown:
      throw ImageError(std::string(kNotAnImage));
  }
  return *(image_ = &whole_.emplace(grey_.view()));
}

}  // namespace beltscan
