#pragma once

#include <variant>

#include "batch/file_stamp.h"
#include "batch/history.h"
#include "batch/inputs.h"
#include "batch/run_file.h"

namespace beltscan {

// One turn of the pipeline. It holds any items that need no work, and then, as a rule, one that does.
struct Task {
  // An earlier run's record of the item. It is still valid if the item's bytes prove to be the same.
  struct Earlier {
    History::Index index;
    std::uint64_t content;
    Totals totals;
  };
  // An earlier run's error, which need not be written again if it recurs.
  struct Failure {
    Reuse reuse;
    std::string rows;
  };

  std::vector<std::variant<Reuse, ItemRecord>> passed;  // a new record here has no rows
  Totals reused;
  bool is_as_recorded = true;  // no reused record has another ordinal or stamp now

  bool has_item = false;
  Item item;
  ItemRecord record;
  bool is_stamped = false;  // if false, the worker takes the file's stamp, since it opens the file anyway
  std::optional<Earlier> earlier;
  std::optional<Failure> failure;

  bool is_unchanged = false;  // the item has the earlier record's content, and was not decoded
  std::vector<FrameResult> frames;
  Totals counted;    // the totals of those frames
  std::string text;  // the frames as formatted, with separators between them
};

// The holders that a run came across, as hashes of their paths.
struct SeenHolders {
  std::vector<std::uint64_t> all;
  std::vector<std::uint64_t> troubled;  // those that could not be read to the end, or at all
};

// Picks the items of this shard that are still to do. Skipped files take no number, so that logs may appear
// in an input folder without changing who does what.
class Lister {
 public:
  // Without a history, it makes no records. `own_files` are left out, even if they lie among the inputs.
  Lister(const Batch& batch, ListingRules rules, History* history, std::vector<std::string> own_files);
  Lister(const Lister&) = delete;
  Lister& operator=(const Lister&) = delete;

  // Fills an empty task.
  bool next(Task& task);

  [[nodiscard]] bool is_exhausted() const { return is_exhausted_; }
  [[nodiscard]] const Position& position() const { return position_; }
  [[nodiscard]] const SkippedFiles& skipped() const { return skipped_; }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
  SeenHolders take_holders() { return std::move(holders_); }

 private:
  [[nodiscard]] bool has_records() const { return history_ != nullptr && history_->size() > 0; }
  [[nodiscard]] bool is_own_turn() const {
    return position_.items % batch_->shard.count == batch_->shard.index;
  }
  [[nodiscard]] ItemRecord record_of(ItemRecord::Kind kind, const std::string& name, int page) const;

  void open_next_file(Task& task);
  bool stamp_file();
  bool reuse_whole_file(Task& task);
  std::optional<History::Index> find_earlier(const ItemRecord& like);
  [[nodiscard]] bool holds(const Item& item) const;
  void reuse(History::Index index, Task& task);
  void pass_mark(ItemRecord::Kind kind, const std::string& name, Task& task);
  void take_item(Task& task);

  const Batch* batch_;
  ListingRules rules_;
  History* history_;
  std::vector<std::string> own_files_;
  FileWalk files_;

  InputFile file_;
  std::optional<FileStamp> stamp_;
  std::optional<ItemStream> items_;
  std::uint32_t ordinal_ = 0;

  ItemRecord found_;
  History::Index likely_ = 0;  // the record after the last one found
  Position position_;
  SkippedFiles skipped_;
  std::vector<std::string> warnings_;
  SeenHolders holders_;
  bool is_exhausted_ = false;
};

}  // namespace beltscan
