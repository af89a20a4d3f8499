#pragma once

#include <string>

#include "media/file.h"

namespace beltscan {

// Reads a file at any offset, and fast where the offsets ascend. It is opened when first read. What a call
// gives lasts until the next. Throws Error.
class FileWindow {
 public:
  explicit FileWindow(std::string path) : path_(std::move(path)) {}

  // Fewer bytes where the file ends.
  std::string_view at(std::int64_t offset, std::size_t count);

  // With its line feed. Empty if it has none, or is longer than 16 MiB.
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
