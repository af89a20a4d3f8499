#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "core/image.h"
#include "media/file.h"

namespace beltscan {

inline std::string_view text_of(Bytes bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

// Bytes that can be read once, from a file, a pipe or an archive, of which the first have been looked at.
class Stream {
 public:
  // Reads some bytes, and returns how many; 0 at the end. Throws Error.
  using Reader = std::function<std::size_t(std::span<std::uint8_t>)>;

  explicit Stream(Reader reader);
  explicit Stream(File file);
  // Of a part of a file, which must outlive it.
  Stream(const File& file, std::int64_t offset, std::int64_t size);
  // The bytes must outlive it.
  static Stream of(Bytes bytes);

  // Enough to recognise any format.
  [[nodiscard]] Bytes head() const { return head_; }

  std::size_t read(std::span<std::uint8_t> buffer);

  // Appends all that is left. Throws Error past kMaxFileBytes, or if reading fails; what was read stays.
  void read_all(std::vector<std::uint8_t>& bytes);

  // Null unless it is a regular file, which may then be read at any offset without moving in it.
  [[nodiscard]] const File* seekable_file() const;

  // -1 unless it is a regular file or a part of one, which `read_at` can then read.
  [[nodiscard]] std::int64_t size_if_random() const;
  [[nodiscard]] std::size_t read_at(std::int64_t offset, std::span<std::uint8_t> buffer) const;

 private:
  struct Part {
    const File* file;
    std::int64_t offset;
    std::int64_t size;

    [[nodiscard]] std::size_t read_at(std::int64_t from, std::span<std::uint8_t> buffer) const;
  };

  void read_head();

  std::shared_ptr<File> file_;
  std::optional<Part> part_;
  Reader reader_;
  std::vector<std::uint8_t> head_;
  std::size_t head_taken_ = 0;
};

// A copy that can be read at any offset. Throws Error, which calls it `what`, past kMaxFileBytes.
Stream held_in_memory(Stream stream, std::string_view what);

}  // namespace beltscan
