#include "lab/stored_frames.h"

#include <fmt/core.h>

#include <filesystem>
#include <map>

#include "batch/inputs.h"
#include "batch/worker.h"
#include "media/containers/containers.h"

namespace beltscan {
namespace {

namespace fs = std::filesystem;

std::string no_such_page(int page, int last) {
  return fmt::format("there is no page {}; the last is page {}", page, last);
}

// The place of a later page in the bytes of `item`. Throws Error.
std::size_t place_of_page(const Item& item, Bytes file, int page) {
  ImageLoader loader(false);
  PageInfo info;
  for (int number = item.page; number < page; ++number) {
    try {
      loader.load(file, info.next_page, info);
    } catch (const ImageError&) {
      if (info.next_page == 0) throw;
    }
    if (info.next_page == 0) throw Error(no_such_page(page, number));
  }
  return info.next_page;
}

}  // namespace

std::string holder_of(const std::string& path) {
  std::error_code ignored;
  fs::path holder = path;
  while (holder.has_relative_path() && !fs::exists(holder, ignored)) holder = holder.parent_path();
  return fs::is_regular_file(holder, ignored) ? holder : fs::path();
}

std::vector<std::string> visit_frames(std::span<const FrameName> frames, const FrameVisitor& visit) {
  std::vector<std::string> causes(frames.size());
  std::map<std::string, std::multimap<std::string, std::size_t>> by_holder;
  for (std::size_t index = 0; index < frames.size(); ++index) {
    const std::string& path = frames[index].path;
    const std::string holder = holder_of(path);
    by_holder[holder.empty() ? path : holder].emplace(path, index);
    causes[index] = "it is not one image; name an image, or an archive's member as results do";
  }
  std::vector<std::uint8_t> buffer;
  for (auto& [holder, wanted] : by_holder) {
    Batch batch;
    batch.inputs = {holder};
    ItemStream items(open_inputs(batch, open_file_by_content));
    for (Item item; !wanted.empty() && items.next(true, item);) {
      for (auto [entry, end] = wanted.equal_range(item.name); entry != end;) {
        const std::size_t index = entry->second;
        if (item.single_page && item.page != frames[index].page) {
          causes[index] = no_such_page(frames[index].page, item.page);
          ++entry;
          continue;
        }
        try {
          const Bytes file = bytes_of(item, buffer);
          visit(index, file, place_of_page(item, file, frames[index].page));
          causes[index].clear();
        } catch (const Error& error) {
          causes[index] = error.what();
        }
        entry = wanted.erase(entry);
      }
    }
  }
  return causes;
}

}  // namespace beltscan
