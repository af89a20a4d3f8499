#include "lab/report/frame_table.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <numeric>

#include "media/containers/file_names.h"

namespace beltscan {
namespace {

constexpr std::string_view kUnmatched = "(does not fit the pattern)";
constexpr std::string_view kContainers = "(archives and folders)";
constexpr std::string_view kOthers = "(all others)";
constexpr std::size_t kMostCameras = 1000;
constexpr std::int64_t kDay = std::int64_t{24} * 3600;
constexpr double kStrayShare = 0.05;  // of the names, that may hold no time

template <typename Count>
void add_up_to_limit(Count& count, std::size_t more) {
  count = static_cast<Count>(std::min<std::size_t>(count + more, std::numeric_limits<Count>::max()));
}

void join(FrameRow& frame, const FrameRow& part) {
  add_up_to_limit(frame.symbols, part.symbols);
  add_up_to_limit(frame.faulty_symbols, part.faulty_symbols);
  for (std::size_t reason = 0; reason < kReasons; ++reason)
    add_up_to_limit(frame.unread[reason], part.unread[reason]);
  frame.status = std::min(frame.status, part.status);
  frame.is_damaged = frame.is_damaged || part.is_damaged;
}

// A night runs past midnight, so it is taken to begin after the longest stretch of the day that has no frame.
void lay_out_past_midnight(std::span<FrameRow> rows) {
  constexpr int kMinutes = 24 * 60;
  std::vector<bool> is_used(kMinutes);
  for (const FrameRow& row : rows) {
    if (row.second != FrameRow::kNoTime)
      is_used[std::max<std::int64_t>(row.second, 0) / 60 % kMinutes] = true;
  }
  int start = 0;
  for (int minute = 0, idle = 0, longest = 0; minute < 2 * kMinutes; ++minute) {
    if (is_used[minute % kMinutes] && idle > longest)
      std::tie(longest, start) = std::pair(idle, minute % kMinutes);
    idle = is_used[minute % kMinutes] ? 0 : idle + 1;
  }
  for (FrameRow& row : rows) {
    if (row.second != FrameRow::kNoTime && row.second / 60 < start) row.second += kDay;
  }
}

}  // namespace

int FrameRow::all_unread() const {
  return std::accumulate(unread.begin(), unread.end(), 0);
}

bool is_container_error(const FrameResult& frame) {
  return frame.status == Status::kError && !is_named_like_frame(frame.file) &&
         !is_named_like_tiff(frame.file);
}

const char* FrameTable::store(std::string_view text) {
  char* copy = static_cast<char*>(texts_.allocate(text.size() + 1, 1));
  *std::ranges::copy(text, copy).out = '\0';
  return copy;
}

std::uint32_t FrameTable::number_of(std::string_view word) {
  if (const auto known = numbers_.find(word); known != numbers_.end()) return known->second;
  words_.emplace_back(store(word), word.size());
  return numbers_[words_.back()] = static_cast<std::uint32_t>(words_.size() - 1);
}

void FrameTable::place(const FrameResult& frame, FrameRow& row) {
  auto facts = has_pattern_ ? pattern_.match(frame.file) : PathFacts{};
  const bool lacks_time = facts && pattern_.has_time() && !facts->moment;
  if (is_container_error(frame) && (!facts || lacks_time || facts->camera.empty())) {
    row.camera = number_of(kContainers);
    return;
  }
  if (lacks_time) {
    const std::string words = fmt::format("'{}' in {}", facts->time, frame.file);
    if (++without_time_ == 1 || words < first_without_time_) first_without_time_ = words;
  }
  row.lacks_time = lacks_time;
  if (!facts) {
    row.camera = number_of(kUnmatched);
    return;
  }
  const std::string_view folder = words_[row.folder];
  row.camera = number_of(!facts->camera.empty() ? facts->camera
                         : folder.empty()       ? "."
                                                : folder.substr(0, folder.size() - 1));
  if (!facts->parcel.empty()) row.parcel = store(facts->parcel);
  if (!facts->moment) return;
  const std::optional<double> offset = frame.pass ? frame.pass->first.time : frame.time;
  row.second = facts->moment->seconds + static_cast<std::int64_t>(offset.value_or(0));
  row.lacks_offset = !offset && frame.page > 0;
  row.has_date = facts->moment->has_date;
}

void FrameTable::add(const FrameResult& frame) {
  const std::string_view path = frame.file;
  const std::size_t name_at = path.rfind('/') + 1;
  FrameRow row{store(path.substr(name_at)), nullptr};
  row.folder = number_of(path.substr(0, name_at));
  row.page = frame.page;
  row.status = frame.status;
  row.is_damaged = frame.status == Status::kError || frame.detail.starts_with("damaged");
  add_up_to_limit(row.symbols, frame.symbols.size());
  for (const Symbol& symbol : frame.symbols)
    add_up_to_limit(row.faulty_symbols, std::ranges::count(symbol.flags, "print-fault"));
  for (const Unread& unread : frame.unread)
    add_up_to_limit(row.unread.at(static_cast<std::size_t>(unread.reason)), 1);
  place(frame, row);
  has_passes_ = has_passes_ || frame.pass;
  rows_.push_back(row);
}

std::set<std::string> FrameTable::videos_without_times() const {
  std::set<std::string> videos;
  for (const FrameRow& row : rows_) {
    if (row.lacks_offset && !is_named_like_video(row.name) && !is_named_like_tiff(row.name) &&
        !is_named_like_frame(row.name))
      videos.insert(path_of(row));
  }
  return videos;
}

void FrameTable::add_offsets(const VideoTimes& videos) {
  for (FrameRow& row : rows_) {
    const auto video = row.lacks_offset ? videos.find(path_of(row)) : videos.end();
    if (video == videos.end() || video->second.empty()) continue;
    row.second +=
        static_cast<std::int64_t>(video->second[std::min<std::size_t>(row.page, video->second.size() - 1)]);
    row.lacks_offset = false;
  }
}

void FrameTable::settle_times() {
  const auto timed =
      std::ranges::count_if(rows_, [](const FrameRow& row) { return row.second != FrameRow::kNoTime; });
  const auto dated = std::ranges::count(rows_, true, &FrameRow::has_date);
  if (static_cast<double>(without_time_) > kStrayShare * static_cast<double>(timed + without_time_)) {
    time_warning_ = fmt::format(
        "frames are in the order of their names, because {} of {} hold no time, such as {}; give the pattern "
        "the time's format, as in "
        "{{time:%d-%m-%Y-%H%M%S}}, or * if it is no time",
        without_time_, timed + without_time_, first_without_time_);
    for (FrameRow& row : rows_) std::tie(row.second, row.lacks_offset) = std::pair(FrameRow::kNoTime, false);
    return;
  }
  has_dates_ = dated > 0 && 2 * dated >= timed;
  for (FrameRow& row : rows_) {
    if (!row.lacks_time && (row.second == FrameRow::kNoTime || row.has_date == has_dates_)) continue;
    row.second = FrameRow::kNoTime;
    row.camera = number_of(kUnmatched);
    if (row.lacks_time) row.parcel = nullptr;
  }
  if (!has_dates_) lay_out_past_midnight(rows_);
}

// Joins the smallest cameras into one. There are very many if each parcel has a folder and the pattern names
// no camera.
void FrameTable::pool_small_cameras() {
  const std::uint32_t others = number_of(kOthers);
  std::vector<std::int64_t> sizes(words_.size());
  for (const FrameRow& row : rows_) sizes[row.camera] += std::max(row.symbols + row.all_unread(), 1);
  std::vector<std::uint32_t> cameras;
  for (std::uint32_t word = 0; word < sizes.size(); ++word) {
    if (sizes[word] > 0 && words_[word] != kContainers && words_[word] != kUnmatched) cameras.push_back(word);
  }
  if (cameras.size() <= kMostCameras) return;
  std::ranges::sort(cameras, {}, [&](std::uint32_t word) { return std::pair(-sizes[word], words_[word]); });
  for (const std::uint32_t small : std::span(cameras).subspan(kMostCameras)) sizes[small] = 0;
  for (FrameRow& row : rows_) {
    if (sizes[row.camera] == 0) row.camera = others;
  }
}

void FrameTable::sort_and_join() {
  // Numbers in names count by their value, so that frame 9 comes before frame 10.
  const auto compare = [&](const FrameRow& a, const FrameRow& b) {
    if (a.camera != b.camera || a.second != b.second)
      return std::pair(a.camera, a.second) <=> std::pair(b.camera, b.second);
    int names = a.folder != b.folder ? ::strverscmp(words_[a.folder].data(), words_[b.folder].data()) : 0;
    if (names == 0) names = ::strverscmp(a.name, b.name);
    // Passes that share a frame stay apart, and need an order of their own.
    const auto rank = [&](const FrameRow& row) {
      return has_passes_                    ? 2 * static_cast<int>(row.status) + row.faulty_symbols
             : row.status == Status::kError ? 1
                                            : 0;
    };
    return std::tuple(names, a.page, rank(a)) <=> std::tuple(0, b.page, rank(b));
  };
  std::sort(rows_.begin(), rows_.end(),
            [&](const FrameRow& a, const FrameRow& b) { return std::is_lt(compare(a, b)); });
  std::size_t kept = 0;
  for (const FrameRow& row : rows_) {
    if (kept > 0 && !has_passes_ && row.status != Status::kError &&
        std::is_eq(compare(rows_[kept - 1], row))) {
      join(rows_[kept - 1], row);
    } else {
      rows_[kept++] = row;
    }
  }
  rows_.resize(kept);
}

void FrameTable::settle(const VideoTimes& videos) {
  add_offsets(videos);
  settle_times();
  pool_small_cameras();
  sort_and_join();
  for (auto first = rows_.begin(); first != rows_.end();) {
    const auto end = std::ranges::upper_bound(first, rows_.end(), first->camera, {}, &FrameRow::camera);
    const std::string_view name = words_[first->camera];
    cameras_.push_back(
        {std::string(name), name != kUnmatched && name != kContainers && name != kOthers, {first, end}});
    if (name == kUnmatched) unmatched_ = end - first;
    first = end;
  }
  std::ranges::sort(cameras_, {}, &Camera::name);
}

}  // namespace beltscan
