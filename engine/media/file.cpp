#include "media/file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>

#include "beltscan/error.h"
#include "core/text.h"

namespace beltscan {

File& File::operator=(File&& other) noexcept {
  std::swap(descriptor_, other.descriptor_);
  std::swap(name_, other.name_);
  return *this;
}

File::~File() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

void File::fail(std::string_view action) const {
  throw Error(fmt::format("cannot {} {}: {}", action, name_, system_error_text()));
}

File File::open(const std::string& path, int flags) {
  File file(-1, path);
  file.descriptor_ = ::open(path.c_str(), flags | O_CLOEXEC, 0666);
  if (!file) file.fail((flags & O_ACCMODE) == O_RDONLY ? "open" : "write");
  return file;
}

File File::open_to_read(const std::string& path) {
  return path == "-" ? File(::dup(STDIN_FILENO), "standard input") : open(path, O_RDONLY);
}

File File::create(const std::string& path) {
  return path.empty() ? File(::dup(STDOUT_FILENO), "standard output")
                      : open(path, O_WRONLY | O_CREAT | O_TRUNC);
}

bool File::is_regular() const {
  struct stat status {};
  return ::fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode);
}

std::int64_t File::size() const {
  struct stat status {};
  if (::fstat(descriptor_, &status) != 0) fail("examine");
  return status.st_size;
}

std::size_t File::read_some(std::span<std::uint8_t> buffer) {
  while (true) {
    const ssize_t count = ::read(descriptor_, buffer.data(), buffer.size());
    if (count >= 0) return count;
    if (errno != EINTR) fail("read");
  }
}

std::size_t File::read(std::span<std::uint8_t> buffer) {
  std::size_t filled = 0;
  for (std::size_t count = 1; count > 0 && filled < buffer.size(); filled += count)
    count = read_some(buffer.subspan(filled));
  return filled;
}

std::size_t File::read_at(std::int64_t offset, std::span<std::uint8_t> buffer) const {
  std::size_t filled = 0;
  while (filled < buffer.size()) {
    const ssize_t count =
        ::pread(descriptor_, &buffer[filled], buffer.size() - filled, offset + static_cast<off_t>(filled));
    if (count == 0) break;
    if (count < 0 && errno != EINTR) fail("read");
    if (count > 0) filled += count;
  }
  return filled;
}

void File::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(descriptor_, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) fail("write");
    if (count > 0) bytes.remove_prefix(count);
  }
}

void File::seek(std::int64_t offset) {
  if (::lseek(descriptor_, offset, SEEK_SET) < 0) fail("seek in");
}

void File::truncate(std::int64_t size) {
  if (::ftruncate(descriptor_, size) != 0) fail("write");
  seek(size);
}

void File::sync() {
  // Pipes and terminals cannot be synchronised, and need not be.
  if (::fsync(descriptor_) != 0 && errno != EINVAL && errno != EROFS) fail("write");
}

void sync_folder_of(const std::string& path) {
  const std::filesystem::path folder = std::filesystem::path(path).parent_path() / ".";
  // A folder may allow writing and not reading; then this is left to the file system.
  File opened(::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC), folder.string());
  if (opened) opened.sync();
}

void rename_durably(const std::string& from, const std::string& to) {
  if (::rename(from.c_str(), to.c_str()) != 0)
    throw Error(fmt::format("cannot write {}: {}", to, system_error_text()));
  sync_folder_of(to);
}

void replace_file(const std::string& path, std::string_view content) {
  replace_file(path, [&](File& file) { file.write(content); });
}

void replace_file(const std::string& path, const std::function<void(File&)>& write) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(std::filesystem::symlink_status(path, ignored))) {
    File file = File::create(path);
    write(file);
    return;
  }
  const std::string staged = path + ".partial";
  try {
    File file = File::create(staged);
    write(file);
    file.sync();
    rename_durably(staged, path);
  } catch (const Error&) {
    std::filesystem::remove(staged, ignored);
    throw;
  }
}

}  // namespace beltscan
