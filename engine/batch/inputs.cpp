#include "batch/inputs.h"

#include <dirent.h>
#include <sys/stat.h>

#include <algorithm>
#include <cstring>
#include <filesystem>

#include "beltscan/error.h"
#include "core/text.h"
#include "media/containers/containers.h"
#include "media/containers/file_names.h"

namespace beltscan {
namespace {

namespace fs = std::filesystem;
using FileKind = InputFile::Kind;

// A list made by a spreadsheet or on Windows may have padding, quotes, backslashes or its code page.
std::string listed_path(const std::string& line, const ListingRules& rules) {
  std::error_code ignored;
  if (fs::exists(rules.on_disk(line), ignored)) return line;
  std::string_view bare = trimmed(line);
  if (bare.size() > 2 && bare.front() == '"' && bare.back() == '"') bare = bare.substr(1, bare.size() - 2);
  std::string tidied = as_utf8(std::string(bare));
  std::replace(tidied.begin(), tidied.end(), '\\', '/');
  return fs::exists(rules.on_disk(tidied), ignored) ? tidied : line;
}

bool fail(InputFile& file, std::string cause) {
  file.kind = FileKind::kError;
  file.error = std::move(cause);
  return true;
}

// Makes the file an error, or skips it if nothing says that it should have been an image.
bool refuse(InputFile& file, std::string cause) {
  file.kind = FileKind::kSkipped;
  return file.named || is_named_like_input(file.path) ? fail(file, std::move(cause)) : true;
}

FileKind kind_by_name(const std::string& path) {
  return is_named_like_frame(path) ? FileKind::kFrame : FileKind::kOther;
}

class OneItem : public Source {
 public:
  explicit OneItem(Item item) : item_(std::move(item)) {}

  Step next(const Wanted& /*wanted*/, Item& item, std::unique_ptr<Source>& /*inner*/) override {
    if (std::exchange(is_given_, true)) return Step::kEnd;
    item = std::move(item_);
    return Step::kItem;
  }

