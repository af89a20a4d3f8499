#pragma once

#include <functional>
#include <vector>

#include "core/image.h"

namespace beltscan {

// Walks the chain of a TIFF's directories, of which each page has one. libtiff would parse each of them
// whole.
class TiffDirectories {
 public:
  // Fills the buffer from an offset, as far as the file goes.
  using Reader = std::function<void(std::size_t offset, std::span<std::uint8_t>)>;

  struct Directory {
    std::size_t next = 0;     // 0 after the last
    bool is_preview = false;  // a reduced copy of another page, or a mask
  };

  explicit TiffDirectories(Reader reader);
  // The bytes must outlive it.
  explicit TiffDirectories(Bytes file);

  [[nodiscard]] std::size_t first() const;
  [[nodiscard]] Directory at(std::size_t offset) const;

  // The file's header as it would be if the directory at `offset` were the first.
  [[nodiscard]] std::vector<std::uint8_t> header_for(std::size_t offset) const;

 private:
  [[nodiscard]] std::size_t number_at(std::size_t offset, std::size_t size) const;

  Reader reader_;
  bool is_big_endian_ = false;
  std::size_t pointer_size_ = 4;  // 8 in a BigTIFF
};

}  // namespace beltscan
