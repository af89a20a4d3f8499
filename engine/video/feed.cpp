#include "video/feed.h"

#include <algorithm>
#include <array>
#include <cstring>

namespace beltscan::video {
namespace {

constexpr int kBlock = 1 << 16;
constexpr std::size_t kRiffHeader = 8;
constexpr std::int64_t kMostKept = 64 << 20;

}  // namespace

void Feed::close() {
  if (context_ != nullptr) av_freep(static_cast<void*>(&context_->buffer));
  avio_context_free(&context_);
}

AVIOContext* Feed::open(std::int64_t offset) {
  close();
  start_ = position_ = std::max(offset, kept_from_);
  has_ended_ = false;
  return context_ =
             allocated(avio_alloc_context(static_cast<std::uint8_t*>(allocated(av_malloc(kBlock))), kBlock, 0,
                                          this, on_read, nullptr, input_.size >= 0 ? on_seek : nullptr));
}

void Feed::forget_before(std::int64_t place) {
  const std::int64_t count =
      std::clamp<std::int64_t>(std::min(offset_of(place), position_) - kept_from_, 0, std::ssize(kept_));
  kept_.erase(kept_.begin(), kept_.begin() + count);
  kept_from_ += count;
}

std::size_t Feed::read_at(std::int64_t offset, std::span<std::uint8_t> buffer) {
  try {
    if (!failure_.empty()) return 0;
    if (input_.size >= 0) return input_.read_at(offset, buffer);
    if (offset < size()) {
      const std::int64_t count = std::min(size() - offset, std::ssize(buffer));
      std::copy_n(kept_.begin() + (offset - kept_from_), count, buffer.begin());
      return count;
    }
    const auto bytes = buffer.first(input_.read_at(offset, buffer));
    forget_before(offset - start_ - kMostKept);
    kept_.insert(kept_.end(), bytes.begin(), bytes.end());
    std::ranges::copy(bytes.first(std::min(bytes.size(), kRiffHeader - head_.size())),
                      std::back_inserter(head_));
    return bytes.size();
  } catch (const std::exception& error) {
    failure_ = error.what();
    return 0;
  }
}

int Feed::on_read(void* handle, std::uint8_t* buffer, int size) {
  Feed& self = *static_cast<Feed*>(handle);
  const std::size_t count =
      self.has_ended_ ? 0 : self.read_at(self.position_, {buffer, static_cast<std::size_t>(size)});
  self.position_ += static_cast<std::int64_t>(count);
  return count > 0 ? static_cast<int>(count) : AVERROR_EOF;
}

std::int64_t Feed::on_seek(void* handle, std::int64_t offset, int whence) {
  constexpr std::int64_t kFarthest = std::int64_t{1} << 62;
  Feed& self = *static_cast<Feed*>(handle);
  if (whence == AVSEEK_SIZE) return self.input_.size - self.start_;
  // FFmpeg turns every other seek into one from the start.
  if (whence != SEEK_SET || offset < 0 || offset > kFarthest) return AVERROR(EINVAL);
  self.position_ = self.offset_of(offset);
  return offset;
}

// A large file is several RIFF chunks in a row. Of a pipe, only the first header is still known.
std::optional<std::int64_t> Feed::riff_end() {
  std::optional<std::int64_t> end;
  std::array<std::uint8_t, kRiffHeader> header{};
  for (std::int64_t offset = 0; offset < size(); offset = *end + *end % 2) {
    if (input_.size >= 0 ? read_at(offset, header) < header.size() : offset > 0) break;
    std::ranges::copy(head_, header.begin());
    const std::int64_t length = header[4] | header[5] << 8 | header[6] << 16 | std::int64_t{header[7]} << 24;
    if (std::memcmp(header.data(), "RIFF", 4) != 0 || length == 0 || length == 0xFFFFFFFF) break;
    end = offset + std::ssize(header) + length;
  }
  return end;
}

}  // namespace beltscan::video