 private:
  Item item_;
  bool is_given_ = false;
};

}  // namespace

FileWalk::FileWalk(const Batch& batch, const ListingRules& rules) : inputs_(&batch.inputs), rules_(&rules) {
  try {
    if (!batch.files_from.empty()) list_.emplace(rules.on_disk(batch.files_from)).peek();
  } catch (const Error& error) {
    throw UsageError(error.what());
  }
}

std::optional<std::string> FileWalk::next_named() {
  if (next_ < inputs_->size()) return (*inputs_)[next_++];
  for (std::string line; list_ && list_->read_line(line);) {
    if (!trimmed(line).empty()) return listed_path(line, *rules_);
  }
  return std::nullopt;
}

// Returns whether the folder gives an error.
bool FileWalk::enter(InputFile& file, std::pair<dev_t, ino_t> identity) {
  if (std::ranges::count(folders_, identity, &Folder::identity) > 0) return refuse(file, "a loop of links");
  if (!file.path.ends_with('/')) file.path += '/';
  Folder& folder = folders_.emplace_back(Folder{file.path, identity});
  errno = 0;
  const std::unique_ptr<DIR, int (*)(DIR*)> listing(::opendir(rules_->on_disk(file.path).c_str()),
                                                    ::closedir);
  while (listing) {
    errno = 0;
    const dirent* entry = ::readdir(listing.get());
    if (entry == nullptr) break;
    const std::string_view name = entry->d_name;
    if (name == "." || name == "..") continue;
    folder.entries += static_cast<char>(entry->d_type);
    folder.order.push_back(folder.entries.size());
    folder.entries.append(name) += '\0';
  }
  const std::string cause = errno != 0 ? system_error_text() : "";
  std::ranges::sort(folder.order, [&](std::size_t a, std::size_t b) {
    return (rules_->numbers_by_value ? ::strverscmp : std::strcmp)(&folder.entries[a], &folder.entries[b]) >
           0;
  });
  return !cause.empty() && fail(file, "cannot list the folder: " + cause);
}

// False if it gives no file.
bool FileWalk::examine(InputFile& file) {
  file.kind = FileKind::kOther;
  if (file.named && file.path == "-") return true;
  struct stat status {};
  if (::stat(rules_->on_disk(file.path).c_str(), &status) != 0) {
    const bool is_missing = errno == ENOENT;
    const std::string cause = "cannot open the file: " + system_error_text();
    if (file.named || rules_->first_numbering) return refuse(file, cause);
    std::error_code no_link;
    const fs::path target = fs::read_symlink(rules_->on_disk(file.path), no_link);
    if (is_missing && no_link) return false;  // it has gone since its folder was listed
    return fail(file, no_link ? cause : cause + "; it is a link to " + target.string());
  }
  if (S_ISDIR(status.st_mode)) return enter(file, {status.st_dev, status.st_ino});
  if (S_ISREG(status.st_mode)) file.kind = kind_by_name(file.path);
  return S_ISREG(status.st_mode) || (file.named && S_ISFIFO(status.st_mode)) ||
         refuse(file, "not a regular file");
}

bool FileWalk::next(InputFile& file) {
  while (true) {
    while (!folders_.empty() && folders_.back().order.empty()) folders_.pop_back();
    file.named = folders_.empty();
    bool is_plain = false;
    if (file.named) {
      auto path = next_named();
      if (!path) return false;
      file.path = std::move(*path);
    } else {
      Folder& folder = folders_.back();
      const char* name = &folder.entries[folder.order.back()];
      folder.order.pop_back();
      file.path.assign(folder.prefix).append(name);
      is_plain = name[-1] == DT_REG;
    }
    if (rules_->excludes(file.path)) continue;
    const bool is_side = !file.named && !rules_->first_numbering && is_side_file(file.path);
    file.kind = is_side ? FileKind::kSkipped : kind_by_name(file.path);
    // The usual case costs this serial stage no system call.
    if (is_plain || is_side || examine(file)) return true;
  }
}

bool is_one_of(const InputFile& file, const std::vector<std::string>& outputs) {
  const auto name_in = [](std::string_view path) { return path.substr(path.rfind('/') + 1); };
  return file.kind == FileKind::kOther && !file.named &&
         std::ranges::any_of(outputs, [&](const std::string& output) {
           std::error_code ignored;
           return name_in(output) == name_in(file.path) && fs::equivalent(output, file.path, ignored);
         });
}

ItemStream items_of(const InputFile& file, const ListingRules& rules) {
  if (file.kind == FileKind::kOther) return items_in_file({file.path, &rules, file.named});
  Item item =
      file.kind == FileKind::kFrame ? rules.file_item(file.path) : Item{Item::Kind::kSkipped, file.path};
  return ItemStream(std::make_unique<OneItem>(
      file.kind == FileKind::kError ? Item::failed(file.path, file.error) : std::move(item)));
}

std::string holder_of(const std::string& path) {
  std::error_code ignored;
  fs::path holder = path;
  while (holder.has_relative_path() && !fs::exists(holder, ignored)) holder = holder.parent_path();
  return fs::is_regular_file(holder, ignored) ? holder : fs::path();
}

ListingRules rules_of(const Batch& batch) {
  ListingRules rules{batch.exclude};
  rules.folder = batch.folder;
  for (std::string& glob : rules.exclude) {
    while (glob.size() > 1 && glob.ends_with('/')) glob.pop_back();
  }
  return rules;
}

void keep_warning(std::string warning, std::vector<std::string>& warnings) {
  constexpr std::size_t kMost = 10;
  if (warning.empty() || warnings.size() > kMost) return;
  warnings.push_back(warnings.size() < kMost ? std::move(warning) : "and there are more such warnings");
}

std::int64_t estimate_frames(const Batch& batch) {
  std::error_code ignored;
  const ListingRules rules = rules_of(batch);
  if (!batch.files_from.empty() && !fs::is_regular_file(rules.on_disk(batch.files_from), ignored)) return 0;
  FileWalk files(batch, rules);
  std::int64_t frames = 0;
  for (InputFile file; files.next(file);) {
    const bool hides_frames = file.kind == FileKind::kOther && (file.named || is_named_like_input(file.path));
    if (hides_frames || (batch.stop != nullptr && *batch.stop)) return 0;
    if (file.kind == FileKind::kFrame || file.kind == FileKind::kError) ++frames;
  }
  return (frames + batch.shard.count - 1 - batch.shard.index) / batch.shard.count;
}

}  // namespace beltscan
