#include "lab/report/statistics.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>

#include "media/content_hash.h"

namespace beltscan {
namespace {

constexpr std::size_t kMostSymbologies = 200;
constexpr std::size_t kErrorsToList = 100;

std::size_t folders_in_common(const std::vector<FrameTable::Camera>& cameras) {
  std::optional<std::string_view> common;
  for (const FrameTable::Camera& camera : cameras) {
    if (!camera.is_real) continue;
    const std::string_view name = camera.name;
    const std::string_view shared =
        name.substr(0, std::ranges::mismatch(name, common.value_or(name)).in1 - name.begin());
    common = shared.substr(0, shared.rfind('/') + 1);
  }
  return common.value_or("").size();
}

}  // namespace

void Statistics::add(const StoredFrame& stored) {
  const FrameResult& frame = stored.result;
  table.add(frame);
  Counts& symbologies = night.symbologies;
  for (const std::string& name : stored.symbologies)
    ++symbologies[symbologies.size() < kMostSymbologies || symbologies.contains(name) ? name
                                                                                      : "(all others)"];
  for (const Symbol& symbol : frame.symbols) {
    if (symbol.module_px > 0)
      ++modules[static_cast<std::size_t>(std::min(symbol.module_px / kModuleBin, float{kModuleBins - 1}))];
  }
  for (const Unread& unread : frame.unread) {
    const Point corner = unread.corners[0];
    gallery[content_hash(fmt::format("{} {} {} {}", frame.file, frame.page, corner.x, corner.y))] = {
        frame.file, frame.page, unread};
    if (gallery.size() > gallery_size_) gallery.erase(std::prev(gallery.end()));
  }
  if (frame.status != Status::kError) return;
  const std::pair error(frame.file, frame.detail);
  first_errors.insert(error);
  if (first_errors.size() > kErrorsToList) first_errors.erase(std::prev(first_errors.end()));
  if (!is_container_error(frame)) return;
  ++night.container_errors;
  first_container_error = std::min(error, first_container_error.value_or(error));
}

void Statistics::count_parcels() {
  std::vector<const FrameRow*> frames;
  for (const FrameTable::Camera& camera : table.cameras()) {
    for (const FrameRow& frame : camera.frames) {
      if (frame.parcel != nullptr) frames.push_back(&frame);
    }
  }
  std::ranges::stable_sort(
      frames, [](const FrameRow* a, const FrameRow* b) { return std::strcmp(a->parcel, b->parcel) < 0; });
  for (auto first = frames.begin(); first != frames.end();) {
    const auto end = std::find_if(first, frames.end(), [&](const FrameRow* frame) {
      return std::strcmp(frame->parcel, (*first)->parcel) != 0;
    });
    ++night.parcels;
    if (std::any_of(first, end, [](const FrameRow* frame) { return frame->status == Status::kOk; })) {
      ++night.parcels_read;
    } else {
      unread_parcels.push_back({*first, end - first});
    }
    first = end;
  }
}

void Statistics::settle(const VideoTimes& videos) {
  table.settle(videos);
  night.is_by_symbol = table.has_passes();
  night.all = Figures::of(table.frames());
  if (!table.pattern().has(PathPattern::Field::kCamera)) common_folders_ = folders_in_common(table.cameras());
  for (const FrameTable::Camera& camera : table.cameras()) {
    by_camera_.push_back(Figures::of(camera.frames));
    if (camera.is_real) night.cameras[lasting_name_of(camera)] = by_camera_.back();
    const std::int64_t first = camera.frames.front().second;
    const std::int64_t last = camera.frames.back().second;
    if (first != FrameRow::kNoTime)
      times = times ? std::pair(std::min(times->first, first), std::max(times->second, last))
                    : std::pair(first, last);
  }
  count_parcels();
}

std::string Statistics::lasting_name_of(const FrameTable::Camera& camera) const {
  return camera.name.substr(camera.is_real ? common_folders_ : 0);
}

}  // namespace beltscan
