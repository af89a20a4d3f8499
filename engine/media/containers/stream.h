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

// Bytes from a file, a pipe or an archive, which can be read only once. Their head can be looked at
// beforehand.
class Stream {
 public:
  // Reads some bytes, and returns how many; 0 at the end. Throws Error.
  using Reader = std::function<std::size_t(std::span<std::uint8_t>)>;

  explicit Stream(Reader reader);
  explicit Stream(File file);
  // Streams a part of a file, which must outlive the stream.
  Stream(const File& file, std::int64_t offset, std::int64_t size);
  // The bytes must outlive it.
  static Stream of(Bytes bytes);

  // The first bytes, which are enough to recognise any format.
  [[nodiscard]] Bytes head() const { return head_; }

  std::size_t read(std::span<std::uint8_t> buffer);

  // Appends all that is left. Throws Error past kMaxFileBytes, or if reading fails; what was read stays.
  void read_all(std::vector<std::uint8_t>& bytes);

  // It is null unless the stream is a regular file, which may then be read at any offset without moving in
  // it.
  [[nodiscard]] const File* seekable_file() const;

  // Returns -1 unless the stream is a regular file or a part of one, which `read_at` can then read.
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

// Makes a copy that can be read at any offset. Past kMaxFileBytes it throws an Error that calls the stream
// `what`.
Stream held_in_memory(Stream stream, std::string_view what);

}  // namespace beltscan
