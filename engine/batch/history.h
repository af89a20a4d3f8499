#pragma once

#include <deque>
#include <optional>

#include "batch/file_window.h"
#include "batch/item_record.h"

namespace beltscan {

// An index by name of a run file's records and their rows, which stay on disk. Only one thread may use it at
// a time.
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

  // Adds entries, which come in the order of their lines.
  void add(std::deque<Entry> entries);

  [[nodiscard]] Index size() const { return static_cast<Index>(entries_.size()); }

  // Finds the newest record with the same kind, name and page as `like`. The record at `likely` is preferred
  // if it has those and the same stamp.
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

// An earlier record that is still valid for an item of this run. It has the item's present place in its
// holder, and the holder's present stamp.
struct Reuse {
  History::Index index;
  std::uint32_t ordinal;
  std::uint64_t stamp;
};

}  // namespace beltscan
