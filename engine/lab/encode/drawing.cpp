#include <fmt/core.h>
#include <spng.h>

#include <algorithm>
#include <cstdlib>

#include "beltscan/encode.h"
#include "core/image.h"
#include "lab/encode/bar_boxes.h"

namespace beltscan {
namespace {

// Modules. No symbology asks for more than 12 at its sides.
constexpr int kQuietZone = 12;
constexpr int kTopMargin = 6;

std::string png_of(const GreyView& picture) {
  const std::unique_ptr<spng_ctx, void (*)(spng_ctx*)> png(spng_ctx_new(SPNG_CTX_ENCODER), spng_ctx_free);
  spng_ihdr header{};
  header.width = picture.width;
  header.height = picture.height;
  header.bit_depth = 8;
  spng_set_option(png.get(), SPNG_ENCODE_TO_BUFFER, 1);
  spng_set_ihdr(png.get(), &header);
  int code = spng_encode_image(png.get(), picture.pixels, std::size_t{header.width} * header.height,
                               SPNG_FMT_PNG, SPNG_ENCODE_FINALIZE);
  std::size_t size = 0;
  const std::unique_ptr<void, void (*)(void*)> bytes(
      code == 0 ? spng_get_png_buffer(png.get(), &size, &code) : nullptr, std::free);
  if (code != 0) throw Error(fmt::format("cannot make a PNG: {}", spng_strerror(code)));
  return {static_cast<const char*>(bytes.get()), size};
}

}  // namespace

std::vector<BarBox> bar_boxes(const Pattern& pattern) {
  std::vector<BarBox> boxes;
  int top = 0;
  for (const Pattern::Row& row : pattern.rows) {
    for (int x = 0; x < pattern.width(); ++x) {
      if (row.dark[x] && (x == 0 || !row.dark[x - 1])) boxes.push_back({x, top, 0, row.height});
      if (row.dark[x]) ++boxes.back().width;
    }
    top += row.height;
  }
  return boxes;
}

std::string to_png(const Pattern& pattern, int module_px) {
  GreyBuffer picture;
  picture.resize(std::int64_t{pattern.width() + 2 * kQuietZone} * module_px,
                 std::int64_t{pattern.height() + 2 * kTopMargin} * module_px);
  std::fill(picture.row(0), picture.row(picture.height()), 255);
  for (const BarBox& bar : bar_boxes(pattern)) {
    const int left = (kQuietZone + bar.x) * module_px;
    const int top = (kTopMargin + bar.y) * module_px;
    for (int y = top; y < top + bar.height * module_px; ++y)
      std::fill_n(picture.row(y) + left, bar.width * module_px, 0);
  }
  return png_of(picture.view());
}

std::string to_svg(const Pattern& pattern, int module_px) {
  std::string path;
  for (const BarBox& bar : bar_boxes(pattern)) {
    path += fmt::format("M{} {}h{}v{}h-{}z", kQuietZone + bar.x, kTopMargin + bar.y, bar.width, bar.height,
                        bar.width);
  }
  const int width = pattern.width() + 2 * kQuietZone;
  const int height = pattern.height() + 2 * kTopMargin;
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {2} {3}">
<rect width="{2}" height="{3}" fill="#fff"/>
<path d="{4}" fill="#000" shape-rendering="crispEdges"/>
</svg>
)",
      width * module_px, height * module_px, width, height, path);
}

}  // namespace beltscan
