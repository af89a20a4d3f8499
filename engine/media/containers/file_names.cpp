#include "media/containers/file_names.h"

#include <algorithm>
#include <initializer_list>

#include "core/text.h"
#include "media/video/video_formats.h"

namespace beltscan {
namespace {

bool ends_like(std::string_view name, std::initializer_list<std::string_view> endings) {
  constexpr std::size_t kLongestEnding = 8;
  const std::string tail = lower_case(name.substr(name.size() - std::min(name.size(), kLongestEnding)));
  return std::any_of(endings.begin(), endings.end(),
                     [&](std::string_view ending) { return tail.ends_with(ending); });
}

}  // namespace

bool is_named_like_frame(std::string_view name) {
  return ends_like(name, {".jpg", ".jpeg", ".jpe", ".jfif", ".png", ".bmp", ".pgm", ".pbm", ".ppm", ".pnm",
                          ".webp", ".jp2", ".j2k"});
}

bool is_named_like_video(std::string_view name) {
  return ends_like(name, {".mjpg", ".mjpeg"});
}

bool is_named_like_plain_archive(std::string_view name) {
  return ends_like(name, {".tar", ".zip"});
}

bool is_named_like_tiff(std::string_view name) {
  return ends_like(name, {".tif", ".tiff"});
}

bool is_side_file(std::string_view path) {
  return path.substr(path.rfind('/') + 1).starts_with("._") ||
         path.find("/__MACOSX/") != std::string_view::npos;
}

bool is_named_like_input(std::string_view name) {
  return is_named_like_frame(name) || is_named_like_video(name) || is_named_like_tiff(name) ||
         video_format_by_name(name) != nullptr || is_named_like_plain_archive(name) ||
         ends_like(name, {".tgz", ".txz", ".tar.gz", ".tar.xz", ".tar.zst", ".tzst", ".tar.bz2", ".tbz2",
                          ".7z", ".gif", ".heic"});
}

}  // namespace beltscan
