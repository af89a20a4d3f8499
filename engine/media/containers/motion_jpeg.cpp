// A frame runs from SOI to EOI, or to the next SOI if it is cut short. Segments are passed by their lengths,
// because a thumbnail inside one has both marks too.

#include "media/containers/motion_jpeg.h"

#include <algorithm>
#include <cstring>

namespace beltscan {
namespace {

constexpr std::uint8_t kStartOfImage = 0xD8;
constexpr std::uint8_t kEndOfImage = 0xD9;
constexpr std::uint8_t kMultiPicture = 0xE2;

bool has_length(std::uint8_t marker) {
  return marker >= 0xC0 && marker != 0xFF && (marker < 0xD0 || marker > kEndOfImage);
}

class MotionJpegSource : public Source {
 public:
  MotionJpegSource(Stream stream, std::string name) : stream_(std::move(stream)), name_(std::move(name)) {}

  Step next(bool wanted, Item& item, std::unique_ptr<Source>& /*inner*/) override {
    if (finished_) return Step::kEnd;
    item = {Item::Kind::kBytes, name_};
    item.page = page_++;
    item.single_page = true;
    try {
      if (!skip_to_frame()) {
        finished_ = true;
        if (item.page > 0 && failure_.empty()) return Step::kEnd;
        throw Error(failure_.empty() ? "not an image: it holds no JPEG frame" : failure_);
      }
      const std::size_t size = frame_size();
      if (wanted)
        item.bytes = std::make_shared<std::vector<std::uint8_t>>(&buffer_[start_], &buffer_[start_] + size);
      start_ += size;
    } catch (const Error& error) {
      finished_ = true;
      item.kind = Item::Kind::kError;
      item.error = error.what();
    }
    return Step::kItem;
  }

 private:
  [[nodiscard]] std::uint8_t at(std::size_t offset) const { return buffer_[start_ + offset]; }
  [[nodiscard]] std::size_t available() const { return buffer_.size() - start_; }

  // Whether there are `count` bytes from start_ on, once more are read.
  bool has(std::size_t count) {
    constexpr std::size_t kBlock = 1 << 16;
    while (available() < count && !drained_) {
      buffer_.erase(buffer_.begin(), buffer_.begin() + static_cast<std::ptrdiff_t>(std::exchange(start_, 0)));
      const std::size_t filled = buffer_.size();
      if (filled > kMaxFileBytes) throw Error(std::string(kTooLarge));
      buffer_.resize(filled + kBlock);
      std::size_t added = 0;
      try {
        added = stream_.read(std::span(buffer_).subspan(filled));
      } catch (const Error& error) {
        failure_ = error.what();  // told after the frames that were read
      }
      buffer_.resize(filled + added);
      drained_ = added == 0;
    }
    return available() >= count;
  }

  bool skip_to_frame() {
    for (; has(3); ++start_) {
      if (at(0) == 0xFF && at(1) == kStartOfImage && at(2) == 0xFF) return true;
    }
    return false;
  }

  std::size_t frame_size() {
    for (std::size_t next = 2; has(next + 2);) {
      if (at(next) != 0xFF) {
        const void* mark = std::memchr(&buffer_[start_ + next], 0xFF, available() - next);
        next = mark != nullptr ? static_cast<const std::uint8_t*>(mark) - &buffer_[start_] : available();
        continue;
      }
      const std::uint8_t marker = at(next + 1);
      if (marker == kEndOfImage) return next + 2;
      if (marker == kStartOfImage) return next;
      if (!has_length(marker) || !has(next + 7)) {
        ++next;
        continue;
      }
      // What follows such a photo are its previews.
      if (marker == kMultiPicture && page_ == 1 && std::memcmp(&buffer_[start_ + next + 4], "MPF", 3) == 0)
        finished_ = true;
      next += 2 + (std::size_t{at(next + 2)} << 8 | at(next + 3));
    }
    return available();
  }

  Stream stream_;
  std::string name_;
  std::vector<std::uint8_t> buffer_;
  std::size_t start_ = 0;
  int page_ = 0;
  bool drained_ = false;
  bool finished_ = false;
  std::string failure_;
};

}  // namespace

std::unique_ptr<Source> open_motion_jpeg(Stream stream, std::string name) {
  return std::make_unique<MotionJpegSource>(std::move(stream), std::move(name));
}

}  // namespace beltscan
