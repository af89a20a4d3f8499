#include "media/containers/tiff_pages.h"

#include <unordered_set>

#include "media/content_hash.h"
#include "media/image/tiff_directories.h"

namespace beltscan {
namespace {

class TiffPages : public Source {
 public:
  explicit TiffPages(Item whole)
      : next_(std::move(whole)), directories_(*next_.bytes), offset_(directories_.first()) {
    next_.single_page = true;
    next_.content = content_hash(text_of(*next_.bytes));
  }

  Step next(const Wanted& /*wanted*/, Item& item, std::unique_ptr<Source>& /*inner*/) override {
    while (offset_ != 0 && seen_.insert(offset_).second) {
      const TiffDirectories::Directory directory = directories_.at(offset_);
      next_.page_at = std::exchange(offset_, directory.next);
      if (!directory.is_preview) return give(item);
      next_.after_preview = true;
    }
    if (next_.page > 0) return Step::kEnd;
    // With nothing better, the first directory is the frame, or says why there is none.
    next_.page_at = 0;
    return give(item);
  }

 private:
  Step give(Item& item) {
    item = next_;
    ++next_.page;
    return Step::kItem;
  }

  Item next_;
  TiffDirectories directories_;
  std::size_t offset_;
  std::unordered_set<std::size_t> seen_;  // they may lead in a circle
};

}  // namespace

bool is_single_tiff(const File& file) {
  const auto size = static_cast<std::size_t>(file.size());
  const TiffDirectories directories([&](std::size_t offset, std::span<std::uint8_t> buffer) {
    if (offset < size) std::ignore = file.read_at(static_cast<std::int64_t>(offset), buffer);
  });
  return directories.at(directories.first()).next == 0;
}

std::unique_ptr<Source> open_tiff_pages(Item whole) {
  return std::make_unique<TiffPages>(std::move(whole));
}

}  // namespace beltscan
