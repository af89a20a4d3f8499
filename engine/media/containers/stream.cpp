#include "media/containers/stream.h"

#include <unistd.h>

#include <algorithm>

#include "media/containers/source.h"

namespace beltscan {

Stream::Stream(Reader reader) : reader_(std::move(reader)) {
  read_head();
}

Stream::Stream(File file)
    : file_(std::make_shared<File>(std::move(file))),
      reader_([own = file_](std::span<std::uint8_t> buffer) { return own->read_some(buffer); }) {
  read_head();
}

Stream Stream::of(Bytes bytes) {
  return Stream([bytes](std::span<std::uint8_t> buffer) mutable {
    const std::size_t count = std::min(buffer.size(), bytes.size());
    std::copy_n(bytes.begin(), count, buffer.begin());
    bytes = bytes.subspan(count);
    return count;
  });
}

void Stream::read_head() {
  head_.resize(512);
  std::size_t filled = 0;
  for (std::size_t count = 1; count > 0 && filled < head_.size(); filled += count)
    count = reader_(std::span(head_).subspan(filled));
  head_.resize(filled);
}

std::size_t Stream::read(std::span<std::uint8_t> buffer) {
  if (head_taken_ == head_.size()) return reader_(buffer);
  const std::size_t count = std::min(buffer.size(), head_.size() - head_taken_);
  std::copy_n(&head_[head_taken_], count, buffer.begin());
  head_taken_ += count;
  return count;
}

void Stream::read_all(std::vector<std::uint8_t>& bytes) {
  std::array<std::uint8_t, 65536> block;
  while (const std::size_t count = read(block)) {
    if (std::ssize(bytes) > kMaxFileBytes) throw Error(std::string(kTooLarge));
    bytes.insert(bytes.end(), block.begin(), block.begin() + static_cast<std::ptrdiff_t>(count));
  }
}

const File* Stream::seekable_file() const {
  const bool began_at_start =
      file_ && file_->is_regular() && ::lseek(file_->descriptor(), 0, SEEK_CUR) == std::ssize(head_);
  return began_at_start ? file_.get() : nullptr;
}

}  // namespace beltscan
