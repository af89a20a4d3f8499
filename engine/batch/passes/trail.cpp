#include "batch/passes/trail.h"

#include <fmt/core.h>

#include <utility>

namespace beltscan {
namespace {

constexpr std::size_t kMostViews = 24;
constexpr std::size_t kMostTexts = 8;
constexpr float kAnyRead = 1e6F;  // is worth more than any unread sighting, which counts by its length
// A symbol is cut off on its way in and out, whatever else ails it.
constexpr float kCutOffWeight = 0.01F;
constexpr float kSamePlace = 3;  // pixels
constexpr int kViewsForEachSighting = 4;

}  // namespace

void Trail::note_sighting(const Instant& now) {
  moves_unseen_ = 0;
  if (std::exchange(last_seen_, now.index) == now.index) return;
  pass_.last = {now.frame->file, now.frame->page, now.frame->time};
  if (pass_.frames_seen++ > 0) return;
  pass_.first = pass_.last;
  first_seen_ = now.index;
}

void Trail::take_as_best(const Instant& now, float worth) {
  const FrameResult& frame = *now.frame;
  best_ = {frame.file, frame.page, Status::kNoRead, frame.width, frame.height,
           {},         {},         frame.detail,    frame.time};
  best_travel_ = now.travel;
  best_worth_ = worth;
}

void Trail::note_text(const Symbol& symbol) {
  if (!reads_as(symbol) && texts_.size() < kMostTexts) texts_.emplace_back(symbol.symbology, symbol.raw);
}

bool Trail::reads_as(const Symbol& symbol) const {
  return std::ranges::any_of(
      texts_, [&](const auto& text) { return text.first == symbol.symbology && text.second == symbol.raw; });
}

void Trail::add(const Symbol& symbol, const Instant& now) {
  if (length(moved_since_read_) > 3 * kSamePlace) is_fixed_ = stands_at(symbol.corners);
  last_place_ = centre_of(symbol.corners);
  if (last_read_ >= 0 && moves_since_read_ > 0 && !is_fixed_)
    drift_ = drift_ + (centre_of(symbol.corners) - centre_of(outline_)) *
                          (0.5F / static_cast<float>(moves_since_read_));
  note_sighting(now);
  note_text(symbol);
  ++pass_.frames_read;
  last_read_ = now.index;
  moves_since_read_ = 0;
  moved_since_read_ = {};
  outline_ = symbol.corners;
  views_ = {};
  const float worth = kAnyRead * (1 + symbol.confidence + (symbol.addon.empty() ? 0.F : 1.F));
  if (worth <= best_worth_) return;
  take_as_best(now, worth);
  best_.symbols = {symbol};
}

// It keeps the direction of the longer, and between the two their height.
void Trail::widen_to(const Corners& outline) {
  const bool is_longer = length_of(outline) > length_of(outline_);
  const Axes axes = axes_of(is_longer ? outline : outline_);
  const Extent known = extent_in(axes, outline_);
  const Extent seen = extent_in(axes, outline);
  const float share = length_of(outline) / (length_of(outline) + length_of(outline_) + 1);
  outline_ = axes.box(known.span.joined(seen.span), {std::lerp(known.rise.from, seen.rise.from, share),
                                                     std::lerp(known.rise.to, seen.rise.to, share)});
}

void Trail::add(const Unread& unread, std::shared_ptr<const Crop> crop, const Instant& now) {
  const bool is_first = pass_.frames_seen == 0;
  note_sighting(now);
  if (symbol() != nullptr) return;
  if (is_first) outline_ = unread.corners;
  widen_to(unread.corners);
  const float length = length_of(unread.corners);
  reasons_.at(static_cast<std::size_t>(unread.reason)) +=
      length * (unread.reason == Reason::kCutOff ? kCutOffWeight : 1);
  if (crop) views_.push_back({std::move(crop), now.travel, now.index});
  thin_views();
  if (length <= best_worth_) return;
  take_as_best(now, length);
  best_.unread = {unread};
}

// The view goes whose neighbours are nearest to each other, and so show most of what it does.
void Trail::thin_views() {
  while (views_.size() > kMostViews) {
    std::size_t needless = 1;
    const auto gap_without = [&](std::size_t index) {
      return length(views_[index + 1].travel.since(views_[index - 1].travel)) +
             0.1F * length_of(views_[index].crop->outline);
    };
    for (std::size_t index = 2; index + 1 < views_.size(); ++index) {
      if (gap_without(index) < gap_without(needless)) needless = index;
    }
    views_.erase(views_.begin() + static_cast<std::ptrdiff_t>(needless));
  }
}

void Trail::absorb(Trail other) {
  if (symbol() == nullptr && other.symbol() == nullptr) widen_to(other.outline_);
  if (other.last_read_ > last_read_)
    std::tie(outline_, last_read_) = std::pair(other.outline_, other.last_read_);
  if (other.first_seen_ < first_seen_)
    std::tie(first_seen_, pass_.first) = std::pair(other.first_seen_, other.pass_.first);
  if (other.last_seen_ > last_seen_)
    std::tie(last_seen_, pass_.last) = std::pair(other.last_seen_, other.pass_.last);
  // Frames that showed both count once.
  pass_.frames_seen = static_cast<int>(
      std::min<std::int64_t>(pass_.frames_seen + other.pass_.frames_seen, last_seen_ - first_seen_ + 1));
  pass_.frames_read += other.pass_.frames_read;
  frames_in_view = std::max(frames_in_view, other.frames_in_view);
  for (auto& text : other.texts_) {
    if (std::ranges::count(texts_, text) == 0) texts_.push_back(std::move(text));
  }
  for (std::size_t reason = 0; reason < reasons_.size(); ++reason) reasons_[reason] += other.reasons_[reason];
  if (other.best_worth_ > best_worth_)
    std::tie(best_, best_travel_, best_worth_) =
        std::tuple(std::move(other.best_), other.best_travel_, other.best_worth_);
  views_.insert(views_.end(), other.views_.begin(), other.views_.end());
  std::ranges::stable_sort(views_, {}, &Kept::index);
  if (symbol() != nullptr) views_ = {};
  thin_views();
}

void Trail::move(Point step) {
  if (!is_fixed_) outline_ = moved(outline_, step + drift_);
  moved_since_read_ = moved_since_read_ + step;
  ++moves_since_read_;
  ++moves_unseen_;
}

bool Trail::stands_at(const Corners& outline) const {
  return last_read_ >= 0 && length(centre_of(outline) - last_place_) < kSamePlace;
}

EndedPass Trail::end() && {
  EndedPass ended{std::move(best_)};
  FrameResult& row = ended.row;
  row.pass = std::move(pass_);
  if (texts_.size() > 1) {
    row.unread = {{row.symbols.front().corners, Reason::kUnknown}};
    row.symbols.clear();
    row.detail = fmt::format("its frames disagree: they give {} texts", texts_.size());
  } else if (!row.symbols.empty()) {
    row.status = Status::kOk;
  } else {
    row.unread.front().reason = static_cast<Reason>(std::ranges::max_element(reasons_) - reasons_.begin());
    ended.is_fleeting = frames_in_view > kViewsForEachSighting * row.pass->frames_seen;
    for (Kept& kept : views_) ended.views.push_back({std::move(kept.crop), kept.travel.since(best_travel_)});
  }
  return ended;
}

}  // namespace beltscan
