#pragma once

#include <optional>
#include <string_view>

#include "media/image/page_info.h"

namespace beltscan {

enum class ImageFormat : std::uint8_t { kUnknown, kJpeg, kPng, kTiff, kBmp, kPnm, kOfVideoModule };

inline constexpr std::string_view kEmptyFile = "the file is empty";
inline constexpr std::string_view kNotAnImage =
    "not an image in a format that beltscan reads (JPEG, PNG, TIFF, BMP, PGM)";

// `head` is the file's first 32 bytes or more.
ImageFormat format_by_content(Bytes head);

class SkimmedJpeg;
namespace video {
struct Picture;
}

// Turns encoded files into images, reusing its memory.
class ImageLoader {
 public:
  // With `skim`, a JPEG's pixels are decompressed only where they are asked for.
  explicit ImageLoader(bool skim);
  ImageLoader(const ImageLoader&) = delete;
  ImageLoader& operator=(const ImageLoader&) = delete;
  ~ImageLoader();

  // `page_at` is 0 or an earlier page's `next_page`. The image is valid until the next call, and `file` must
  // last as long. Throws ImageError.
  Image& load(Bytes file, std::size_t page_at, PageInfo& page);

  // Loads a video's frame, which must last as long as the image.
  Image& load(const video::Picture& picture, PageInfo& page);

  // The last image that was loaded, or null after an error.
  [[nodiscard]] Image* image() const { return image_; }

 private:
  Image* image_ = nullptr;
  GreyBuffer grey_;
  GreyBuffer scratch_;
  std::optional<Image> whole_;
  std::unique_ptr<SkimmedJpeg> skimmed_;
};

}  // namespace beltscan
