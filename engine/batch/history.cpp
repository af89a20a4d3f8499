#include "batch/history.h"

#include <algorithm>

#include "beltscan/error.h"
#include "media/content_hash.h"

namespace beltscan {
namespace {

constexpr const char* kChanged = "the results or their run file were changed during the run";

std::uint64_t key_of(const ItemRecord& record) {
  return content_hash(record.name, std::uint64_t{4} * static_cast<unsigned>(record.page) +
                                       static_cast<unsigned>(record.kind));
}

}  // namespace

History::Entry::Entry(const ItemRecord& record, std::int64_t line, bool staged, std::int64_t rows)
    : key(key_of(record)), line_at(line), rows_at(rows), is_staged(staged ? 1 : 0) {}

void History::add(std::deque<Entry> entries) {
  for (; !entries.empty(); entries.pop_front()) entries_.push_back(entries.front());
}

std::optional<History::Index> History::find(const ItemRecord& like, ItemRecord& found, Index likely) {
  const std::uint64_t key = key_of(like);
  const auto is_like = [&](Index index) {
    if (entries_[index].key != key) return false;
    read(index, found);
    return found.name == like.name && found.page == like.page && found.kind == like.kind;
  };
  if (likely < size() && is_like(likely) && found.stamp == like.stamp) return likely;
  if (by_key_.size() < size()) {
    const auto sorted = std::ssize(by_key_);
    for (auto index = static_cast<Index>(sorted); index < size(); ++index)
      by_key_.emplace_back(entries_[index].key, index);
    std::sort(by_key_.begin() + sorted, by_key_.end());
    std::inplace_merge(by_key_.begin(), by_key_.begin() + sorted, by_key_.end());
  }
  const auto past = std::ranges::upper_bound(by_key_, std::pair(key, size()));
  if (past == by_key_.begin() || !is_like(std::prev(past)->second)) return std::nullopt;
  return std::prev(past)->second;
}

void History::read(Index index, ItemRecord& record) {
  if (!record.parse(lines_.line_at(entries_[index].line_at))) throw Error(kChanged);
}

std::string_view History::rows_of(Index index, const ItemRecord& record) {
  const Entry& entry = entries_[index];
  const std::string_view rows = (entry.is_staged != 0 ? stage_ : results_).at(entry.rows_at, record.bytes);
  if (std::ssize(rows) != record.bytes) throw Error(kChanged);
  return rows;
}

}  // namespace beltscan
