#include "batch/passes/sequences.h"

#include <fcntl.h>

#include <algorithm>
#include <cstring>
#include <filesystem>

#include "media/containers/file_names.h"
#include "media/containers/stream.h"

namespace beltscan {
namespace {

FileStamp stamp_of(const std::string& path) {
  struct stat status {};
  return path != "-" && ::stat(path.c_str(), &status) == 0 ? FileStamp::of(status) : FileStamp{};
}

// The temporary file has no name, and so goes with the process.
File open_spool() {
  std::error_code ignored;
  const std::filesystem::path folder = std::filesystem::temp_directory_path(ignored);
  return File::open(folder.empty() ? "/tmp" : folder.string(), O_TMPFILE | O_RDWR);
}

}  // namespace

Sequences::Sequences(const Batch& batch, bool with_stamps, std::vector<std::string> own_files)
    : batch_(&batch),
      rules_(rules_of(batch)),
      with_stamps_(with_stamps),
      own_files_(std::move(own_files)),
      files_(batch, rules_) {
  rules_.numbers_by_value = true;
}

// Whether the present file has `count` more items.
bool Sequences::fetch(std::size_t count) {
  for (Item item; ahead_.size() < count && items_;) {
    if (!items_->next(every_item, item)) {
      items_.reset();
    } else if (item.kind == Item::Kind::kSkipped) {
      skipped_.add(item.name);
    } else {
      ahead_.push_back(std::move(item));
    }
  }
  return ahead_.size() >= count;
}

// Closes the folders that `path` does not lie in, or all of them if it is null.
void Sequences::close_folders(const std::string* path) {
  for (auto folder = open_.begin(); folder != open_.end();) {
    if (path != nullptr && folder->second.is_on_disk && path->starts_with(folder->first)) {
      ++folder;
      continue;
    }
    closed_.push_back(std::move(folder->second));
    folder = open_.erase(folder);
  }
}

void Sequences::open_next_file() {
  is_exhausted_ = !files_.next(file_);
  close_folders(is_exhausted_ ? nullptr : &file_.path);
  if (is_exhausted_ || is_one_of(file_, own_files_)) return;
  stamp_ = with_stamps_ ? stamp_of(file_.path) : FileStamp{};
  items_.emplace(items_of(file_, rules_));
}

bool Sequences::begins_sequence() {
  const Item& item = ahead_.front();
  if (item.kind == Item::Kind::kError) return !is_named_like_frame(item.name);
  if (item.clip || item.time || item.name == "-") return true;
  return item.single_page && fetch(2) && ahead_[1].name == ahead_[0].name &&
         (ahead_[1].page > 0 || ahead_[1].kind == Item::Kind::kError);
}

void Sequences::keep_still(Item item) {
  const bool is_on_disk = item.name == file_.path;
  const std::string prefix(folder_of(item.name));
  Folder& folder = open_[prefix];
  if (folder.stills.empty()) {
    folder.sequence.name = prefix.empty() ? "./" : prefix;
    folder.sequence.holder = is_on_disk ? folder.sequence.name : file_.path;
    folder.sequence.stamp.is_settled = true;
    folder.prefix = prefix;
    folder.is_on_disk = is_on_disk;
  }
  FileStamp& stamp = folder.sequence.stamp;
  stamp = {content_hash(item.name, stamp.value + stamp_.value), stamp.is_settled && stamp_.is_settled};
  Still& still = folder.stills.emplace_back(Still{item.name.substr(prefix.size())});
  if (item.kind == Item::Kind::kError) {
    still.error = std::make_unique<std::string>(std::move(item.error));
  } else if (item.part) {
    std::tie(still.offset, still.size) = std::pair(item.part->offset, item.part->size);
  } else if (item.bytes && (!is_on_disk || !std::filesystem::is_regular_file(rules_.on_disk(item.name)))) {
    if (!spool_) spool_ = open_spool();
    std::tie(still.offset, still.size, still.is_spooled) =
        std::tuple(spool_.size(), std::ssize(*item.bytes), true);
    spool_.write(text_of(*item.bytes));
  }
}

// Numbers in names count by their value, so that frame 9 comes before frame 10.
void Sequences::begin(Folder folder) {
  std::ranges::stable_sort(folder.stills, [](const Still& a, const Still& b) {
    return ::strverscmp(a.name.c_str(), b.name.c_str()) > 0;
  });
  folder_ = std::move(folder);
}

bool Sequences::next(Sequence& sequence) {
  // A file that is one video need not be read to its end.
  if (video_ && *video_ == file_.path && is_one_video_) {
    items_.reset();
    ahead_.clear();
  }
  for (Item rest; video_ && !is_stopped() && next(rest);) continue;
  video_.reset();
  folder_.reset();
  while (closed_.empty() && !is_exhausted_ && !is_stopped()) {
    if (spool_ && open_.empty()) spool_.truncate(0);
    if (!fetch(1)) {
      open_next_file();
    } else if (begins_sequence()) {
      video_ = ahead_.front().name;
      has_given_frame_ = false;
      is_one_video_ = ahead_.front().kind != Item::Kind::kError;
      sequence = {*video_, file_.path, stamp_, ahead_.front().kind == Item::Kind::kError,
                  ahead_.front().time.has_value()};
      return true;
    } else {
      keep_still(std::move(ahead_.front()));
      ahead_.pop_front();
    }
  }
  if (closed_.empty() || is_stopped()) return false;
  sequence = closed_.front().sequence;
  begin(std::move(closed_.front()));
  closed_.pop_front();
  return true;
}

bool Sequences::next(Item& item) {
  if (video_) {
    // An archive may hold two videos of one name.
    if (!fetch(1) || ahead_.front().name != *video_) return false;
    const bool is_frame = ahead_.front().kind != Item::Kind::kError;
    if (is_frame && ahead_.front().page == 0 && has_given_frame_) return false;
    has_given_frame_ = has_given_frame_ || is_frame;
    item = std::move(ahead_.front());
    ahead_.pop_front();
    return true;
  }
  if (!folder_ || folder_->stills.empty()) return false;
  const Still still = std::move(folder_->stills.back());
  folder_->stills.pop_back();
  item = rules_.file_item(folder_->prefix + still.name);
  if (still.error) {
    item = Item::failed(item.name, *still.error);
  } else if (still.is_spooled) {
    item.bytes = std::make_shared<std::vector<std::uint8_t>>(still.size);
    item.bytes->resize(spool_.read_at(still.offset, *item.bytes));
  } else if (still.offset >= 0) {
    item.part = {rules_.on_disk(folder_->sequence.holder), still.offset, still.size};
  }
  return true;
}

}  // namespace beltscan
