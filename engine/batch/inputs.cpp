#include "batch/inputs.h"

#include <sys/stat.h>

#include <algorithm>
#include <filesystem>
#include <optional>

#include "batch/text_file.h"
#include "beltscan/error.h"
#include "core/text.h"
#include "media/containers/containers.h"
#include "media/containers/file_names.h"

namespace beltscan {
namespace {

namespace fs = std::filesystem;
using Step = Source::Step;

// The folders from an input down to the one being walked. A link to one of them is a loop.
using Ancestry = std::vector<std::pair<dev_t, ino_t>>;

Step open_path(const std::string& path, bool named, const Ancestry& ancestry, const FileOpener& open_file,
               Item& item, std::unique_ptr<Source>& inner);

class FolderSource : public Source {
 public:
  FolderSource(const std::string& path, Ancestry ancestry, const FileOpener& open_file)
      : prefix_(path.ends_with('/') ? path : path + '/'),
        ancestry_(std::move(ancestry)),
        open_file_(&open_file) {
    for (fs::directory_iterator entry(path, error_), end; !error_ && entry != end; entry.increment(error_)) {
      std::error_code ignored;
      const bool plain = !entry->is_symlink(ignored) && entry->is_regular_file(ignored);
      entries_.emplace_back(entry->path().filename().string(), plain);
    }
    std::sort(entries_.begin(), entries_.end(), std::greater<>());
  }

  Step next(bool /*wanted*/, Item& item, std::unique_ptr<Source>& inner) override {
    if (error_) {
      item = Item::failed(prefix_, "cannot list the folder: " + std::exchange(error_, {}).message());
      return Step::kItem;
    }
    if (entries_.empty()) return Step::kEnd;
    item.name = prefix_ + entries_.back().first;
    const bool plain = entries_.back().second;
    entries_.pop_back();
    // The usual case costs this serial stage no system call.
    if (plain && is_named_like_frame(item.name)) return Step::kItem;
    return open_path(std::string(item.name), false, ancestry_, *open_file_, item, inner);
  }

 private:
  std::string prefix_;
  Ancestry ancestry_;
  const FileOpener* open_file_;
  std::error_code error_;
  std::vector<std::pair<std::string, bool>> entries_;  // last first, each with whether it is a plain file
};

Step open_path(const std::string& path, bool named, const Ancestry& ancestry, const FileOpener& open_file,
               Item& item, std::unique_ptr<Source>& inner) {
  item.name = path;
  const auto refuse = [&](std::string cause) {
    return beltscan::refuse({path, named}, std::move(cause), item);
  };
  if (named && path == "-") return open_file(path, named, item, inner);
  struct stat status {};
  if (::stat(path.c_str(), &status) != 0) return refuse("cannot open the file: " + system_error_text());
  if (S_ISDIR(status.st_mode)) {
    Ancestry deeper = ancestry;
    deeper.emplace_back(status.st_dev, status.st_ino);
    if (std::find(ancestry.begin(), ancestry.end(), deeper.back()) != ancestry.end())
      return refuse("a loop of links");
    inner = std::make_unique<FolderSource>(path, std::move(deeper), open_file);
    return Step::kInner;
  }
  if (S_ISREG(status.st_mode) && is_named_like_frame(path)) return Step::kItem;
  const bool named_pipe = named && S_ISFIFO(status.st_mode);
  if (!S_ISREG(status.st_mode) && !named_pipe) return refuse("not a regular file");
  return open_file(path, named, item, inner);
}

// A list made by a spreadsheet or on Windows may have padding, quotes, backslashes or its code page.
std::string listed_path(const std::string& line) {
  std::error_code ignored;
  if (fs::exists(line, ignored)) return line;
  std::string_view bare = trimmed(line);
  if (bare.size() > 2 && bare.front() == '"' && bare.back() == '"') bare = bare.substr(1, bare.size() - 2);
  std::string tidied = as_utf8(std::string(bare));
  std::replace(tidied.begin(), tidied.end(), '\\', '/');
  return fs::exists(tidied, ignored) ? tidied : line;
}

class InputsSource : public Source {
 public:
  InputsSource(const Batch& batch, FileOpener open_file)
      : inputs_(batch.inputs), open_file_(std::move(open_file)) {
    try {
      if (!batch.files_from.empty()) list_.emplace(batch.files_from).peek();
    } catch (const Error& error) {
      throw UsageError(error.what());
    }
  }

  Step next(bool /*wanted*/, Item& item, std::unique_ptr<Source>& inner) override {
    if (next_ < inputs_.size()) return open_path(inputs_[next_++], true, {}, open_file_, item, inner);
    for (std::string line; list_ && list_->read_line(line);) {
      if (!trimmed(line).empty()) return open_path(listed_path(line), true, {}, open_file_, item, inner);
    }
    return Step::kEnd;
  }

 private:
  std::vector<std::string> inputs_;
  FileOpener open_file_;
  std::size_t next_ = 0;
  std::optional<TextFile> list_;
};

}  // namespace

std::unique_ptr<Source> open_inputs(const Batch& batch, FileOpener open_file) {
  return std::make_unique<InputsSource>(batch, std::move(open_file));
}

std::int64_t estimate_frames(const Batch& batch) {
  std::error_code ignored;
  if (!batch.files_from.empty() && !fs::is_regular_file(batch.files_from, ignored)) return 0;
  bool hidden = false;
  ItemStream items(
      open_inputs(batch, [&](const std::string& path, bool named, Item& item, std::unique_ptr<Source>&) {
        hidden = hidden || named || is_named_like_input(path);
        item.kind = Item::Kind::kSkipped;
        return Step::kItem;
      }));
  std::int64_t frames = 0;
  for (Item item; !hidden && items.next(false, item);) {
    if (batch.stop != nullptr && *batch.stop) return 0;
    if (item.kind != Item::Kind::kSkipped) ++frames;
  }
  return hidden ? 0 : (frames + batch.shard.count - 1 - batch.shard.index) / batch.shard.count;
}

}  // namespace beltscan
