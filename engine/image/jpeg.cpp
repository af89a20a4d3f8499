#include "image/jpeg.h"

#include <algorithm>
#include <array>
#include <csetjmp>
#include <cstdio>
#include <vector>

// These need <cstdio> before them.
#include <jpeglib.h>

#include <jerror.h>

#include "image/grey.h"

namespace beltscan {
namespace {

// Real progressive files have about ten scans; each one costs a pass over the whole image.
constexpr int kMaxScans = 100;
constexpr int kRowsPerCall = 16;
// Marks a photo whose previews or depth maps follow it in the same file.
constexpr int kMultiPictureMarker = JPEG_APP0 + 2;

// libjpeg reports a fatal error by a callback that must not return, so its calls run under `guarded`.
class Decompressor {
 public:
  Decompressor() {
    info.err = jpeg_std_error(&errors_);
    errors_.error_exit = on_error;
    errors_.emit_message = on_message;
    info.client_data = this;
    jpeg_create_decompress(&info);
    progress_.progress_monitor = on_progress;
    info.progress = &progress_;
  }
  Decompressor(const Decompressor&) = delete;
  Decompressor& operator=(const Decompressor&) = delete;
  ~Decompressor() { jpeg_destroy_decompress(&info); }

  // False, with `message` set, if libjpeg gave up. `calls` must hold nothing that needs destroying.
  template <typename Calls>
  bool guarded(const Calls& calls) {
    if (setjmp(escape_) != 0) return false;
    calls();
    return true;
  }

  jpeg_decompress_struct info{};
  std::string message;

 private:
  static Decompressor& owner(j_common_ptr common) { return *static_cast<Decompressor*>(common->client_data); }

  static void note(j_common_ptr common) {
    std::array<char, JMSG_LENGTH_MAX> text{};
    common->err->format_message(common, text.data());
    owner(common).message = common->err->msg_code == JWRN_JPEG_EOF ? "the file is cut short" : text.data();
  }
  static void on_error(j_common_ptr common) {
    if (owner(common).message.empty()) note(common);
    std::longjmp(owner(common).escape_, 1);
  }
  static void on_message(j_common_ptr common, int level) {
    if (level < 0 && owner(common).message.empty()) note(common);
  }
  static void on_progress(j_common_ptr common) {
    if (owner(common).info.input_scan_number <= kMaxScans) return;
    owner(common).message = "more than 100 scans";
    std::longjmp(owner(common).escape_, 1);
  }

  jpeg_error_mgr errors_{};
  jpeg_progress_mgr progress_{};
  std::jmp_buf escape_{};
};

void read_grey_rows(jpeg_decompress_struct& info, GreyBuffer& grey) {
  while (info.output_scanline < info.output_height) {
    const int first = static_cast<int>(info.output_scanline);
    const int count = std::min(kRowsPerCall, grey.height() - first);
    std::array<JSAMPROW, kRowsPerCall> rows{};
    for (int index = 0; index < count; ++index) rows[index] = grey.row(first + index);
    jpeg_read_scanlines(&info, rows.data(), count);
  }
}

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

bool has_attached_pictures(const jpeg_decompress_struct& info) {
  for (const jpeg_marker_struct* marker = info.marker_list; marker != nullptr; marker = marker->next) {
    if (marker->data_length >= 3 && std::equal(marker->data, marker->data + 3, "MPF")) return true;
  }
  return false;
}

}  // namespace

PageInfo load_jpeg(Bytes file, GreyBuffer& grey) {
  Decompressor jpeg;
  jpeg_decompress_struct& info = jpeg.info;
  const bool has_header = jpeg.guarded([&] {
    jpeg_mem_src(&info, file.data(), file.size());
    jpeg_save_markers(&info, kMultiPictureMarker, 4);
    jpeg_read_header(&info, TRUE);
  });
  if (!has_header) throw ImageError("damaged JPEG: " + jpeg.message);
  grey.resize(info.image_width, info.image_height);
  const bool single = has_attached_pictures(info);
  const bool cmyk = info.num_components == 4;
  info.out_color_space = cmyk ? JCS_CMYK : JCS_GRAYSCALE;
  std::vector<std::uint8_t> line(cmyk ? 4 * info.image_width : 0);

  const bool finished = jpeg.guarded([&] {
    jpeg_start_decompress(&info);
    cmyk ? read_cmyk_rows(info, line.data(), grey) : read_grey_rows(info, grey);
    jpeg_finish_decompress(&info);
  });
  if (info.output_scanline == 0) throw ImageError("damaged JPEG: " + jpeg.message);
  std::fill(grey.row(static_cast<int>(info.output_scanline)), grey.row(grey.height()), 0);

  PageInfo page;
  if (!jpeg.message.empty()) page.warning = "damaged JPEG: " + jpeg.message;
  if (!single) {
    // A frame that breaks off ends at the next one's marker, which libjpeg has then consumed.
    const std::size_t consumed = file.size() - std::min(file.size(), info.src->bytes_in_buffer);
    page.next_page = find_next_jpeg(file, finished ? consumed : std::max<std::size_t>(consumed, 4) - 2);
  }
  return page;
}

std::size_t find_next_jpeg(Bytes file, std::size_t from) {
  constexpr std::array<std::uint8_t, 3> kStart = {0xFF, 0xD8, 0xFF};
  const Bytes rest = file.subspan(std::min(from, file.size()));
  const auto found = std::search(rest.begin(), rest.end(), kStart.begin(), kStart.end());
  return found == rest.end() ? 0 : from + (found - rest.begin());
}

}  // namespace beltscan
