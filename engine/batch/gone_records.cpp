#include "batch/gone_records.h"

#include <algorithm>
#include <filesystem>
#include <map>

namespace beltscan {
namespace {

using Index = History::Index;

// The order in which a walk comes to holders, whether or not they are there.
class WalkOrder {
 public:
  WalkOrder(History& history, const std::vector<std::string>& inputs) : history_(&history) {
    for (std::string_view input : inputs) {
      while (input.ends_with('/')) input.remove_suffix(1);
      ranks_.emplace(input, ranks_.size());
    }
  }

  // Files that come from a list have no order among themselves.
  using Place = std::pair<std::size_t, std::string>;

  Place place_of(Index index) {
    history_->read(index, record_);
    std::string path(record_.holder());
    for (std::size_t end = path.size(); end != std::string::npos;
         end = end > 0 ? path.rfind('/', end - 1) : std::string::npos) {
      const auto rank = ranks_.find(std::string_view(path).substr(0, end));
      if (rank == ranks_.end()) continue;
      // A folder's files come before a neighbour whose name goes on from the folder's.
      std::ranges::replace(path, '/', '\0');
      return {rank->second, std::move(path)};
    }
    return {ranks_.size(), {}};
  }

 private:
  History* history_;
  std::map<std::string_view, std::size_t> ranks_;
  ItemRecord record_;
};

class GoneFinder {
 public:
  GoneFinder(const std::deque<Reuse>& plan, History& history, SeenHolders holders)
      : history_(&history), holders_(std::move(holders)), is_used_(history.size()) {
    for (const Reuse& step : plan) is_used_[step.index] = true;
  }

  [[nodiscard]] bool is_used(Index index) const { return is_used_[index]; }

  bool is_gone(Index index, const ItemRecord& record) {
    if (!record.has_rows()) return false;
    if (!std::exchange(is_sorted_, true)) {
      std::ranges::sort(holders_.all);
      std::ranges::sort(holders_.troubled);
    }
    const std::uint64_t holder = content_hash(record.holder());
    const bool is_listed = std::ranges::binary_search(holders_.all, holder);
    if (record.kind == ItemRecord::Kind::kFailed) {
      std::error_code ignored;
      if (is_listed || std::filesystem::exists(record.holder(), ignored)) return false;
    } else if (is_listed &&
               (!std::ranges::binary_search(holders_.troubled, holder) || has_frames_now(record.name))) {
      return false;
    }
    const auto newest = history_->find(record, other_);
    const bool is_outdated = newest && *newest != index && other_.ordinal == record.ordinal &&
                             record.ordinal != ItemRecord::kAnyOrdinal;
    return !is_outdated;
  }

 private:
  bool has_frames_now(const std::string& name) {
    const auto first_page = history_->find({ItemRecord::Kind::kFrames, name}, other_);
    return first_page && is_used_[*first_page];
  }

  History* history_;
  SeenHolders holders_;
  bool is_sorted_ = false;
  std::vector<bool> is_used_;
  ItemRecord other_;
};

// The rows of a damaged archive's missing members follow those that it still gives.
std::deque<Reuse> merged(std::deque<Reuse> present, std::deque<Reuse> gone, WalkOrder& order) {
  const auto place_of = [&](const Reuse& step) { return order.place_of(step.index); };
  if (!std::ranges::is_sorted(gone, {}, place_of)) std::ranges::stable_sort(gone, {}, place_of);
  std::deque<Reuse> all;
  const auto move_first = [&](std::deque<Reuse>& from) {
    all.push_back(from.front());
    from.pop_front();
  };
  while (!gone.empty()) {
    const WalkOrder::Place place = place_of(gone.front());
    while (!present.empty() &&
           (place.second.empty() ? place_of(present.front()) < place : place_of(present.front()) <= place))
      move_first(present);
    move_first(gone);
  }
  while (!present.empty()) move_first(present);
  return all;
}

}  // namespace

Gone keep_gone_records(std::deque<Reuse>& plan, History& history, Index earlier, SeenHolders holders,
                       const Batch& batch) {
  GoneFinder finder(plan, history, std::move(holders));
  Gone gone;
  std::deque<Reuse> kept;
  ItemRecord record;
  std::string last_name;
  for (Index index = 0; index < earlier; ++index) {
    if (finder.is_used(index)) continue;
    history.read(index, record);
    if (!finder.is_gone(index, record)) continue;
    kept.push_back({index, record.ordinal, record.stamp});
    gone.totals += record.totals;
    if (record.name != last_name && ++gone.files == 1) gone.first_name = record.name;
    last_name = record.name;
  }
  WalkOrder order(history, batch.inputs);
  if (!kept.empty()) plan = merged(std::move(plan), std::move(kept), order);
  return gone;
}

}  // namespace beltscan
