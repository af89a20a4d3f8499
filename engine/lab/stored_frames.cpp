#include "lab/stored_frames.h"

#include <fmt/core.h>

#include <limits>
#include <map>

#include "batch/inputs.h"
#include "batch/worker.h"
#include "media/containers/containers.h"

namespace beltscan {
namespace {

// The frames that are sought in one holder.
class FrameSearch {
 public:
  FrameSearch(const FrameVisitor& visit, std::vector<std::string>& causes)
      : visit_(&visit), causes_(&causes) {}

  void add(const FrameName& frame, std::size_t index) {
    sought_.emplace(std::pair(frame.path, frame.page), index);
  }

  void go_through(ItemStream items) {
    const Wanted is_sought = [&](const Item& item) { return !pages_of(item.name).empty(); };
    for (Item item; !sought_.empty() && items.next(is_sought, item);) {
      if (!is_sought(item)) continue;
      try {
        take(item);
      } catch (const Error& error) {
        // In a film, the frames after a hole are still to come.
        for (const auto& [name, index] : pages_of(item.name)) (*causes_)[index] = error.what();
      }
    }
    for (const auto& [name, index] : sought_) {
      if (const auto last = last_pages_.find(name.first); last != last_pages_.end())
        (*causes_)[index] =
            fmt::format("there is no page {}; the last is page {}", name.second, last->second);
    }
  }

 private:
  using Sought = std::multimap<std::pair<std::string, int>, std::size_t>;

  std::ranges::subrange<Sought::iterator> pages_of(const std::string& name) {
    return {sought_.lower_bound({name, 0}), sought_.upper_bound({name, std::numeric_limits<int>::max()})};
  }

  void take(const Item& item) {
    std::vector<std::uint8_t> buffer;
    const Bytes file = bytes_of(item, buffer);
    if (!item.single_page && std::prev(pages_of(item.name).end())->first.second > 0)
      return go_through_pages(item.name, file);
    last_pages_[item.name] = item.page;
    for (auto [entry, end] = sought_.equal_range({item.name, item.page}); entry != end;
         entry = sought_.erase(entry)) {
      (*causes_)[entry->second].clear();
      try {
        (*visit_)(entry->second, file, item.page_at);
      } catch (const Error& error) {
        (*causes_)[entry->second] = error.what();
      }
    }
  }

  void go_through_pages(const std::string& name, Bytes file) {
    ItemStream pages = items_in_image(name, file);
    for (Item page; !pages_of(name).empty() && pages.next(every_item, page);) {
      page.single_page = true;
      if (page.kind != Item::Kind::kError) take(page);
    }
  }

  const FrameVisitor* visit_;
  std::vector<std::string>* causes_;
  Sought sought_;
  std::map<std::string, int> last_pages_;
};

}  // namespace

std::vector<std::string> visit_frames(std::span<const FrameName> frames, const FrameVisitor& visit) {
  std::vector<std::string> causes(frames.size(),
                                  "it is not one image; name an image, or an archive's member as results do");
  std::map<std::string, FrameSearch> by_holder;
  for (std::size_t index = 0; index < frames.size(); ++index) {
    const std::string holder = holder_of(frames[index].path);
    by_holder.try_emplace(holder.empty() ? frames[index].path : holder, visit, causes)
        .first->second.add(frames[index], index);
  }
  const ListingRules rules;
  for (auto& [holder, search] : by_holder) {
    Batch batch;
    batch.inputs = {holder};
    if (InputFile file; FileWalk(batch, rules).next(file)) search.go_through(items_of(file, rules));
  }
  return causes;
}

}  // namespace beltscan
