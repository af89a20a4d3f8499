#include "media/video/load_module.h"

#include <dlfcn.h>
#include <link.h>

#include <cstdlib>
#include <filesystem>
#include <vector>

#include "media/image/grey.h"

namespace beltscan {
namespace {

namespace fs = std::filesystem;

constexpr const char* kFileName = "beltscan-video.so";

// Of the program or the shared library that this code is linked into.
fs::path own_folder() {
  Dl_info info{};
  link_map* map = nullptr;
  const bool is_library = ::dladdr1(kFileName, &info, reinterpret_cast<void**>(&map), RTLD_DL_LINKMAP) != 0 &&
                          map->l_name[0] != '\0';
  std::error_code ignored;
  return fs::canonical(is_library ? map->l_name : "/proc/self/exe", ignored).parent_path();
}

std::vector<fs::path> places_to_look() {
  if (const char* named = ::secure_getenv("BELTSCAN_VIDEO_MODULE"))
    return {fs::absolute(*named != '\0' ? named : kFileName)};
  std::vector<fs::path> places;
  if (const fs::path folder = own_folder(); !folder.empty())
    places = {folder / kFileName, folder / ".." / BELTSCAN_MODULE_FOLDER / kFileName};
  for (const fs::path prefix : {BELTSCAN_PREFIX, "/usr"})
    places.push_back(prefix / BELTSCAN_MODULE_FOLDER / kFileName);
  return places;
}

struct Loaded {
  const video::Module* module = nullptr;
  std::string failure = std::string(kFileName) + " is not installed";
};

Loaded load() {
  Loaded loaded;
  for (const fs::path& place : places_to_look()) {
    std::error_code ignored;
    if (!fs::exists(place, ignored)) continue;
    void* library = ::dlopen(place.c_str(), RTLD_LAZY | RTLD_LOCAL);
    void* entry = library != nullptr ? ::dlsym(library, video::kEntryName) : nullptr;
    if (entry != nullptr) return {reinterpret_cast<const video::Module* (*)()>(entry)()};
    loaded.failure = ::dlerror();
    break;
  }
  return loaded;
}

const Loaded& loaded_once() {
  static const Loaded kLoaded = load();
  return kLoaded;
}

}  // namespace

bool has_video_module() {
  return loaded_once().module != nullptr;
}

const video::Module& video_module() {
  if (has_video_module()) return *loaded_once().module;
  throw ImageError(
      "this format needs beltscan's video module (" + loaded_once().failure +
      "); install the beltscan package, or install libavformat-dev and libavcodec-dev and build again");
}

GreyView grey_of(const video::Picture& picture, GreyBuffer& buffer) {
  check_size(picture.width, picture.height);
  if (!picture.is_deep)
    return {static_cast<const std::uint8_t*>(picture.luma), picture.width, picture.height, picture.stride};
  buffer.resize(picture.width, picture.height);
  narrow_to_8_bits({static_cast<const std::uint16_t*>(picture.luma),
                    static_cast<std::size_t>(picture.width) * picture.height},
                   buffer);
  return buffer.view();
}

}  // namespace beltscan
