#include "media/containers/compression.h"

#include <archive.h>
#include <zlib.h>

#include <algorithm>

#include "beltscan/error.h"

namespace beltscan {
namespace {

constexpr std::size_t kBlock = 1 << 17;
constexpr std::string_view kGzipMark = "\x1F\x8B\x08";
constexpr const char* kDamaged = "its compressed data is cut short or damaged";

// libarchive does not verify a gzip's check sum.
class Gunzip {
 public:
  explicit Gunzip(Stream packed) : packed_(std::move(packed)) {
    constexpr int kGzipOnly = 16;
    if (inflateInit2(&zlib_, kGzipOnly + MAX_WBITS) != Z_OK) throw std::bad_alloc();
  }
  Gunzip(const Gunzip&) = delete;
  Gunzip& operator=(const Gunzip&) = delete;
  ~Gunzip() { inflateEnd(&zlib_); }

  std::size_t read(std::span<std::uint8_t> buffer) {
    zlib_.next_out = buffer.data();
    zlib_.avail_out = static_cast<uInt>(std::min(buffer.size(), kBlock));
    while (zlib_.next_out == buffer.data()) {
      if (!in_member_ && !find_member()) {
        if (failure_ != nullptr) throw Error(failure_);
        break;
      }
      const bool has_input = zlib_.avail_in > 0 || refill();
      const int status = inflate(&zlib_, Z_NO_FLUSH);
      in_member_ = status == Z_OK || (status == Z_BUF_ERROR && has_input);
      if (in_member_ || status == Z_STREAM_END || failure_ != nullptr) continue;
      const bool is_sum = zlib_.msg != nullptr && std::string_view(zlib_.msg).ends_with("data check");
      failure_ = is_sum ? "its gzip check sum does not hold, so a frame in it is damaged" : kDamaged;
    }
    return zlib_.next_out - buffer.data();
  }

 private:
  bool refill() {
    const std::size_t kept = zlib_.avail_in;
    std::copy_n(zlib_.next_in, kept, input_.begin());
    const std::size_t added = packed_.read(std::span(input_).subspan(kept));
    zlib_.next_in = input_.data();
    zlib_.avail_in = static_cast<uInt>(kept + added);
    return added > 0;
  }

  // A gzip may be several, one after another, and damage to one leaves the others whole.
  bool find_member() {
    while (zlib_.avail_in >= kGzipMark.size() || refill()) {
      if (zlib_.avail_in < kGzipMark.size()) continue;
      if (text_of({zlib_.next_in, kGzipMark.size()}) == kGzipMark) return inflateReset(&zlib_) == Z_OK;
      // Zeros are padding. Anything else is a member whose start is lost.
      if (*zlib_.next_in != 0 && failure_ == nullptr) failure_ = kDamaged;
      ++zlib_.next_in;
      --zlib_.avail_in;
    }
    return false;
  }

  Stream packed_;
  std::vector<std::uint8_t> input_ = std::vector<std::uint8_t>(kBlock);
  z_stream zlib_{};
  bool in_member_ = true;
  const char* failure_ = nullptr;
};

class Unpacker {
 public:
  explicit Unpacker(Stream packed)
      : packed_(std::move(packed)), archive_(archive_read_new(), archive_read_free) {
    archive* reader = archive_.get();
    if (reader == nullptr) throw std::bad_alloc();
    for (const auto support : {archive_read_support_filter_zstd, archive_read_support_filter_xz,
                               archive_read_support_filter_bzip2, archive_read_support_format_raw}) {
      support(reader);
    }
    archive_entry* entry = nullptr;
    if (archive_read_open(reader, this, nullptr, on_read, nullptr) != ARCHIVE_OK ||
        archive_read_next_header(reader, &entry) != ARCHIVE_OK || archive_filter_count(reader) < 2)
      throw Error(failure_);
  }

  std::size_t read(std::span<std::uint8_t> buffer) {
    // archive_read_data would drop what it had gathered before an error.
    while (block_.empty()) {
      const void* bytes = nullptr;
      std::size_t size = 0;
      la_int64_t offset = 0;
      const int status = archive_read_data_block(archive_.get(), &bytes, &size, &offset);
      if (status == ARCHIVE_EOF) return 0;
      if (status != ARCHIVE_OK) throw Error(failure_);
      block_ = {static_cast<const std::uint8_t*>(bytes), size};
    }
    const std::size_t count = std::min(buffer.size(), block_.size());
    std::copy_n(block_.begin(), count, buffer.begin());
    block_ = block_.subspan(count);
    return count;
  }

 private:
  static la_ssize_t on_read(archive* /*reader*/, void* handle, const void** bytes) {
    Unpacker& self = *static_cast<Unpacker*>(handle);
    *bytes = self.input_.data();
    try {
      return static_cast<la_ssize_t>(self.packed_.read(self.input_));
    } catch (const std::exception& error) {
      self.failure_ = error.what();
      return ARCHIVE_FATAL;
    }
  }

  Stream packed_;
  std::vector<std::uint8_t> input_ = std::vector<std::uint8_t>(kBlock);
  std::unique_ptr<archive, int (*)(archive*)> archive_;
  Bytes block_;
  std::string failure_ = kDamaged;
};

template <typename Reader>
Stream read_through(Stream packed) {
  return Stream([reader = std::make_shared<Reader>(std::move(packed))](std::span<std::uint8_t> buffer) {
    return reader->read(buffer);
  });
}

bool is_gzip(Bytes head) {
  return text_of(head).starts_with(kGzipMark.substr(0, 2));
}

}  // namespace

bool is_compressed(Bytes head) {
  const auto begins = [&](std::string_view mark) { return text_of(head).starts_with(mark); };
  return is_gzip(head) || begins("\x28\xB5\x2F\xFD") || begins("\x50\x2A\x4D\x18") || begins("\3757zXZ") ||
         begins("BZh");
}

Stream decompressed(Stream packed) {
  return is_gzip(packed.head()) ? read_through<Gunzip>(std::move(packed))
                                : read_through<Unpacker>(std::move(packed));
}

}  // namespace beltscan
