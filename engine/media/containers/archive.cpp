#include "media/containers/archive.h"

#include <archive.h>
#include <archive_entry.h>
#include <unistd.h>

#include <algorithm>
#include <clocale>

#include "media/containers/file_names.h"

namespace beltscan {
namespace {

std::string_view text_of(Bytes bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

bool is_plain_tar(Bytes head) {
  return head.size() > 262 && text_of(head).substr(257).starts_with("ustar");
}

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

class ArchiveSource : public Source {
 public:
  ArchiveSource(Stream stream, Origin origin)
      : stream_(std::move(stream)),
        origin_(std::move(origin)),
        plain_tar_(is_plain_tar(stream_.head())),
        file_(stream_.as_seekable_file()),
        // Of a plain tar file this stage reads only the headers.
        block_(plain_tar_ && file_ != nullptr ? 4096 : 1 << 17),
        archive_(archive_read_new(), archive_read_free) {
    archive* reader = archive_.get();
    if (reader == nullptr) throw std::bad_alloc();
    for (const auto support :
         {archive_read_support_filter_gzip, archive_read_support_filter_zstd, archive_read_support_filter_xz,
          archive_read_support_filter_bzip2, archive_read_support_format_tar, archive_read_support_format_zip,
          archive_read_support_format_raw}) {
      support(reader);
    }
    archive_read_set_format_option(reader, "tar", "read_concatenated_archives", "1");
    archive_read_set_read_callback(reader, on_read);
    if (file_ != nullptr) {
      archive_read_set_skip_callback(reader, on_skip);
      archive_read_set_seek_callback(
          reader, [](archive*, void* self, la_int64_t offset, int whence) -> la_int64_t {
            return ::lseek(static_cast<ArchiveSource*>(self)->file_->descriptor(), offset, whence);
          });
    }
    archive_read_set_callback_data(reader, this);
    opened_ = archive_read_open1(reader) == ARCHIVE_OK;
  }

  Step next(bool wanted, Item& item, std::unique_ptr<Source>& inner) override {
    const Utf8Names names;
    while (!finished_) {
      archive_entry* entry = nullptr;
      const int status = opened_ ? archive_read_next_header(archive_.get(), &entry) : ARCHIVE_FATAL;
      const bool was_lost = std::exchange(is_lost_, status == ARCHIVE_RETRY || status == ARCHIVE_FAILED);
      finished_ = status == ARCHIVE_EOF || status == ARCHIVE_FATAL;
      if (status == ARCHIVE_OK || status == ARCHIVE_WARN) {
        if (archive_entry_filetype(entry) != AE_IFDIR) return open_member(*entry, wanted, item, inner);
      } else if (!was_lost && (status != ARCHIVE_EOF || lacks_end_mark())) {
        // Not libarchive's words, which depend on whether a shard read the last member or passed it.
        item = Item::failed(origin_.name,
                            "the archive is cut short or damaged " +
                                (last_member_.empty() ? "at its start" : "at or after " + last_member_));
        return Step::kItem;
      }
    }
    return Step::kEnd;
  }

 private:
  static la_ssize_t on_read(archive* reader, void* handle, const void** bytes) {
    ArchiveSource& self = *static_cast<ArchiveSource*>(handle);
    *bytes = self.block_.data();
    try {
      return static_cast<la_ssize_t>(self.file_ != nullptr ? self.file_->read_some(self.block_)
                                                           : self.stream_.read(self.block_));
    } catch (const std::exception& error) {
      archive_set_error(reader, EIO, "%s", error.what());
      return ARCHIVE_FATAL;
    }
  }

  // Never past the end, so that a file that is cut short is seen to be.
  static la_int64_t on_skip(archive* /*reader*/, void* handle, la_int64_t count) {
    const int descriptor = static_cast<ArchiveSource*>(handle)->file_->descriptor();
    const off_t from = ::lseek(descriptor, 0, SEEK_CUR);
    const off_t end = std::max(from, ::lseek(descriptor, 0, SEEK_END));
    return ::lseek(descriptor, from + std::min<off_t>(count, end - from), SEEK_SET) - from;
  }

  [[nodiscard]] int format() const { return archive_format(archive_.get()) & ARCHIVE_FORMAT_BASE_MASK; }

  [[nodiscard]] bool lacks_end_mark() const {
    return format() == ARCHIVE_FORMAT_TAR &&
           archive_filter_bytes(archive_.get(), 0) == archive_read_header_position(archive_.get());
  }

  Origin origin_of(archive_entry& entry) {
    Origin member = {origin_.name, origin_.named, origin_.depth + 1};
    if (format() == ARCHIVE_FORMAT_RAW) return member;
    const char* path = archive_entry_pathname(&entry);
    last_member_ = path != nullptr ? path : "(a name that cannot be read)";
    while (last_member_.starts_with("./")) last_member_.erase(0, 2);
    member.name += '/' + last_member_;
    member.named = false;
    if (archive_entry_size_is_set(&entry) != 0) member.size = archive_entry_size(&entry);
    return member;
  }

  std::size_t read_member(std::span<std::uint8_t> buffer) {
    const la_ssize_t count = archive_read_data(archive_.get(), buffer.data(), buffer.size());
    if (count >= 0) return count;
    const char* cause = archive_error_string(archive_.get());
    throw Error(std::string("damaged member: ") + (cause != nullptr ? cause : "it cannot be unpacked"));
  }

  Step open_member(archive_entry& entry, bool wanted, Item& item, std::unique_ptr<Source>& inner) {
    const Origin member = origin_of(entry);
    const char* link = archive_entry_hardlink(&entry);
    if (link != nullptr)
      return refuse(member, std::string("a hard link to ") + link + ", whose result holds for it too", item);
    if (archive_entry_filetype(&entry) != AE_IFREG) return refuse(member, "not a regular file", item);
    item = {Item::Kind::kBytes, member.name};
    if (!is_named_like_frame(member.name) || format() == ARCHIVE_FORMAT_RAW)
      return open_by_content(member, wanted, item, inner, [this] { return member_stream(); });
    if (!wanted) return Step::kItem;
    if (member.size > kMaxFileBytes) return refuse(member, std::string(kTooLarge), item);
    if (plain_tar_ && file_ != nullptr && origin_.name != "-" && archive_entry_sparse_count(&entry) == 0) {
      item.kind = Item::Kind::kFile;
      item.part = {origin_.name, archive_filter_bytes(archive_.get(), 0), member.size};
      return Step::kItem;
    }
    try {
      Stream stream = member_stream();
      take_image(stream, member.size, item);
    } catch (const Error& error) {
      // The last member of a tar that is cut short may still give pixels, and the archive gets its own row.
      if (format() != ARCHIVE_FORMAT_TAR || !item.bytes) refuse(member, error.what(), item);
    }
    return Step::kItem;
  }

  Stream member_stream() {
    return Stream([this](std::span<std::uint8_t> buffer) { return read_member(buffer); });
  }

  Stream stream_;
  Origin origin_;
  bool plain_tar_;
  File* file_;
  std::vector<std::uint8_t> block_;
  std::unique_ptr<archive, int (*)(archive*)> archive_;
  std::string last_member_;
  bool opened_ = false;
  bool is_lost_ = false;  // looking for the next sound header
  bool finished_ = false;
};

}  // namespace

bool is_archive(Bytes head) {
  const auto begins = [&](std::string_view mark) { return text_of(head).starts_with(mark); };
  return is_plain_tar(head) || begins("PK\x03\x04") || begins("PK\x05\x06") || begins("\x1F\x8B") ||
         begins("\x28\xB5\x2F\xFD") || begins("\x50\x2A\x4D\x18") ||
         begins(
             "\xFD"
             "7zXZ") ||
         begins("BZh");
}

std::unique_ptr<Source> open_archive(Stream stream, const Origin& origin) {
  return std::make_unique<ArchiveSource>(std::move(stream), origin);
}

}  // namespace beltscan
