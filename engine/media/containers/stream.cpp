#include "media/containers/stream.h"

#include <sys/mman.h>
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

Stream::Stream(const File& file, std::int64_t offset, std::int64_t size)
    : part_({&file, offset, size}),
      reader_([part = *part_, next = std::int64_t{0}](std::span<std::uint8_t> buffer) mutable {
        const std::size_t count = part.read_at(next, buffer);
        next += static_cast<std::int64_t>(count);
        return count;
      }) {
  read_head();
}

std::size_t Stream::Part::read_at(std::int64_t from, std::span<std::uint8_t> buffer) const {
  return from < size ? file->read_at(offset + from, buffer.first(std::min(std::ssize(buffer), size - from)))
                     : 0;
}

std::int64_t Stream::size_if_random() const {
  if (part_) return part_->size;
  return seekable_file() != nullptr ? file_->size() : -1;
}

std::size_t Stream::read_at(std::int64_t offset, std::span<std::uint8_t> buffer) const {
  return part_ ? part_->read_at(offset, buffer) : Part{file_.get(), 0, file_->size()}.read_at(offset, buffer);
}

Stream held_in_memory(Stream stream, std::string_view what) {
  File file(::memfd_create("input", MFD_CLOEXEC), "a copy in memory");
  std::array<std::uint8_t, 65536> block;
  for (std::int64_t size = 0; const std::size_t count = stream.read(block);) {
    size += static_cast<std::int64_t>(count);
    if (size > kMaxFileBytes)
      throw Error(std::string(what) +
                  " can be read from a pipe or an archive only up to 1 GiB; give it as a file");
    file.write(text_of(Bytes(block).first(count)));
  }
  file.seek(0);
  return Stream(std::move(file));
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
