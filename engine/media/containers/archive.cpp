#include "media/containers/archive.h"

#include <algorithm>
#include <array>

#include "core/text.h"
#include "media/containers/archive_reader.h"
#include "media/containers/file_names.h"
#include "media/containers/member_end.h"

namespace beltscan {
namespace {

using Next = ArchiveReader::Next;

enum class Format : std::uint8_t { kUnknown, kTar, kZip, kSevenZip };

constexpr std::string_view kTarMark = "ustar";
constexpr std::size_t kTarMarkOffset = 257;
constexpr std::int64_t kTarBlock = 512;
constexpr const char* kDamagedBlock = "damaged member: it is encrypted, or its block cannot be unpacked";
constexpr std::string_view kZipMark = "PK\x03\x04";
constexpr std::string_view kZipEndMark = "PK\x05\x06";

Format format_by_head(Bytes head) {
  const std::string_view text = text_of(head);
  if (text.substr(std::min(kTarMarkOffset, text.size())).starts_with(kTarMark)) return Format::kTar;
  if (text.starts_with(kZipMark) || text.starts_with(kZipEndMark)) return Format::kZip;
  return text.starts_with("7z\xBC\xAF\x27\x1C") ? Format::kSevenZip : Format::kUnknown;
}

Format format_of(Bytes head, const std::string& name) {
  const Format format = format_by_head(head);
  if (format != Format::kUnknown) return format;
  return lower_case(name).ends_with(".zip") ? Format::kZip : Format::kTar;
}

// Whether the record at a zip's end, if there is one, counts these members. It has 16 bits for them.
std::optional<bool> counts(Bytes tail, std::int64_t members) {
  constexpr std::size_t kCountOffset = 10;
  constexpr int kTooMany = 0xFFFF;
  const std::size_t record = text_of(tail).rfind(kZipEndMark);
  if (record == std::string_view::npos || record + kCountOffset + 2 > tail.size()) return std::nullopt;
  const int count = tail[record + kCountOffset] | tail[record + kCountOffset + 1] << 8;
  return count == kTooMany || count == (members & kTooMany);
}

// What it gives must not depend on which members are wanted, or shards would number them differently.
class ArchiveSource : public Source {
 public:
  ArchiveSource(Stream stream, Origin origin, Format format)
      : origin_(std::move(origin)), format_(format), feed_(std::move(stream), format == Format::kTar) {
    reader_.emplace(feed_, true);
  }

  Step next(const Wanted& wanted, Item& item, std::unique_ptr<Source>& inner) override {
    while (reader_ || is_pending_) {
      if (!std::exchange(is_pending_, false)) {
        if (std::string damage = advance(); !damage.empty()) {
          item = Item::failed(origin_.name, std::move(damage));
          return Step::kItem;
        }
      } else if (!member_.is_folder && !origin_.rules->excludes(member_name(), origin_.name.size() + 1)) {
        return open_member(wanted, item, inner);
      }
    }
    return Step::kEnd;
  }

 private:
  [[nodiscard]] std::string member_name() const { return origin_.name + '/' + member_.path; }
  [[nodiscard]] bool lies_plainly() const { return format_ == Format::kTar && feed_.file() != nullptr; }

  // Moves to the next member, and returns the damage that lies before it, in words.
  std::string advance() {
    finish_member();
    const ArchiveReader::Member last = member_;
    const std::string words = "the archive is cut short or damaged " +
                              (members_ == 0 ? "at its start" : "at or after " + last.path);
    // A shard that passed over a zip's member does not find that it fails, so that must not add a row.
    bool has_own_row = std::exchange(member_failed_, false) && format_ != Format::kTar;
    Next next = reader_->next(member_);
    if (next == Next::kDamage && has_own_row && feed_.file() != nullptr && reader_is_first_) {
      next = reopen();
      has_own_row = false;
    }
    const bool is_zeroed = next != Next::kDamage && format_ == Format::kTar && was_zeroed(last, next);
    const bool is_damaged = next == Next::kDamage && !has_own_row;
    while (next == Next::kDamage && restart_after(last)) next = reader_->next(member_);
    last_end_ = {};
    if (next == Next::kMember) {
      ++members_;
      is_pending_ = true;
      has_told_ = has_told_ || is_damaged;
      return is_zeroed || is_damaged ? words : "";
    }
    reader_.reset();
    const bool has_directory = format_ == Format::kZip && counts(feed_.read_tail(), members_).value_or(false);
    const std::string& failure = feed_.failure();
    if (is_damaged || (next == Next::kDamage && !has_directory))
      return failure.empty() ? words : words + ": " + failure;
    if (origin_.rules->first_numbering) return {};
    if (!failure.empty()) return failure;
    if (is_zeroed) return "the archive is cut short: it turns to zeros in " + last.path;
    const bool lacks_members =
        format_ == Format::kZip && !has_told_ && !counts(feed_.read_tail(), members_).value_or(true);
    return lacks_members ? "the archive is damaged: its directory counts members that cannot be found" : "";
  }

  // Goes on by the directory, past a member on which libarchive gave up.
  Next reopen() {
    feed_.seek(0);
    reader_.emplace(feed_, true);
    for (std::int64_t passed = 0; passed < members_ && reader_->next(member_) == Next::kMember;) ++passed;
    // Each try unpacks a 7z's block from its start again, so ever fewer are made while they fail.
    constexpr int kFreeTries = 4;
    if (format_ == Format::kSevenZip && ++failures_in_a_row_ > kFreeTries)
      untried_until_ = members_ + (std::int64_t{1} << std::min(failures_in_a_row_ - kFreeTries, 30));
    return reader_->next(member_);
  }

