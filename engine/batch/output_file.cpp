#include "batch/output_file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <array>
#include <filesystem>

#include "beltscan/error.h"
#include "beltscan/files.h"
#include "core/text.h"
#include "media/containers/archive.h"
#include "media/containers/compression.h"
#include "media/containers/file_names.h"
#include "media/image/loader.h"
#include "media/video/video_formats.h"

namespace beltscan {
namespace {

namespace fs = std::filesystem;

bool is_standard_output(const std::string& path) {
  return path.empty() || path == "-";
}

bool is_stream_path(const std::string& path) {
  std::error_code ignored;
  const bool descriptor = path == "/dev/stdout" || path == "/dev/stderr" || path.starts_with("/dev/fd/");
  return is_standard_output(path) || descriptor ||
         (fs::exists(path, ignored) && !fs::is_regular_file(path, ignored));
}

File open_stream(const std::string& path) {
  return is_standard_output(path) ? File::create("") : File::open(path, O_WRONLY | O_APPEND);
}

// A file system without locks is no reason to refuse the run.
void lock(const File& file) {
  if (::flock(file.descriptor(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    throw Error(fmt::format("another run is writing {}", file.name()));
}

bool is_still_named(const File& file) {
  struct stat held {};
  struct stat named {};
  return ::fstat(file.descriptor(), &held) != 0 || ::stat(file.name().c_str(), &named) != 0 ||
         held.st_ino == named.st_ino;
}

}  // namespace

void refuse_to_overwrite_input(const std::string& path, std::span<const std::string> inputs) {
  if (is_stream_path(path)) return;
  const std::string extension = lower_case(fs::path(path).extension().string());
  if (extension == ".xlsx" || extension == ".xls" || extension == ".xlsm" || extension == ".ods") {
    throw UsageError(
        fmt::format("will not write {}: beltscan makes no workbooks. Write results to a .csv, and import "
                    "that with its text and raw columns as text, so that no digit is lost",
                    path));
  }
  std::error_code ignored;
  bool is_input = is_named_like_input(path);
  for (const std::string& input : inputs)
    is_input = is_input || fs::equivalent(input == "-" ? "/dev/stdin" : input, path, ignored);
  if (!is_input && fs::exists(path, ignored)) {
    std::array<std::uint8_t, 512> head{};
    File::open_to_read(path).read(head);
    is_input = format_by_content(head) != ImageFormat::kUnknown || is_archive(head) || is_compressed(head) ||
               video_format_by_content(head) != nullptr;
  }
  if (is_input)
    throw UsageError(fmt::format("will not write to {}: it is an input, or is named like one", path));
}

void write_file(const std::string& path, std::string_view content) {
  is_stream_path(path) ? open_stream(path).write(content) : replace_file(path, content);
}

void write_pieces(const std::string& path, const std::function<std::string()>& next_piece) {
  const auto write = [&](File& file) {
    for (std::string piece = next_piece(); !piece.empty(); piece = next_piece()) file.write(piece);
  };
  if (!is_stream_path(path)) return replace_file(path, write);
  File stream = open_stream(path);
  write(stream);
}

OutputFile::OutputFile(const std::string& path) : path_(path) {
  if (is_stream_path(path)) {
    file_ = open_stream(path);
    return;
  }
  lock_ = File::open(path, O_WRONLY | O_CREAT);
  lock(lock_);
  if (!is_still_named(lock_)) throw Error(fmt::format("another run is writing {}", path));
  std::error_code ignored;
  if (fs::is_symlink(path, ignored)) path_ = fs::canonical(path).string();
}

void OutputFile::begin(bool staged, std::int64_t keep) {
  if (is_stream()) return;
  staged_ = staged;
  file_ = File::open(staged ? staging_path() : path_, O_WRONLY | O_CREAT);
  file_.truncate(keep);
  std::error_code ignored;
  if (staged) fs::permissions(staging_path(), fs::status(path_, ignored).permissions(), ignored);
}

void OutputFile::begin_replacement() {
  file_ = File::create(replacement_path());
  lock(file_);
  std::error_code ignored;
  fs::permissions(replacement_path(), fs::status(path_, ignored).permissions(), ignored);
}

void OutputFile::replace() {
  rename_durably(replacement_path(), path_);
}

void OutputFile::publish() {
  if (!staged_) return;
  file_.sync();
  rename_durably(staging_path(), path_);
}

}  // namespace beltscan
