#include "media/containers/jpeg_pictures.h"

#include <algorithm>

#include "media/containers/source.h"

namespace beltscan {
namespace {

constexpr std::string_view kStart = "\xFF\xD8\xFF";
constexpr std::uint8_t kStartOfImage = 0xD8;
constexpr std::uint8_t kEndOfImage = 0xD9;
constexpr std::uint8_t kStartOfScan = 0xDA;
constexpr std::uint8_t kMultiPicture = 0xE2;

bool has_length(std::uint8_t marker) {
  return marker >= 0xC0 && marker != 0xFF && (marker < 0xD0 || marker > kEndOfImage);
}

bool is_start_of_frame(std::uint8_t marker) {
  return marker >> 4 == 0xC && (marker == 0xC0 || marker % 4 != 0);
}

std::size_t number_in(Bytes bytes, std::size_t offset, std::size_t size, bool is_big_endian = true) {
  std::size_t value = 0;
  for (std::size_t i = 0; i < size && offset + size <= bytes.size(); ++i)
    value = value << 8 | bytes[offset + (is_big_endian ? i : size - 1 - i)];
  return value;
}

// The index of a multi-picture file (CIPA DC-007) is a TIFF directory, with 16 bytes for each picture under
// one tag.
std::vector<std::int64_t> attached_sizes(Bytes index) {
  constexpr std::size_t kEntriesTag = 0xB002;
  constexpr std::size_t kMostAttached = 32;
  const auto number = [&](std::size_t offset, std::size_t size) {
    return number_in(index, offset, size, text_of(index).starts_with('M'));
  };
  std::vector<std::int64_t> sizes;
  const std::size_t directory = number(4, 4);
  for (std::size_t field = 0; field < std::min<std::size_t>(number(directory, 2), 8); ++field) {
    const std::size_t at = directory + 2 + 12 * field;
    if (number(at, 2) != kEntriesTag) continue;
    for (std::size_t picture = 1; picture < std::min(number(at + 4, 4) / 16, kMostAttached); ++picture)
      sizes.push_back(static_cast<std::int64_t>(number(number(at + 8, 4) + 16 * picture + 4, 4)));
  }
  return sizes;
}

}  // namespace

// Whether there are `count` bytes from start_ on, once more are read.
bool JpegPictures::has(std::size_t count) {
  constexpr std::size_t kReadAtOnce = 1 << 16;
  while (available().size() < count && !drained_) {
    buffer_.erase(buffer_.begin(), buffer_.begin() + static_cast<std::ptrdiff_t>(std::exchange(start_, 0)));
    const std::size_t filled = buffer_.size();
    buffer_.resize(filled + kReadAtOnce);
    std::size_t added = 0;
    try {
      if (filled > kMaxFileBytes) throw Error(std::string(kTooLarge));
      added = stream_.read(std::span(buffer_).subspan(filled));
    } catch (const Error& error) {
      failure_ = error.what();  // told after the pictures that were read
    }
    buffer_.resize(filled + added);
    drained_ = added == 0;
  }
  return available().size() >= count;
}

void JpegPictures::pass(std::size_t count) {
  start_ += count;
  position_ += static_cast<std::int64_t>(count);
}

bool JpegPictures::skip_to_picture() {
  constexpr std::size_t kBlank = 64;
  const std::int64_t from = position_;
  gap_.begins_blank =
      has(kBlank) && text_of(available()).substr(0, kBlank).find_first_not_of('\0') == std::string_view::npos;
  std::size_t found = std::string_view::npos;
  while (has(kStart.size()) && (found = text_of(available()).find(kStart)) == std::string_view::npos)
    pass(available().size() + 1 - kStart.size());
  pass(std::min(found, available().size()));
  gap_.size = position_ - from;
  return found != std::string_view::npos;
}

// Segments are passed by their lengths, because a thumbnail inside one has both marks too. Returns where to
// go on.
std::size_t JpegPictures::read_segment(std::size_t at, JpegPicture& picture) {
  has(at + 4);
  const std::size_t end = at + 2 + number_in(available(), at + 2, 2);
  // Where no marker follows, the header broke off, and the next picture may have begun within that length.
  if (end < at + 4 || !has(end + 1) || available()[end] != 0xFF) return at + 2;
  const std::uint8_t marker = available()[at + 1];
  const Bytes body = available().first(end).subspan(at + 4);
  if (is_start_of_frame(marker) && body.size() == 6 + 3 * number_in(body, 5, 1)) {
    picture.height = static_cast<int>(number_in(body, 1, 2));
    picture.width = static_cast<int>(number_in(body, 3, 2));
  }
  if (marker == kMultiPicture && body.size() > 4 && text_of(body).starts_with("MPF")) {
    picture.has_index = true;
    picture.attached = attached_sizes(body.subspan(4));
  }
  return end;
}

std::size_t JpegPictures::measure(JpegPicture& picture) {
  // Damage in a scan makes markers by chance, whose lengths would lead past the next picture's start.
  bool is_in_header = true;
  for (std::size_t next = 2; has(next + 2);) {
    if (available()[next] != 0xFF) {
      next = std::min(text_of(available()).find('\xFF', next), available().size());
      continue;
    }
    const std::uint8_t marker = available()[next + 1];
    picture.has_end = marker == kEndOfImage;
    if (picture.has_end) return next + 2;
    if (marker == kStartOfImage) return next;
    is_in_header = is_in_header && marker != kStartOfScan;
    next = is_in_header && has_length(marker) ? read_segment(next, picture) : next + 1;
  }
  return available().size();
}

std::optional<JpegPicture> JpegPictures::next() {
  if (!skip_to_picture()) return std::nullopt;
  JpegPicture picture;
  picture.start = position_;
  picture.gap = gap_;
  const std::size_t size = measure(picture);
  picture.bytes = std::make_shared<std::vector<std::uint8_t>>(&buffer_[start_], &buffer_[start_] + size);
  pass(size);
  return picture;
}

}  // namespace beltscan
