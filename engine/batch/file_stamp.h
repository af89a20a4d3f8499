#pragma once

#include <sys/stat.h>

#include <array>
#include <cstdlib>
#include <ctime>

#include "media/content_hash.h"

namespace beltscan {

// A hash of a file's size and modification time. A file whose stamp has not changed is taken to be unchanged.
struct FileStamp {
  std::uint64_t value = 0;  // 0 for a stream
  bool is_settled = false;  // false if it is so new that it could change again within one tick of its clock

  static FileStamp of(const struct stat& status) {
    constexpr std::time_t kCoarsestTick = 2;  // seconds
    if (!S_ISREG(status.st_mode)) return {};
    const std::array<std::int64_t, 3> facts = {status.st_size, status.st_mtim.tv_sec, status.st_mtim.tv_nsec};
    return {content_hash({reinterpret_cast<const char*>(facts.data()), sizeof facts}),
            std::abs(std::time(nullptr) - status.st_mtim.tv_sec) > kCoarsestTick};
  }

  // The value that a run file may rely on, or 0 if there is none.
  [[nodiscard]] std::uint64_t trusted() const { return is_settled ? value : 0; }
};

}  // namespace beltscan
