#include "media/image/tiff_directories.h"

#include <tiff.h>

#include <algorithm>
#include <array>

namespace beltscan {

TiffDirectories::TiffDirectories(Reader reader) : reader_(std::move(reader)) {
  is_big_endian_ = number_at(0, 1) == 'M';
  if (number_at(2, 2) == TIFF_VERSION_BIG) pointer_size_ = 8;
}

TiffDirectories::TiffDirectories(Bytes file)
    : TiffDirectories([file](std::size_t offset, std::span<std::uint8_t> buffer) {
        const Bytes rest = file.subspan(std::min(offset, file.size()));
        std::copy_n(rest.begin(), std::min(rest.size(), buffer.size()), buffer.begin());
      }) {}

std::size_t TiffDirectories::number_at(std::size_t offset, std::size_t size) const {
  std::array<std::uint8_t, 8> bytes{};
  reader_(offset, std::span(bytes).first(size));
  std::size_t value = 0;
  for (std::size_t i = 0; i < size; ++i) value = value << 8 | bytes[is_big_endian_ ? i : size - 1 - i];
  return value;
}

std::size_t TiffDirectories::first() const {
  return number_at(pointer_size_, pointer_size_);
}

TiffDirectories::Directory TiffDirectories::at(std::size_t offset) const {
  const std::size_t count_size = pointer_size_ == 8 ? 8 : 2;
  const std::size_t entry_size = 4 + 2 * pointer_size_;
  const std::size_t entries = number_at(offset, count_size);
  const std::size_t first_entry = offset + count_size;
  Directory directory{number_at(first_entry + entries * entry_size, pointer_size_)};
  // Entries are in the order of their tags, and these two are the lowest.
  for (std::size_t index = 0; index < std::min<std::size_t>(entries, 2); ++index) {
    const std::size_t entry = first_entry + index * entry_size;
    const std::size_t tag = number_at(entry, 2);
    if (tag != TIFFTAG_SUBFILETYPE && tag != TIFFTAG_OSUBFILETYPE) break;
    const std::size_t value =
        number_at(entry + 4 + pointer_size_, number_at(entry + 2, 2) == TIFF_SHORT ? 2 : 4);
    if (tag == TIFFTAG_SUBFILETYPE ? (value & (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK)) != 0
                                   : value == OFILETYPE_REDUCEDIMAGE)
      directory.is_preview = true;
  }
  return directory;
}

std::vector<std::uint8_t> TiffDirectories::header_for(std::size_t offset) const {
  std::vector<std::uint8_t> header(2 * pointer_size_);
  reader_(0, header);
  for (std::size_t i = 0; i < pointer_size_; ++i)
    header[is_big_endian_ ? header.size() - 1 - i : pointer_size_ + i] =
        static_cast<std::uint8_t>(offset >> (8 * i));
  return header;
}

}  // namespace beltscan
