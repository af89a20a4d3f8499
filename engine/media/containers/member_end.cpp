#include "media/containers/member_end.h"

#include <algorithm>

#include "media/containers/archive.h"
#include "media/containers/compression.h"
#include "media/image/loader.h"

namespace beltscan {
namespace {

constexpr std::size_t kHead = 512;
constexpr std::size_t kTail = 2048;  // a camera may add a little after an image's end
// Formats with no mark at their end are suspect only before more padding than tar programs add by themselves.
constexpr std::int64_t kUsualPadding = 22 * 512;
constexpr std::int64_t kZerosInPixels = 512;
constexpr std::int64_t kZerosInText = 16;

std::size_t without_zeros(Bytes bytes) {
  return text_of(bytes).find_last_not_of('\0') + 1;
}

}  // namespace

MemberEnd MemberEnd::in(const File& file, std::int64_t offset, std::int64_t size) {
  std::vector<std::uint8_t> block;
  const auto read = [&](std::int64_t to, std::size_t most) {
    block.resize(std::min<std::int64_t>(to, static_cast<std::int64_t>(most)));
    block.resize(file.read_at(offset + to - std::ssize(block), block));
    return Bytes(block);
  };
  MemberEnd member;
  member.add(read(std::min<std::int64_t>(size, kHead), kHead));
  std::int64_t end = size;
  while (end > 0 && !read(end, 2 * kTail).empty()) {
    end -= static_cast<std::int64_t>(block.size() - without_zeros(block));
    if (without_zeros(block) > 0) break;
  }
  member.tail_ = text_of(read(end, kTail));
  member.zeros_ = size - end;
  return member;
}

void MemberEnd::add(Bytes bytes) {
  const Bytes start = bytes.first(std::min(bytes.size(), kHead - head_.size()));
  head_.insert(head_.end(), start.begin(), start.end());
  const std::size_t used = without_zeros(bytes);
  if (used > 0) {
    tail_.append(std::min<std::size_t>(std::exchange(zeros_, 0), kTail), '\0');
    tail_ += text_of(bytes.first(used).last(std::min(used, kTail)));
    tail_.erase(0, tail_.size() - std::min(tail_.size(), kTail));
  }
  zeros_ += static_cast<std::int64_t>(bytes.size() - used);
}

bool MemberEnd::was_zeroed(std::int64_t padding) const {
  const auto lacks = [&](std::string_view mark) {
    return zeros_ > 1 && tail_.find(mark) == std::string::npos;
  };
  switch (format_by_content(head_)) {
    case ImageFormat::kJpeg:
      return lacks("\xFF\xD9");
    case ImageFormat::kPng:
      return lacks("IEND");
    case ImageFormat::kUnknown:
      return zeros_ >= kZerosInText && padding > kUsualPadding && !is_archive(head_) && !is_compressed(head_);
    default:
      return zeros_ >= kZerosInPixels && padding > kUsualPadding;
  }
}

}  // namespace beltscan
