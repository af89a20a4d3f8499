#include "lab/report/crops.h"

#include <filesystem>

#include "batch/inputs.h"
#include "batch/worker.h"
#include "core/geometry.h"
#include "media/containers/containers.h"
#include "media/image/jpeg_writer.h"

namespace beltscan {
namespace {

namespace fs = std::filesystem;

constexpr int kLongestSide = 520;  // pixels
constexpr int kQuality = 80;

void cut(const GreyView& frame, Crop& crop) {
  const Corners& box = crop.source.unread.corners;
  const float margin = 0.12F * length_of(box) + 16;
  const auto range = [&](float Point::*axis, int size) {
    const auto [least, most] = std::minmax({box[0].*axis, box[1].*axis, box[2].*axis, box[3].*axis});
    const auto inside = [&](float place) {
      return static_cast<int>(std::clamp(place, 0.F, static_cast<float>(size)));
    };
    return std::pair(inside(least - margin), inside(most + margin));
  };
  const auto [left, right] = range(&Point::x, frame.width);
  const auto [top, bottom] = range(&Point::y, frame.height);
  const int shrink = std::max(right - left, bottom - top) / kLongestSide + 1;
  GreyBuffer small;
  small.resize((right - left) / shrink, (bottom - top) / shrink);
  for (int y = 0; y < small.height(); ++y) {
    for (int x = 0; x < small.width(); ++x) {
      int sum = 0;
      for (int part = 0; part < shrink * shrink; ++part)
        sum += frame.row(top + y * shrink + part / shrink)[left + x * shrink + part % shrink];
      small.row(y)[x] = static_cast<std::uint8_t>(sum / (shrink * shrink));
    }
  }
  crop.jpeg = compress_jpeg(small.view(), kQuality);
  crop.width = small.width();
  crop.height = small.height();
  const Point origin = {static_cast<float>(left), static_cast<float>(top)};
  for (std::size_t i = 0; i < box.size(); ++i)
    crop.outline[i] = (box[i] - origin) * (1 / static_cast<float>(shrink));
}

void cut_from_item(const Item& item, Crop& crop) {
  try {
    std::vector<std::uint8_t> buffer;
    const Bytes bytes = bytes_of(item, buffer);
    ImageLoader loader(false);
    PageInfo page;
    for (int number = item.page; number <= crop.source.page; ++number) {
      Image& image = loader.load(bytes, page.next_page, page);
      if (number == crop.source.page) cut(image.all_pixels(), crop);
      if (page.next_page == 0) break;
    }
  } catch (const Error&) {
    crop.jpeg.clear();  // the page says that the picture is missing
  }
}

// The file on disk that holds `path`: itself, or an archive that it leads into.
fs::path holder_of(fs::path path) {
  std::error_code ignored;
  while (path.has_relative_path() && !fs::exists(path, ignored)) path = path.parent_path();
  return fs::is_regular_file(path, ignored) ? path : fs::path();
}

}  // namespace

std::vector<Crop> cut_crops(const std::vector<NoRead>& no_reads, const std::vector<std::string>& folders) {
  std::vector<Crop> crops(no_reads.size());
  std::map<std::string, std::multimap<std::string, Crop*>> by_holder;
  for (std::size_t index = 0; index < crops.size(); ++index) {
    crops[index].source = no_reads[index];
    for (const std::string& folder : folders) {
      const fs::path path = fs::path(folder) / no_reads[index].file;
      const fs::path holder = holder_of(path);
      if (holder.empty()) continue;
      by_holder[holder].emplace(path, &crops[index]);
      break;
    }
  }
  for (auto& [holder, wanted] : by_holder) {
    Batch batch;
    batch.inputs = {holder};
    ItemStream items(open_inputs(batch, open_file_by_content));
    for (Item item; !wanted.empty() && items.next(true, item);) {
      for (auto [entry, end] = wanted.equal_range(item.name); entry != end;) {
        const bool holds_it = !item.single_page || item.page == entry->second->source.page;
        if (holds_it) cut_from_item(item, *entry->second);
        entry = holds_it ? wanted.erase(entry) : std::next(entry);
      }
    }
  }
  return crops;
}

}  // namespace beltscan
