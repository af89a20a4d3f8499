#include "lab/stored_frames.h"

#include <fmt/core.h>

#include <filesystem>
#include <limits>
#include <map>

#include "batch/inputs.h"
#include "batch/worker.h"
#include "media/video/clip.h"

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
        // In a video, the frames after a hole are still to come.
        for (const auto& [name, index] : pages_of(item.name)) (*causes_)[index] = error.what();
      }
    }
    for (const auto& [name, index] : sought_) {
      if (const auto last = last_pages_.find(name.first);
          last != last_pages_.end() && name.second > last->second)
        (*causes_)[index] =
            fmt::format("there is no page {}; the last is page {}", name.second, last->second);
    }
  }

 private:
  using Sought = std::multimap<std::pair<std::string, int>, std::size_t>;

  std::ranges::subrange<Sought::iterator> pages_of(const std::string& name) {
    return {sought_.lower_bound({name, 0}), sought_.upper_bound({name, std::numeric_limits<int>::max()})};
  }

  bool take(const std::string& name, const Page& page) {
    if (!page.error.empty()) {
      for (const auto& [sought, index] : pages_of(name)) (*causes_)[index] = page.error;
      return true;
    }
    last_pages_[name] = page.number;
    for (auto [entry, end] = sought_.equal_range({name, page.number}); entry != end;
         entry = sought_.erase(entry)) {
      (*causes_)[entry->second].clear();
      try {
        (*visit_)(entry->second, page);
      } catch (const Error& error) {
        (*causes_)[entry->second] = error.what();
      }
    }
    return !pages_of(name).empty();
  }

  void take(const Item& item) {
    const auto visit = [&](const Page& page) { return take(item.name, page); };
    if (item.clip) {
      const int last = last_pages_[item.name] = item.page + item.clip->pages() - 1;
      if (sought_.lower_bound({item.name, item.page}) == sought_.upper_bound({item.name, last})) return;
    }
    ByteBuffer buffer;
    const Bytes file = bytes_of(item, buffer);
    if (!item.single_page && std::prev(pages_of(item.name).end())->first.second > 0)
      return visit_all_pages(item.name, file, visit);
    visit_pages(item, file, visit);
  }

  const FrameVisitor* visit_;
  std::vector<std::string>* causes_;
  Sought sought_;
  std::map<std::string, int> last_pages_;
};

ItemStream items_in_holder(const std::string& holder, const ListingRules& rules) {
  Batch batch;
  batch.inputs = {holder};
  InputFile file;
  if (!FileWalk(batch, rules).next(file)) file.kind = InputFile::Kind::kSkipped;
  return items_of(file, rules);
}

}  // namespace

std::optional<std::string> find_stored(const std::string& file, const std::vector<std::string>& folders) {
  for (const std::string& folder : folders) {
    std::string path = std::filesystem::path(folder) / file;
    if (!holder_of(path).empty()) return path;
  }
  return std::nullopt;
}

std::map<std::string, std::vector<double>> times_of_videos(const std::set<std::string>& paths) {
  std::set<std::string> holders;
  for (const std::string& path : paths) holders.insert(holder_of(path));
  holders.erase("");
  const ListingRules rules = {.exclude = {}, .times_only = true};
  std::map<std::string, std::vector<double>> times;
  for (const std::string& holder : holders) {
    ItemStream items = items_in_holder(holder, rules);
    for (Item item; items.next([](const Item&) { return false; }, item);) {
      if (!item.clip || !item.time || !paths.contains(item.name)) continue;
      for (const std::int64_t time : item.clip->times()) times[item.name].push_back(seconds_of(time));
    }
  }
  return times;
}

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
  for (auto& [holder, search] : by_holder) search.go_through(items_in_holder(holder, rules));
  return causes;
}

}  // namespace beltscan
