#pragma once

#include <deque>
#include <optional>

#include "batch/file_window.h"
#include "batch/item_record.h"

namespace beltscan {

// The records of a run file and their rows, found by name. They stay on disk. It serves one thread at a time.
class History {
 public:
  using Index = std::uint32_t;

  struct Entry {
    Entry(const ItemRecord& record, std::int64_t line, bool staged, std::int64_t rows);

    std::uint64_t key;
    std::int64_t line_at;
    std::int64_t rows_at : 63;
    std::uint64_t is_staged : 1;
  };

  History(const std::string& run_file, const std::string& results, const std::string& stage)
      : lines_(run_file), results_(results), stage_(stage) {}

  // Takes on these entries, in the order of their lines.
  void add(std::deque<Entry> entries);

  [[nodiscard]] Index size() const { return static_cast<Index>(entries_.size()); }

  // The newest record like this one in kind, name and page; but the one at `likely`, if that is like it and
  // has its stamp.
  std::optional<Index> find(const ItemRecord& like, ItemRecord& found, Index likely = ~Index{0});

  // These throw Error if a file has changed.
  void read(Index index, ItemRecord& record);
  std::string_view rows_of(Index index, const ItemRecord& record);

 private:
  std::deque<Entry> entries_;
  std::vector<std::pair<std::uint64_t, Index>> by_key_;  // sorted when first needed
  FileWindow lines_;
  FileWindow results_;
  FileWindow stage_;
};

// A record that holds for an item of this run, which now has this place in its holder, and the holder this
// stamp.
struct Reuse {
  History::Index index;
  std::uint32_t ordinal;
  std::uint64_t stamp;
};

}  // namespace beltscan
