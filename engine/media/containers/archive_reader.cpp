#include "media/containers/archive_reader.h"

#include <archive.h>
#include <archive_entry.h>

#include <clocale>
#include <limits>

#include "beltscan/error.h"

namespace beltscan {
namespace {

// libarchive gives names in the locale's encoding, and none at all for those that it cannot convert.
class Utf8Names {
 public:
  Utf8Names() {
    static const locale_t kUtf8 = ::newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    previous_ = ::uselocale(kUtf8);
  }
  Utf8Names(const Utf8Names&) = delete;
  Utf8Names& operator=(const Utf8Names&) = delete;
  ~Utf8Names() { ::uselocale(previous_); }

 private:
  locale_t previous_;
};

ArchiveFeed& feed_of(void* handle) {
  return *static_cast<ArchiveFeed*>(handle);
}

la_ssize_t on_read(archive* /*reader*/, void* feed, const void** bytes) {
  const Bytes block = feed_of(feed).read();
  *bytes = block.data();
  return std::ssize(block);
}

la_int64_t on_skip(archive* /*reader*/, void* feed, la_int64_t count) {
  const std::int64_t from = feed_of(feed).position();
  return feed_of(feed).seek(from + std::min(count, std::numeric_limits<std::int64_t>::max() - from)) - from;
}

la_int64_t on_seek(archive* /*reader*/, void* handle, la_int64_t offset, int whence) {
  ArchiveFeed& feed = feed_of(handle);
  if (whence == SEEK_END) feed.seek(std::numeric_limits<std::int64_t>::max());
  std::int64_t target = 0;
  if (__builtin_add_overflow(whence == SEEK_SET ? 0 : feed.position(), offset, &target) || target < 0)
    return ARCHIVE_FATAL;
  return feed.seek(target);
}

}  // namespace

ArchiveReader::ArchiveReader(ArchiveFeed& feed, bool is_first)
    : start_(feed.position()), archive_(archive_read_new()) {
  if (archive_ == nullptr) throw std::bad_alloc();
  for (const auto support :
       {archive_read_support_format_tar, archive_read_support_format_zip, archive_read_support_format_7zip})
    support(archive_);
  archive_read_set_format_option(archive_, "tar", "read_concatenated_archives", "1");
  archive_read_set_read_callback(archive_, on_read);
  if (feed.file() != nullptr) archive_read_set_skip_callback(archive_, on_skip);
  // A zip's directory would lead a later reader back to the damage.
  if (feed.file() != nullptr && is_first) archive_read_set_seek_callback(archive_, on_seek);
  archive_read_set_callback_data(archive_, &feed);
  opened_ = archive_read_open1(archive_) == ARCHIVE_OK;
}

ArchiveReader::~ArchiveReader() {
  archive_read_free(archive_);
}

std::int64_t ArchiveReader::position() const {
  return start_ + (opened_ ? archive_filter_bytes(archive_, 0) : 0);
}

ArchiveReader::Next ArchiveReader::next(Member& member) {
  if (!opened_) return Next::kDamage;
  const Utf8Names names;
  archive_entry* entry = nullptr;
  const int status = archive_read_next_header(archive_, &entry);
  if (status == ARCHIVE_EOF) {
    const bool lacks_mark = (archive_format(archive_) & ARCHIVE_FORMAT_BASE_MASK) == ARCHIVE_FORMAT_TAR &&
                            position() == start_ + archive_read_header_position(archive_);
    return lacks_mark ? Next::kDamage : Next::kEnd;
  }
  if (status != ARCHIVE_OK && status != ARCHIVE_WARN) return Next::kDamage;
  const char* path = archive_entry_pathname(entry);
  const char* link = archive_entry_hardlink(entry);
  member = {path != nullptr ? path : "(a name that cannot be read)",
            link != nullptr ? link : "",
            archive_entry_filetype(entry) == AE_IFDIR,
            archive_entry_filetype(entry) == AE_IFREG,
            archive_entry_sparse_count(entry) > 0,
            archive_entry_size_is_set(entry) != 0 ? archive_entry_size(entry) : -1,
            position()};
  while (member.path.starts_with("./")) member.path.erase(0, 2);
  return Next::kMember;
}

std::size_t ArchiveReader::read(std::span<std::uint8_t> buffer) {
  const la_ssize_t count = archive_read_data(archive_, buffer.data(), buffer.size());
  if (count >= 0) return count;
  const char* cause = archive_error_string(archive_);
  throw Error(std::string("damaged member: ") + (cause != nullptr ? cause : "it cannot be unpacked"));
}

}  // namespace beltscan
