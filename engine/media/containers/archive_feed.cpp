#include "media/containers/archive_feed.h"

#include <algorithm>
#include <cstring>
#include <limits>

namespace beltscan {
namespace {

constexpr std::size_t kKept = 2048;  // bytes: a few tar headers, or the end of a zip

}  // namespace

ArchiveFeed::ArchiveFeed(Stream stream, bool headers_only)
    : stream_(std::move(stream)),
      file_(stream_.seekable_file()),
      block_size_(headers_only && file_ != nullptr ? 4096 : 1 << 17),
      buffer_(kKept + block_size_) {}

bool ArchiveFeed::fetch() {
  if (!failure_.empty()) return false;
  const std::size_t kept = std::min(filled_, kKept);
  std::memmove(buffer_.data(), &buffer_[filled_ - kept], kept);
  start_ += static_cast<std::int64_t>(filled_ - kept);
  filled_ = given_ = kept;
  const std::span block = std::span(buffer_).subspan(kept, block_size_);
  try {
    filled_ += file_ != nullptr ? file_->read_at(position(), block) : stream_.read(block);
  } catch (const std::exception& error) {
    failure_ = error.what();
  }
  return filled_ > kept;
}

Bytes ArchiveFeed::read() {
  if (given_ == filled_) fetch();
  return Bytes(buffer_).first(filled_).subspan(std::exchange(given_, filled_));
}

std::int64_t ArchiveFeed::seek(std::int64_t position) {
  filled_ = given_ = 0;
  try {
    start_ = std::clamp<std::int64_t>(position, 0, file_->size());
  } catch (const std::exception& error) {
    failure_ = error.what();
  }
  return start_;
}

bool ArchiveFeed::find(std::string_view mark, std::size_t offset, std::int64_t from) {
  if (file_ != nullptr) seek(from);
  do {
    const auto first = static_cast<std::size_t>(std::max<std::int64_t>(from - start_, 0));
    const std::size_t found = text_of({buffer_.data(), filled_}).find(mark, first + offset);
    if (found != std::string_view::npos) {
      given_ = found - offset;
      return true;
    }
  } while (fetch());
  return false;
}

Bytes ArchiveFeed::read_tail() {
  if (file_ != nullptr)
    seek(seek(std::numeric_limits<std::int64_t>::max()) - static_cast<std::int64_t>(kKept));
  while (fetch()) continue;
  return {buffer_.data(), filled_};
}

}  // namespace beltscan
