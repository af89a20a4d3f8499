#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace beltscan {

// An open file. A failure throws Error with the file's name and the cause.
class File {
 public:
  File() = default;
  File(int descriptor, std::string name) : descriptor_(descriptor), name_(std::move(name)) {}
  File(File&& other) noexcept
      : descriptor_(std::exchange(other.descriptor_, -1)), name_(std::move(other.name_)) {}
  File& operator=(File&& other) noexcept;
  ~File();

  // `flags` are those of open(2).
  static File open(const std::string& path, int flags);
  // The path "-" is standard input, and in `create`, an empty path is standard output.
  static File open_to_read(const std::string& path);
  static File create(const std::string& path);

  explicit operator bool() const { return descriptor_ >= 0; }
  [[nodiscard]] int descriptor() const { return descriptor_; }
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] bool is_regular() const;
  [[nodiscard]] std::int64_t size() const;

  // Fills `buffer` unless the file ends first, and returns how many bytes it read.
  std::size_t read(std::span<std::uint8_t> buffer);
  // Returns as soon as it has any bytes; 0 is the end.
  std::size_t read_some(std::span<std::uint8_t> buffer);
  // Works like `read`, without moving in the file.
  [[nodiscard]] std::size_t read_at(std::int64_t offset, std::span<std::uint8_t> buffer) const;
  void write(std::string_view bytes);
  void seek(std::int64_t offset);
  // Cuts the file there, and goes on writing from there.
  void truncate(std::int64_t size);
  // Returns once all that was written is on the disk.
  void sync();

 private:
  [[noreturn]] void fail(std::string_view action) const;

  int descriptor_ = -1;
  std::string name_;
};

// Writes a file under another name first, so that a failure leaves the old one whole.
void replace_file(const std::string& path, std::string_view content);
void replace_file(const std::string& path, const std::function<void(File&)>& write);

// Renames, and returns once the new name is on the disk.
void rename_durably(const std::string& from, const std::string& to);
void sync_folder_of(const std::string& path);

}  // namespace beltscan
