#include "media/image/luma_scans.h"

#include <cstring>

namespace beltscan {
namespace {

constexpr std::uint8_t kStartOfScan = 0xDA;
constexpr std::uint8_t kEndOfImage = 0xD9;

// The first marker that is no restart.
std::size_t end_of_scan(Bytes file, std::size_t from) {
  while (from + 1 < file.size()) {
    const void* mark = std::memchr(&file[from], 0xFF, file.size() - 1 - from);
    if (mark == nullptr) break;
    from = static_cast<const std::uint8_t*>(mark) - file.data();
    if (file[from + 1] != 0 && (file[from + 1] & 0xF8) != 0xD0) return from;
    from += 2;
  }
  return file.size();
}

}  // namespace

LumaScans luma_scans_of(Bytes file, int luma_id) {
  LumaScans luma{{0xFF, 0xD8}};
  for (std::size_t at = 2; at + 2 <= file.size() && file[at] == 0xFF;) {
    if (file[at + 1] == kEndOfImage) {
      luma.bytes.insert(luma.bytes.end(), {0xFF, kEndOfImage});
      luma.end = at + 2;
      return luma;
    }
    if (at + 10 > file.size()) break;
    std::size_t end = at + 2 + (file[at + 2] << 8 | file[at + 3]);
    const bool is_scan = file[at + 1] == kStartOfScan;
    if (is_scan) end = end_of_scan(file, end);
    if (end >= file.size()) break;
    const bool is_colour_detail = is_scan && file[at + 4] == 1 && file[at + 5] != luma_id && file[at + 7] > 0;
    if (!is_colour_detail) luma.bytes.insert(luma.bytes.end(), &file[at], &file[end]);
    at = end;
  }
  return {};
}

}  // namespace beltscan
