#include "batch/file_window.h"

#include <fcntl.h>

#include "batch/text_file.h"

namespace beltscan {

std::string_view FileWindow::held_from(std::int64_t offset) const {
  return offset >= start_ && offset - start_ <= std::ssize(buffer_)
             ? std::string_view(buffer_).substr(offset - start_)
             : "";
}

void FileWindow::move_to(std::int64_t offset, std::size_t count) {
  constexpr std::size_t kInStep = 1 << 16;
  constexpr std::size_t kAfterAJump = 1 << 12;
  if (!file_) file_ = File::open(path_, O_RDONLY);
  const bool is_in_step =
      offset >= start_ && offset <= start_ + std::ssize(buffer_) + static_cast<std::int64_t>(kAfterAJump);
  if (count > kInStep)
    count = static_cast<std::size_t>(std::min(static_cast<std::int64_t>(count), file_.size()));
  buffer_.resize(std::max(count, is_in_step ? kInStep : kAfterAJump));
  buffer_.resize(file_.read_at(offset, {reinterpret_cast<std::uint8_t*>(buffer_.data()), buffer_.size()}));
  start_ = offset;
}

std::string_view FileWindow::at(std::int64_t offset, std::size_t count) {
  if (held_from(offset).size() < count) move_to(offset, count);
  return held_from(offset).substr(0, count);
}

std::string_view FileWindow::line_at(std::int64_t offset) {
  while (true) {
    const std::string_view held = held_from(offset);
    if (const std::size_t end = held.find('\n'); end != std::string_view::npos)
      return held.substr(0, end + 1);
    const std::size_t size = held.size();
    if (size > TextFile::kMaxLineBytes) return {};
    move_to(offset, 2 * size);
    if (buffer_.size() <= size) return {};
  }
}

}  // namespace beltscan
