#include "skim/entropy_data.h"

#include <algorithm>

namespace beltscan {

bool EntropyData::assign(Bytes scan) {
  constexpr std::size_t kMaxBytes = std::size_t{1} << 28;  // positions are counted in bits, in 32 bits
  constexpr std::uint8_t kFirstRestart = 0xD0;
  constexpr std::uint8_t kEndOfImage = 0xD9;
  scan = scan.first(std::min(scan.size(), kMaxBytes));
  segments_.assign(1, 0);
  std::size_t size = 0;
  for (std::size_t next = 0; next + 1 < scan.size();) {
    const auto* mark =
        static_cast<const std::uint8_t*>(std::memchr(&scan[next], 0xFF, scan.size() - 1 - next));
    if (mark == nullptr) return false;
    const std::size_t count = mark - &scan[next] + 1;
    // It grows with the frame and not with `scan`, which may hold a whole film.
    if (bytes_.size() < size + count + kSlackBytes) bytes_.resize(2 * (size + count) + kSlackBytes);
    std::memcpy(&bytes_[size], &scan[next], count);
    size += count;
    next += count + 1;
    if (mark[1] == 0) continue;
    const bool is_next_restart = mark[1] == kFirstRestart + (segments_.size() - 1) % 8;
    segments_.push_back(static_cast<std::uint32_t>(8 * --size));
    if (is_next_restart) continue;
    std::fill_n(&bytes_[size], kSlackBytes, 0);
    consumed_ = next;
    return mark[1] == kEndOfImage;
  }
  return false;
}

}  // namespace beltscan
