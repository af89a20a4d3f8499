#include "batch/lister.h"

#include <algorithm>

#include "core/text.h"

namespace beltscan {
namespace {

using Kind = ItemRecord::Kind;

constexpr std::size_t kPassedInOneTask = 1024;

}  // namespace

Lister::Lister(const Batch& batch, ListingRules rules, History* history, std::vector<std::string> own_files)
    : batch_(&batch),
      rules_(std::move(rules)),
      history_(history),
      own_files_(std::move(own_files)),
      files_(batch, rules_) {}

ItemRecord Lister::record_of(Kind kind, const std::string& name, int page) const {
  return {kind,
          name,
          page,
          ordinal_,
          static_cast<std::uint32_t>(file_.path.size()),
          stamp_ ? stamp_->trusted() : 0};
}

// False if the file has gone since its folder was listed.
bool Lister::stamp_file() {
  stamp_.reset();
  // On slow storage this serial stage could not keep up with the workers, so it looks only where it must.
  if (history_ == nullptr || (file_.kind == InputFile::Kind::kFrame && !has_records())) return true;
  stamp_.emplace();
  if (file_.path == "-" || file_.kind == InputFile::Kind::kError) return true;
  struct stat status {};
  if (::stat(file_.path.c_str(), &status) == 0) {
    stamp_ = FileStamp::of(status);
    return true;
  }
  if (errno == ENOENT && !file_.named) return false;
  file_.kind = InputFile::Kind::kError;
  file_.error = "cannot open the file: " + system_error_text();
  return true;
}

std::optional<History::Index> Lister::find_earlier(const ItemRecord& like) {
  return has_records() ? history_->find(like, found_, likely_) : std::nullopt;
}

// Whether the record that was found holds without a look at the item's bytes.
bool Lister::holds(const Item& item) const {
  const bool is_in_place =
      found_.ordinal == ItemRecord::kAnyOrdinal ? !item.after_preview : found_.ordinal == ordinal_;
  return item.kind != Item::Kind::kError && found_.stamp != 0 && found_.stamp == stamp_->value && is_in_place;
}

void Lister::reuse(History::Index index, Task& task) {
  task.passed.emplace_back(Reuse{index, ordinal_, found_.stamp});
  task.reused += found_.totals;
  task.is_as_recorded = task.is_as_recorded && found_.ordinal == ordinal_;
  likely_ = index + 1;
}

// A file whose stamp and records are all in order is not opened. A shard has only some of its records.
bool Lister::reuse_whole_file(Task& task) {
  if (file_.kind != InputFile::Kind::kOther || batch_->shard.count > 1) return false;
  const auto end = find_earlier(record_of(Kind::kEnd, file_.path, 0));
  if (!end || found_.stamp == 0 || found_.stamp != stamp_->value || found_.ordinal > *end) return false;
  const History::Index first = *end - found_.ordinal;
  for (History::Index index = first; index < *end; ++index) {
    history_->read(index, found_);
    if (found_.kind == Kind::kFailed || found_.holder() != file_.path || found_.stamp != stamp_->value ||
        found_.ordinal != index - first)
      return false;
  }
  for (History::Index index = first; index <= *end; ++index, ++ordinal_) {
    history_->read(index, found_);
    reuse(index, task);
    if (found_.kind == Kind::kSkipped) skipped_.add(found_.name);
    if (found_.has_rows()) position_.pass(found_.name);
  }
  return true;
}

void Lister::open_next_file(Task& task) {
  is_exhausted_ = !files_.next(file_);
  if (is_exhausted_ || is_one_of(file_, own_files_) || !stamp_file()) return;
  ordinal_ = 0;
  if (has_records()) holders_.all.push_back(content_hash(file_.path));
  if (!reuse_whole_file(task)) items_.emplace(items_of(file_, rules_));
}

// A record that has no rows, and serves only to leave its file unopened next time.
void Lister::pass_mark(Kind kind, const std::string& name, Task& task) {
  if (history_ == nullptr || batch_->shard.count > 1 || file_.kind != InputFile::Kind::kOther) return;
  ItemRecord record = record_of(kind, name, 0);
  const auto earlier = find_earlier(record);
  if (earlier && found_.stamp == record.stamp && found_.ordinal == ordinal_) return reuse(*earlier, task);
  task.passed.emplace_back(std::move(record));
}

void Lister::take_item(Task& task) {
  const Item& item = task.item;
  keep_warning(item.warning, warnings_);
  if (item.kind == Item::Kind::kSkipped) {
    skipped_.add(item.name);
    return pass_mark(Kind::kSkipped, item.name, task);
  }
  if (item.kind == Item::Kind::kError && has_records()) holders_.troubled.push_back(content_hash(file_.path));
  const bool is_own = is_own_turn();
  position_.pass(item.name);
  if (!is_own) return;
  task.record = record_of(Kind::kFrames, item.name, item.page);
  if (const auto earlier = find_earlier(task.record)) {
    if (holds(item)) return reuse(*earlier, task);
    task.earlier = {*earlier, found_.content, found_.totals};
  }
  task.has_item = true;
  task.is_stamped = stamp_.has_value();
  if (const auto failed = find_earlier(record_of(Kind::kFailed, item.name, item.page)))
    task.failure = {{*failed, found_.ordinal, found_.stamp}, std::string(history_->rows_of(*failed, found_))};
}

bool Lister::next(Task& task) {
  const auto is_stopped = [&] { return batch_->stop != nullptr && *batch_->stop; };
  const Wanted wanted = [&](const Item& item) {
    return is_own_turn() &&
           !(has_records() && find_earlier(record_of(Kind::kFrames, item.name, item.page)) && holds(item));
  };
  while (!is_exhausted_ && !task.has_item && task.passed.size() < kPassedInOneTask && !is_stopped()) {
    if (!items_) {
      open_next_file(task);
      continue;
    }
    const bool has_more = items_->next(wanted, task.item);
    // The same signal may have ended the program that feeds us, and so cut this item short.
    if (is_stopped()) break;
    has_more ? take_item(task) : pass_mark(Kind::kEnd, file_.path, task);
    ++ordinal_;
    if (!has_more) items_.reset();
  }
  return task.has_item || !task.passed.empty();
}

}  // namespace beltscan