  // Where the bytes go by anyway, all of them are looked at.
  void finish_member() {
    const bool jumps =
        lies_plainly() || (format_ == Format::kZip && feed_.file() != nullptr && reader_is_first_);
    if (members_ == 0 || jumps) return;
    std::array<std::uint8_t, 65536> block;
    try {
      while (!member_failed_ && read_member(block) > 0) continue;
    } catch (const Error&) {
      return;  // read_member has noted it
    }
  }

  bool was_zeroed(const ArchiveReader::Member& last, Next next) {
    if (last.size <= 0 || last.is_sparse || origin_.rules->first_numbering) return false;
    const std::int64_t between =
        reader_->position() - last.offset - (last.size + kTarBlock - 1) / kTarBlock * kTarBlock;
    // Headers are mostly of one length, and zeros between two members make it seem to grow.
    if (next == Next::kMember && between <= std::exchange(header_size_, between) + kTarBlock) return false;
    try {
      return (lies_plainly() ? MemberEnd::in(*feed_.file(), last.offset, last.size) : last_end_)
          .was_zeroed(between);
    } catch (const Error&) {
      return true;
    }
  }

  // A tar's blocks may have shifted, as they do after a flipped bit in its gzip.
  bool restart_after(const ArchiveReader::Member& last) {
    if (format_ == Format::kSevenZip) return false;
    const bool is_tar = format_ == Format::kTar;
    const std::int64_t past_last =
        last.offset + (is_tar ? std::clamp<std::int64_t>(last.size - kTarBlock, 0, kLargestMember) : 0);
    const std::int64_t from = std::max(past_last, reader_->start() + (reader_is_first_ && !is_tar ? 0 : 1));
    if (!(is_tar ? feed_.find(kTarMark, kTarMarkOffset, from) : feed_.find(kZipMark, 0, from))) return false;
    reader_.emplace(feed_, false);
    reader_is_first_ = false;
    return true;
  }

  std::size_t read_member(std::span<std::uint8_t> buffer) {
    if (members_ <= untried_until_) throw Error(kDamagedBlock);
    try {
      const std::size_t count = reader_->read(buffer);
      if (count == 0) failures_in_a_row_ = 0;
      if (format_ == Format::kTar) last_end_.add(buffer.first(count));
      return count;
    } catch (const Error&) {
      member_failed_ = true;
      // libarchive's words would depend on which members were read before.
      if (format_ == Format::kSevenZip) throw Error(kDamagedBlock);
      throw;
    }
  }

  Stream member_stream() {
    if (lies_plainly() && !member_.is_sparse)
      return {*feed_.file(), member_.offset, std::max<std::int64_t>(member_.size, 0)};
    return Stream([this](std::span<std::uint8_t> buffer) { return read_member(buffer); });
  }

  Step open_member(const Wanted& wanted, Item& item, std::unique_ptr<Source>& inner) {
    const Origin origin = {member_name(), origin_.rules, false, origin_.depth + 1, member_.size};
    item = {Item::Kind::kBytes, origin.name};
    if (is_side_file(origin.name) && !origin.rules->first_numbering) {
      item.kind = Item::Kind::kSkipped;
      return Step::kItem;
    }
    if (!member_.link.empty())
      return refuse(origin, "a hard link to " + member_.link + ", whose result holds for it too", item);
    if (!member_.is_regular) return refuse(origin, "not a regular file", item);
    if (!is_named_like_frame(origin.name))
      return open_by_content(origin, wanted, item, inner, [this] { return member_stream(); });
    if (!wanted(item)) return Step::kItem;
    if (origin.size > kMaxFileBytes) return refuse(origin, std::string(kTooLarge), item);
    if (lies_plainly() && origin_.name != "-" && !member_.is_sparse) {
      item.kind = Item::Kind::kFile;
      item.part = {origin_.rules->on_disk(origin_.name), member_.offset, origin.size};
      return Step::kItem;
    }
    try {
      Stream stream = member_stream();
      take_image(stream, origin.size, item);
    } catch (const Error& error) {
      // The last member of a tar that is cut short may still give pixels, and the archive gets its own row.
      if (format_ != Format::kTar || !item.bytes) refuse(origin, error.what(), item);
    }
    return Step::kItem;
  }

  static constexpr std::int64_t kLargestMember = std::int64_t{1} << 60;

  Origin origin_;
  Format format_;
  ArchiveFeed feed_;
  std::optional<ArchiveReader> reader_;
  bool reader_is_first_ = true;
  ArchiveReader::Member member_;
  bool is_pending_ = false;  // `member_` is yet to be given
  bool member_failed_ = false;
  MemberEnd last_end_;
  std::int64_t header_size_ = kTarBlock;
  std::int64_t members_ = 0;
  int failures_in_a_row_ = 0;
  std::int64_t untried_until_ = 0;
  bool has_told_ = false;  // of damage
};

}  // namespace

bool is_archive(Bytes head) {
  return format_by_head(head) != Format::kUnknown;
}

std::unique_ptr<Source> open_archive(Stream stream, const Origin& origin) {
  const Format format = format_of(stream.head(), origin.name);
  // A 7z has its directory at its end.
  if (format == Format::kSevenZip && stream.seekable_file() == nullptr)
    stream = held_in_memory(std::move(stream), "a 7z");
  return std::make_unique<ArchiveSource>(std::move(stream), origin, format);
}

}  // namespace beltscan
