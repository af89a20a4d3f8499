#pragma once

#include <string>

#include "media/file.h"

namespace beltscan {

// Reads a file at any offset, and is fast if the offsets ascend. The file is opened when it is first read.
// What a call returns is valid until the next. Calls throw Error.
class FileWindow {
 public:
  explicit FileWindow(std::string path) : path_(std::move(path)) {}

  // Returns `count` bytes, or fewer where the file ends.
  std::string_view at(std::int64_t offset, std::size_t count);

  // Returns a line with its line feed. The result is empty if the line has none, or is longer than 16 MiB.
  std::string_view line_at(std::int64_t offset);

 private:
  [[nodiscard]] std::string_view held_from(std::int64_t offset) const;
  void move_to(std::int64_t offset, std::size_t count);

  std::string path_;
  File file_;
  std::string buffer_;
  std::int64_t start_ = 0;
};

}  // namespace beltscan
