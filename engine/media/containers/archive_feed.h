#pragma once

#include <optional>

#include "media/containers/stream.h"

namespace beltscan {

// Gives an archive's bytes block by block. A failure to read ends them, and `failure` then says why.
class ArchiveFeed {
 public:
  // With `headers_only`, a file is read in small blocks.
  ArchiveFeed(Stream stream, bool headers_only);

  // It is null unless the bytes are those of a regular file.
  [[nodiscard]] const File* file() const { return file_; }
  [[nodiscard]] const std::string& failure() const { return failure_; }

  // Returns the next block, which is empty at the end. The bytes are valid until the next call.
  Bytes read();
  // Moves in a file, and returns the new position. It never goes past the end, so that a file that is cut
  // short is seen to be.
  std::int64_t seek(std::int64_t position);
  [[nodiscard]] std::int64_t position() const { return start_ + static_cast<std::int64_t>(given_); }

  // Moves to the first place at or after `from` that has `mark` at `offset`. A stream can go back by only a
  // little.
  bool find(std::string_view mark, std::size_t offset, std::int64_t from);

  // Passes over all that is left, and returns the last bytes.
  Bytes read_tail();

 private:
  bool fetch();

  Stream stream_;
  const File* file_;
  std::size_t block_size_;
  std::vector<std::uint8_t> buffer_;  // a little of what came before, then the last block
  std::size_t filled_ = 0;
  std::size_t given_ = 0;
  std::int64_t start_ = 0;  // the place in the archive at which the buffer starts
  std::string failure_;
};

}  // namespace beltscan
