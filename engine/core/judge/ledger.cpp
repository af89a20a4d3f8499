#include "core/judge/ledger.h"

#include <algorithm>
#include <utility>

#include "core/judge/diagnosis.h"
#include "core/judge/gates.h"
#include "core/judge/neighbours.h"
#include "core/judge/stacks.h"
#include "core/symbology/profiles.h"

namespace beltscan {
namespace {

// Modules. A fold or a void is narrower than the space between two labels, which holds a line of text.
constexpr float kMaxFold = 7.5F;
// Two sightings are of one symbol if the cosine between their axes, and the shares by which they overlap,
// reach these.
constexpr float kParallel = 0.7F;
constexpr float kSameSpan = 0.6F;
constexpr float kSharedHeight = 0.25F;

bool is_same_symbol(const Reading& a, const Reading& b) {
  if (!a.match.says_the_same_as(b.match) || dot(axis_of(a.corners), axis_of(b.corners)) < kParallel)
    return false;
  const Axes axes = axes_of(a.corners);
  const Extent own = extent_in(axes, a.corners);
  const Extent other = extent_in(axes, b.corners);
  return own.span.overlap(other.span) > kSameSpan * own.span.size() &&
         own.bar_extent.overlap(other.bar_extent) > -kMaxFold * a.module;
}

void absorb(Reading& kept, const Reading& other) {
  const Point down = axes_of(kept.corners).down;
  for (std::size_t corner = 0; corner < 4; ++corner) {
    const float lower_by = dot(other.corners[corner] - kept.corners[corner], down);
    if (corner < 2 ? lower_by < 0 : lower_by > 0) kept.corners[corner] = other.corners[corner];
  }
  kept.confidence = std::max(kept.confidence, other.confidence);
  kept.risk = std::min(kept.risk, other.risk);
  kept.has_print_fault = kept.has_print_fault && other.has_print_fault;
  kept.is_repaired = kept.is_repaired && other.is_repaired;
  if (kept.match.addon.empty()) kept.match.addon = other.match.addon;
}

// The widest gap between the two halves of a symbol, as a multiple of its height.
constexpr float kWidestBlank = 1.3F;
constexpr float kWidestGlare = 3;

bool share_their_bars(const Corners& a, const Corners& b) {
  const Extent own = extent_in(axes_of(a), a);
  const Extent other = extent_in(axes_of(a), b);
  return dot(axis_of(a), axis_of(b)) > kParallel &&
         own.span.overlap(other.span) > kSameSpan * std::min(own.span.size(), other.span.size()) &&
         own.bar_extent.overlap(other.bar_extent) >
             kSharedHeight * std::min(own.bar_extent.size(), other.bar_extent.size());
}

// Whether `box` lies where the add-on of a read would.
bool is_addon(const Corners& box, const Reading& read) {
  constexpr float kReach = 68;  // modules after its end
  const Extent own = extent_in(axes_of(read.corners), read.corners);
  const Extent other = extent_in(axes_of(read.corners), box);
  return traits_of(read.match.symbology).takes_addon() && own.bar_extent.overlap(other.bar_extent) > 0 &&
         other.span.middle() > own.span.to && other.span.to < own.span.to + kReach * read.module;
}

// Whether an unread candidate with this reason may be half of a symbol. The other reasons describe a whole
// one.
bool may_be_half(Reason reason) {
  return reason == Reason::kDamaged || reason == Reason::kPrintFault || reason == Reason::kUnknown;
}

// Whether `right` begins where `left` ends, or within `heights` of it.
bool continues(const Corners& left, const Corners& right, float heights) {
  const float height = height_of(left);
  const auto follows = [&](Point end, Point start) {
    return length(start - end) < heights * height && std::abs(cross(axis_of(left), start - end)) < height / 4;
  };
  return follows(left[1], right[0]) && follows(left[2], right[3]);
}

// Whether coarse stripes lie around a fine symbol, as the edges of parcels and of reflections do around a
// label.
bool stands_around(const Candidate& coarse, const Candidate& fine) {
  constexpr float kOtherScale = 2.5F;
  return fine.pitch > 0 && coarse.pitch > kOtherScale * fine.pitch &&
         height_of(coarse.box) > kOtherScale * height_of(fine.box) &&
         contains(coarse.box, centre_of(fine.box));
}

// If the two are one symbol, makes `kept` stand for both.
bool join_unread(Candidate& kept, Candidate& other) {
  if (stands_around(kept, other)) std::swap(kept, other);
  if (stands_around(other, kept)) return true;
  const Corners old = kept.box;
  const Corners box = dot(axis_of(old), axis_of(other.box)) < 0 ? upside_down(other.box) : other.box;
  if (share_a_centre(old, box) || share_their_bars(old, box)) {
    if (length_of(box) > 1.2F * length_of(old)) std::swap(kept, other);
    // Either may have been joined with what the other does not reach.
    const Axes axes = axes_of(kept.box);
    const Extent own = extent_in(axes, kept.box);
    const Interval span = own.span.joined(extent_in(axes, other.box).span);
    if (dot(axis_of(old), axis_of(box)) > kParallel && span.size() > 1.2F * own.span.size())
      kept.box = axes.box(span, own.bar_extent);
    return true;
  }
  // What glare leaves at one end is too little for a diagnosis of its own.
  const bool glares = kept.reason == Reason::kGlare || other.reason == Reason::kGlare;
  if (!glares && !(may_be_half(kept.reason) && may_be_half(other.reason))) return false;
  const float blank = glares ? kWidestGlare : kWidestBlank;
  const auto& [left, right] = continues(old, box, blank) ? std::pair(old, box) : std::pair(box, old);
  if (!continues(left, right, blank)) return false;
  kept.box = {left[0], right[1], right[2], left[3]};
  kept.reason = glares ? Reason::kGlare : Reason::kDamaged;
  return true;
}

template <typename Test>
bool any(const std::vector<Candidate>& candidates, const Test& test) {
  return std::any_of(candidates.begin(), candidates.end(), test);
}

}  // namespace

void Ledger::clear() {
  for (std::vector<Candidate>* list : {&wholes_, &pieces_, &unread_, &ended_}) list->clear();
  judge_.clear();
}

void Ledger::enter(Candidate candidate) {
  if (candidate.verdict.outcome == Outcome::kRead) return enter_read(std::move(candidate));
  if (candidate.verdict.outcome == Outcome::kUnread) return enter_unread(std::move(candidate));
  ended_.push_back(std::move(candidate));
}

void Ledger::supersede(Candidate candidate) {
  candidate.verdict = {Outcome::kDismissed, &rule::kSameSymbol};
  ended_.push_back(std::move(candidate));
}

void Ledger::enter_read(Candidate candidate) {
  Reading& merged = *candidate.reading;
  std::vector<Candidate>& list = merged.match.piece ? pieces_ : wholes_;
  // It may bridge two that were apart.
  std::erase_if(list, [&](const Candidate& other) {
    if (!is_same_symbol(*other.reading, merged)) return false;
    absorb(merged, *other.reading);
    supersede(other);
    return true;
  });
  candidate.box = merged.corners;
  list.push_back(std::move(candidate));
}

void Ledger::enter_unread(Candidate candidate) {
  // A candidate that has grown may now reach those that were passed, so the search starts again.
  for (auto other = unread_.begin(); other != unread_.end();) {
    if (!join_unread(*other, candidate)) {
      ++other;
      continue;
    }
    supersede(std::exchange(candidate, std::move(*other)));
    unread_.erase(other);
    other = unread_.begin();
  }
  unread_.push_back(std::move(candidate));
}

void Ledger::join_where(const std::function<bool(const Reading& upper, const Reading& lower)>& are_one) {
  for (std::size_t upper = 0; upper < wholes_.size(); ++upper) {
    for (std::size_t lower = 0; lower < wholes_.size();) {
      Candidate& kept = wholes_[upper];
      if (lower == upper || !are_one(*kept.reading, *wholes_[lower].reading)) {
        ++lower;
        continue;
      }
      absorb(*kept.reading, *wholes_[lower].reading);
      kept.box = kept.reading->corners;
      supersede(wholes_[lower]);
      wholes_.erase(wholes_.begin() + static_cast<std::ptrdiff_t>(lower));
      upper -= lower < upper ? 1 : 0;
      lower = 0;
    }
  }
}

bool Ledger::covers(Point point, float slack) const {
  return any(wholes_, [&](const Candidate& whole) { return contains(whole.box, point, slack); });
}

bool Ledger::explains(const Corners& box, bool loosely) const {
  return any(wholes_, [&](const Candidate& whole) {
    if (!share_a_centre(box, whole.box)) return false;
    const float share = length_of(whole.box) / length_of(box);
    return loosely ? share > 0.35F : share > 0.75F && height_of(whole.box) > 0.6F * height_of(box);
  });
}

bool Ledger::has_finer_within(const Corners& box, float pitch) const {
  constexpr float kMostModulesAPitch = 5;  // also where blur has taken the narrow bars
  return any(wholes_, [&](const Candidate& whole) {
    return kMostModulesAPitch * whole.reading->module < pitch && contains(box, centre_of(whole.box), 0);
  });
}

bool Ledger::has(const Match& match, Point point) const {
  return any(match.piece ? pieces_ : wholes_, [&](const Candidate& read) {
    return read.reading->match.says_the_same_as(match) && contains(read.box, point, read.reading->module);
  });
}

void Ledger::enter_waiting_reads() {
  for (const Reading& reading : judge_.allowed_in_the_end()) {
    if (any(wholes_, [&](const Candidate& whole) { return share_a_centre(whole.box, reading.corners); }))
      continue;
    enter_read({.box = reading.corners,
                .reached = reading.stage(),
                .verdict = {Outcome::kRead, &rule::kSafe, reading.risk, judge_.max_risk()},
                .reading = reading,
                .readings = {reading}});
  }
}

void Ledger::assemble_pieces() {
  std::erase_if(pieces_, [&](const Candidate& piece) { return covers(centre_of(piece.box), 0); });
  for_each_stack(pieces_, [&](std::span<Candidate> stack) {
    for (Candidate& whole : assemble_stack(stack)) {
      if (whole.reading->risk <= judge_.max_risk()) enter_read(std::move(whole));
    }
  });
  std::erase_if(pieces_, [&](const Candidate& piece) { return covers(centre_of(piece.box), 0); });
}

Verdict Ledger::against_rivals(const Candidate& whole) const {
  for (const Candidate& rival : wholes_) {
    const Verdict verdict = &rival == &whole ? Verdict() : judge_conflict(*whole.reading, *rival.reading);
    if (!verdict.passed()) return verdict;
  }
  return {};
}

// A refused reading that is most likely right, or rows of a stacked symbol, are a symbol whatever else was
// made of them.
void Ledger::enter_leftovers() {
  std::vector<Candidate> leftovers;
  for (const Candidate& refused : ended_) {
    if (refused.verdict.rule == &rule::kRisky && shows_a_symbol(*refused.reading))
      leftovers.push_back(refused);
  }
  for_each_stack(pieces_, [&](std::span<const Candidate> stack) {
    if (stack.size() > 1)
      leftovers.push_back({outline_of(stack, stack.front()), Stage::kConfirm, {{}, &rule::kPiecesMissing}});
  });
  for (Candidate& leftover : leftovers) {
    const auto meets = [&](const Candidate& other) { return share_a_centre(other.box, leftover.box); };
    if (any(unread_, meets) || any(wholes_, meets)) continue;
    unread_.push_back({leftover.box, leftover.reached, leftover.verdict.as(Outcome::kUnread),
                       leftover.reading, Reason::kDamaged});
  }
}

// One row that shows itself to be a Codablock's speaks for the others.
void Ledger::dismiss_rows() {
  std::vector<Candidate> rows;
  std::ranges::copy_if(ended_, std::back_inserter(rows),
                       [](const Candidate& one) { return one.verdict.rule == &rule::kCodablock; });
  for (const Candidate& row : rows) {
    const auto is_of_it = [&](const Candidate& other) {
      const bool is_other_symbol =
          other.verdict.outcome == Outcome::kRead && !other.reading->match.may_be_a_row;
      if (is_other_symbol || !(share_their_bars(row.box, other.box) || share_a_centre(row.box, other.box)))
        return false;
      ended_.push_back({other.box, other.reached, row.verdict, other.reading});
      return true;
    };
    std::erase_if(wholes_, is_of_it);
    std::erase_if(unread_, is_of_it);
  }
}

std::span<const Candidate> Ledger::close(const DecodeOptions& options) {
  enter_leftovers();
  dismiss_rows();
  for (const Candidate& piece : pieces_)
    ended_.push_back({piece.box, piece.reached, {Outcome::kDismissed, &rule::kPiecesMissing}});
  std::vector<Candidate> settled;
  for (const Candidate& whole : wholes_) {
    const Verdict conflict = against_rivals(whole);
    if (conflict.passed()) {
      settled.push_back(whole);
    } else {
      enter_unread(
          {whole.box, whole.reached, conflict.as(Outcome::kUnread), whole.reading, Reason::kDamaged});
    }
  }
  for (Candidate& unread : unread_) {
    if (any(settled, [&](const Candidate& whole) {
          return share_a_centre(whole.box, unread.box) || is_addon(unread.box, *whole.reading);
        }))
      unread.verdict = {Outcome::kDismissed,
                        unread.verdict.rule == &rule::kConflict ? &rule::kConflict : &rule::kSameSymbol};
    ended_.push_back(unread);
  }
  for (Candidate& whole : settled) {
    if (!is_wanted(whole.reading->match, options)) {
      whole.verdict = {Outcome::kUnread, &rule::kNotEnabled};
      whole.reason = Reason::kNotEnabled;
    }
    ended_.push_back(std::move(whole));
  }
  weigh_neighbours(ended_, judge_.max_risk());
  return ended_;
}

}  // namespace beltscan
