#include "core/judge/ledger.h"

#include <algorithm>

#include "core/judge/accept.h"
#include "core/symbology/profiles.h"
#include "core/symbology/row_matcher.h"

namespace beltscan {
namespace {

// Modules. A fold or a void is narrower than the space between two labels, which holds a line of text.
constexpr float kMaxFold = 7.5F;
// Modules between the rows of a stacked symbol: its separator has three.
constexpr float kMaxRowGap = 7;

Axes axes_of(const Corners& box) {
  return {centre_of(box), axis_of(box), unit(box[3] - box[0] + box[2] - box[1])};
}

struct Extent {
  Interval span;
  Interval rise;
};

Extent extent_in(const Axes& axes, const Corners& box) {
  const auto [from, to] = std::minmax({axes.position_of(box[0]), axes.position_of(box[1]),
                                       axes.position_of(box[2]), axes.position_of(box[3])});
  const auto [top, bottom] = std::minmax(
      {axes.offset_of(box[0]), axes.offset_of(box[1]), axes.offset_of(box[2]), axes.offset_of(box[3])});
  return {{from, to}, {top, bottom}};
}

bool is_same_symbol(const Found& a, const Found& b) {
  if (!a.match.says_the_same_as(b.match) || dot(axis_of(a.corners), axis_of(b.corners)) < 0.7F) return false;
  const Axes axes = axes_of(a.corners);
  const Extent own = extent_in(axes, a.corners);
  const Extent other = extent_in(axes, b.corners);
  return own.span.overlap(other.span) > 0.6F * own.span.size() &&
         own.rise.overlap(other.rise) > -kMaxFold * a.module;
}

void absorb(Found& kept, const Found& other) {
  const Point down = axes_of(kept.corners).down;
  for (std::size_t corner = 0; corner < 4; ++corner) {
    const float lower_by = dot(other.corners[corner] - kept.corners[corner], down);
    if (corner < 2 ? lower_by < 0 : lower_by > 0) kept.corners[corner] = other.corners[corner];
  }
  kept.confidence = std::max(kept.confidence, other.confidence);
  if (kept.match.addon.empty()) kept.match.addon = other.match.addon;
}

bool are_adjacent_pieces(const Found& a, const Found& b) {
  if (a.match.symbology != b.match.symbology || !within_factor(a.module, b.module, 1.35F)) return false;
  if (std::abs(dot(axis_of(a.corners), axis_of(b.corners))) < 0.9F) return false;
  const Axes axes = axes_of(a.corners);
  const Extent own = extent_in(axes, a.corners);
  const Extent other = extent_in(axes, b.corners);
  return own.span.overlap(other.span) > -2 * a.module &&
         own.rise.overlap(other.rise) > -kMaxRowGap * a.module;
}

std::optional<Candidate> assemble_group(std::span<const Candidate> group) {
  std::vector<const Match*> matches;
  for (const Candidate& piece : group) matches.push_back(&piece.found->match);
  auto match = assemble(matches);
  if (!match) return std::nullopt;
  const Candidate& first = *std::find_if(
      group.begin(), group.end(), [](const Candidate& piece) { return piece.found->match.piece->slot == 0; });
  const Axes axes = axes_of(first.box);
  Extent whole;
  float confidence = 1;
  for (const Candidate& piece : group) {
    const Extent part = extent_in(axes, piece.box);
    whole = {whole.span.joined(part.span), whole.rise.joined(part.rise)};
    confidence = std::min(confidence, piece.found->confidence);
  }
  const Corners box = axes.box(whole.span, whole.rise);
  return Candidate{box, first.reached, first.verdict,
                   Found{std::move(*match), box, first.found->module, confidence}};
}

// Whether `right` begins where `left` ends, or within about their height of it.
bool continues(const Corners& left, const Corners& right) {
  const float height = height_of(left);
  const auto follows = [&](Point end, Point start) {
    return length(start - end) < 1.2F * height && std::abs(cross(axis_of(left), start - end)) < height / 4;
  };
  return follows(left[1], right[0]) && follows(left[2], right[3]);
}

template <typename Test>
bool any(const std::vector<Candidate>& candidates, const Test& test) {
  return std::any_of(candidates.begin(), candidates.end(), test);
}

}  // namespace

void Ledger::clear() {
  for (std::vector<Candidate>* list : {&wholes_, &pieces_, &unread_, &ended_}) list->clear();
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
  Found& merged = *candidate.found;
  std::vector<Candidate>& list = merged.match.piece ? pieces_ : wholes_;
  // It may bridge two that were apart.
  std::erase_if(list, [&](const Candidate& other) {
    if (!is_same_symbol(*other.found, merged)) return false;
    absorb(merged, *other.found);
    supersede(other);
    return true;
  });
  candidate.box = merged.corners;
  list.push_back(std::move(candidate));
}

void Ledger::enter_unread(Candidate candidate) {
  for (Candidate& other : unread_) {
    const Corners old = other.box;
    const Corners box =
        dot(axis_of(old), axis_of(candidate.box)) < 0 ? upside_down(candidate.box) : candidate.box;
    if (share_a_centre(old, box)) {
      if (length_of(box) > 1.2F * length_of(old)) std::swap(other, candidate);
      return supersede(std::move(candidate));
    }
    const auto& [left, right] = continues(old, box) ? std::pair(old, box) : std::pair(box, old);
    if (!continues(left, right)) continue;
    other.box = {left[0], right[1], right[2], left[3]};
    if (other.reason == Reason::kUnknown) other.reason = Reason::kDamaged;
    return supersede(std::move(candidate));
  }
  unread_.push_back(std::move(candidate));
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

bool Ledger::has(const Match& match, Point point) const {
  return any(match.piece ? pieces_ : wholes_, [&](const Candidate& read) {
    return read.found->match.says_the_same_as(match) && contains(read.box, point, read.found->module);
  });
}

void Ledger::assemble_pieces() {
  std::erase_if(pieces_, [&](const Candidate& piece) { return covers(centre_of(piece.box), 0); });
  for (auto begin = pieces_.begin(); begin != pieces_.end();) {
    auto end = begin + 1;
    for (auto member = begin; member != end; ++member) {
      end = std::stable_partition(end, pieces_.end(), [&](const Candidate& other) {
        return are_adjacent_pieces(*member->found, *other.found);
      });
    }
    if (auto whole = assemble_group({begin, end})) enter_read(std::move(*whole));
    begin = end;
  }
}

Verdict Ledger::against_rivals(const Found& found) const {
  for (const Candidate& rival : wholes_) {
    const Verdict verdict = &*rival.found == &found ? Verdict() : judge_conflict(found, *rival.found);
    if (!verdict.passed()) return verdict;
  }
  return {};
}

std::vector<Found> Ledger::symbols() const {
  std::vector<Found> kept;
  for (const Candidate& whole : wholes_) {
    if (against_rivals(*whole.found).passed()) kept.push_back(*whole.found);
  }
  return kept;
}

std::span<const Candidate> Ledger::close(const DecodeOptions& options) {
  for (const Candidate& whole : wholes_) {
    const Verdict verdict =
        against_rivals(*whole.found).unless(rule::kNotEnabled, !is_wanted(whole.found->match, options));
    ended_.push_back(whole);
    if (!verdict.passed()) ended_.back().verdict = verdict;
  }
  for (const Candidate& piece : pieces_) supersede(piece);
  for (const Candidate& unread : unread_) {
    const bool was_read =
        any(wholes_, [&](const Candidate& whole) { return share_a_centre(whole.box, unread.box); });
    was_read ? supersede(unread) : ended_.push_back(unread);
  }
  return ended_;
}

}  // namespace beltscan
