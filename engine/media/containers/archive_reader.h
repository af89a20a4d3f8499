#pragma once

#include <cstdint>
#include <memory>

#include "media/containers/archive_feed.h"

struct archive;
struct archive_entry;

namespace beltscan {

// Runs libarchive on a feed, from the feed's present position on. libarchive cannot go on after damage, so a
// new reader is then started further on.
class ArchiveReader {
 public:
  enum class Next : std::uint8_t { kMember, kEnd, kDamage };

  struct Member {
    std::string path;
    std::string link;  // the target of a hard link
    bool is_folder = false;
    bool is_regular = false;
    bool is_sparse = false;
    std::int64_t size = -1;
    std::int64_t offset = 0;  // where its data starts in the feed
  };

  ArchiveReader(ArchiveFeed& feed, bool is_first);
  ArchiveReader(const ArchiveReader&) = delete;
  ArchiveReader& operator=(const ArchiveReader&) = delete;
  ~ArchiveReader();

  // A tar that lacks its end mark is damaged.
  Next next(Member& member);
  // Reads bytes of the present member. Throws Error.
  std::size_t read(std::span<std::uint8_t> buffer);

  [[nodiscard]] std::int64_t start() const { return start_; }
  [[nodiscard]] std::int64_t position() const;

 private:
  std::int64_t start_;
  archive* archive_;
  bool opened_ = false;
};

}  // namespace beltscan
