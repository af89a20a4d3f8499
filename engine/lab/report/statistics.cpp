#include "lab/report/statistics.h"

#include <algorithm>
#include <utility>

#include "batch/fingerprint.h"

namespace beltscan {
namespace {

constexpr std::int64_t kMaxBins = 72;
constexpr std::size_t kMaxRows = 200;
constexpr std::size_t kErrorsToList = 100;
constexpr std::int64_t kMinutesADay = std::int64_t{24} * 60;

// Each is a multiple of the one before, and a round number of minutes.
std::int64_t wider(std::int64_t width) {
  for (const std::int64_t next : {5, 10, 30, 60, 120, 360, 1440}) {
    if (next > width) return next;
  }
  return 2 * width;
}

template <typename Value>
Value& row_for(std::map<std::string, Value>& rows, const std::string& name) {
  return rows[rows.size() < kMaxRows || rows.contains(name) ? name : "(all others)"];
}

}  // namespace

void Series::add(std::int64_t place, const FrameResult& frame) {
  bins[place / width * width].add(frame);
  while ((bins.rbegin()->first - bins.begin()->first) / width >= kMaxBins) {
    width = wider(width);
    for (const auto& [start, totals] : std::exchange(bins, {})) bins[start / width * width] += totals;
  }
}

Statistics::Statistics(std::string_view pattern, std::size_t gallery_size)
    : has_pattern_(!pattern.empty()), pattern_(pattern), gallery_size_(gallery_size) {}

void Statistics::add_facts(const FrameResult& frame) {
  const auto facts = has_pattern_ ? pattern_.match(frame.file) : PathFacts{};
  if (!facts) {
    ++unmatched;
    row_for(cameras, "(does not fit the pattern)").add(frame);
    return;
  }
  const std::size_t slash = frame.file.rfind('/');
  const std::string folder = slash == std::string::npos ? "." : frame.file.substr(0, slash);
  row_for(cameras, facts->camera.empty() ? folder : facts->camera).add(frame);
  if (auto moment = parse_moment(facts->time)) {
    has_dates = has_dates || moment->has_date;
    if (!moment->has_date) {
      // A night runs past midnight: times of day are laid out from two hours before the first one seen.
      const std::int64_t first = first_clock_time_.value_or(moment->minutes);
      first_clock_time_ = first;
      moment->minutes += moment->minutes < first - 120 ? kMinutesADay : 0;
    }
    by_time.add(moment->minutes, frame);
  }
  if (facts->parcel.empty()) return;
  Parcel& parcel = parcels[facts->parcel];
  parcel.read = parcel.read || frame.status == Status::kOk;
  if (++parcel.frames == 1 && !parcel.read) parcel.first_file = frame.file;
  if (parcel.read) std::string().swap(parcel.first_file);
}

void Statistics::add_no_read(const FrameResult& frame, const Unread& unread) {
  ++reasons[std::string(name_of(unread.reason))];
  Fingerprint hash;
  hash.add(std::to_string(totals.frames) + frame.file + std::to_string(&unread - frame.unread.data()));
  // Frames with no read at all matter most, so they sort first.
  const std::uint64_t rank =
      (hash.value * 0x9E3779B97F4A7C15 >> 1) | std::uint64_t{frame.status == Status::kOk} << 63;
  gallery[rank] = {frame.file, frame.page, unread};
  if (gallery.size() > gallery_size_) gallery.erase(std::prev(gallery.end()));
}

void Statistics::add(const StoredFrame& stored) {
  const FrameResult& frame = stored.result;
  by_order.add(totals.frames, frame);
  totals.add(frame);
  add_facts(frame);
  for (const std::string& name : stored.symbologies) ++row_for(symbologies, name);
  for (const Symbol& symbol : frame.symbols) {
    if (symbol.module_px > 0)
      ++modules[static_cast<std::size_t>(std::min(symbol.module_px / kModuleBin, float{kModuleBins - 1}))];
  }
  for (const Unread& unread : frame.unread) add_no_read(frame, unread);
  if (frame.status == Status::kError && first_errors.size() < kErrorsToList)
    first_errors.emplace_back(frame.file, frame.detail);
}

}  // namespace beltscan
