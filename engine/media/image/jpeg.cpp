#include "media/image/jpeg.h"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "media/image/grey.h"
#include "media/image/jpeg_decompressor.h"
#include "media/image/luma_scans.h"

namespace beltscan {
namespace {

void read_cmyk_rows(jpeg_decompress_struct& info, std::uint8_t* line, GreyBuffer& grey) {
  const unsigned flip = info.saw_Adobe_marker != 0 ? 0 : 255;  // Adobe stores 255 for no ink
  while (info.output_scanline < info.output_height) {
    std::uint8_t* row = grey.row(static_cast<int>(info.output_scanline));
    jpeg_read_scanlines(&info, &line, 1);
    const std::uint8_t* inks = line;
    for (int x = 0; x < grey.width(); ++x, inks += 4) {
      row[x] = static_cast<std::uint8_t>(luma(inks[0] ^ flip, inks[1] ^ flip, inks[2] ^ flip) *
                                         (inks[3] ^ flip) / 255);
    }
  }
}

// False if anything is amiss, which a whole decode is then to name.
bool load_luma(Bytes scans, GreyBuffer& grey) {
  JpegDecompressor jpeg;
  if (scans.empty() || !jpeg.read_header(scans) || std::cmp_not_equal(jpeg.info.image_width, grey.width()) ||
      std::cmp_not_equal(jpeg.info.image_height, grey.height()))
    return false;
  jpeg.info.out_color_space = JCS_GRAYSCALE;
  jpeg.keep_only_luma();
  return jpeg.guarded([&] {
    jpeg_start_decompress(&jpeg.info);
    jpeg.read_grey_rows(grey);
  }) && jpeg.message.empty();
}

}  // namespace

PageInfo load_jpeg(Bytes file, GreyBuffer& grey) {
  JpegDecompressor jpeg;
  jpeg_decompress_struct& info = jpeg.info;
  if (!jpeg.read_header(file)) throw ImageError("damaged JPEG: " + jpeg.message);
  grey.resize(info.image_width, info.image_height);
  if (info.progressive_mode != 0 && info.jpeg_color_space == JCS_YCbCr) {
    const LumaScans luma = luma_scans_of(file, info.comp_info[0].component_id);
    PageInfo page;
    page.next_page = find_next_jpeg(file, luma.end);
    if (load_luma(luma.bytes, grey)) return page;
  }
  const bool cmyk = info.num_components == 4;
  info.out_color_space = cmyk ? JCS_CMYK : JCS_GRAYSCALE;
  std::vector<std::uint8_t> line(cmyk ? 4 * info.image_width : 0);

  const bool finished = jpeg.guarded([&] {
    jpeg_start_decompress(&info);
    cmyk ? read_cmyk_rows(info, line.data(), grey) : jpeg.read_grey_rows(grey);
    jpeg_finish_decompress(&info);
  });
  if (info.output_scanline == 0) throw ImageError("damaged JPEG: " + jpeg.message);
  std::fill(grey.row(static_cast<int>(info.output_scanline)), grey.row(grey.height()), 0);

  PageInfo page;
  if (!jpeg.message.empty()) page.warning = "damaged JPEG: " + jpeg.message;
  // A frame that breaks off ends at the next one's marker, which libjpeg has then consumed.
  const std::size_t consumed = file.size() - std::min(file.size(), info.src->bytes_in_buffer);
  page.next_page = find_next_jpeg(file, finished ? consumed : std::max<std::size_t>(consumed, 4) - 2);
  return page;
}

std::size_t find_next_jpeg(Bytes file, std::size_t from) {
  constexpr std::array<std::uint8_t, 3> kStart = {0xFF, 0xD8, 0xFF};
  // Further on, it would be chance bytes in whatever a phone has appended.
  constexpr std::size_t kLongestGap = 4096;
  Bytes rest = file.subspan(std::min(from, file.size()));
  rest = rest.first(std::min(rest.size(), kLongestGap));
  const auto found = std::search(rest.begin(), rest.end(), kStart.begin(), kStart.end());
  return found == rest.end() ? 0 : from + (found - rest.begin());
}

}  // namespace beltscan
