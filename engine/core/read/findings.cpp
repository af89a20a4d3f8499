#include "core/read/findings.h"

#include <algorithm>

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

std::optional<Found> assemble_group(std::span<const Found> group) {
  std::vector<const Match*> matches;
  for (const Found& piece : group) matches.push_back(&piece.match);
  auto match = assemble(matches);
  if (!match) return std::nullopt;
  const Found& first = *std::find_if(group.begin(), group.end(), [](const Found& found) {
    return found.match.piece && found.match.piece->slot == 0;
  });
  const Axes axes = axes_of(first.corners);
  Extent whole;
  float confidence = 1;
  for (const Found& piece : group) {
    const Extent part = extent_in(axes, piece.corners);
    whole = {whole.span.joined(part.span), whole.rise.joined(part.rise)};
    confidence = std::min(confidence, piece.confidence);
  }
  return Found{std::move(*match), axes.box(whole.span, whole.rise), first.module, confidence};
}

// Whether `rival` casts enough doubt on `found` to withhold it.
bool is_overruled(const Found& found, const Found& rival) {
  if (!share_a_centre(found.corners, rival.corners)) return false;
  if (strength_of(found.match) != strength_of(rival.match))
    return strength_of(found.match) < strength_of(rival.match);
  return length_of(found.corners) < 1.2F * length_of(rival.corners);
}

}  // namespace

void Findings::clear() {
  wholes_.clear();
  pieces_.clear();
}

void Findings::add(const Found& found) {
  std::vector<Found>& list = found.match.piece ? pieces_ : wholes_;
  Found merged = found;
  // It may bridge two that were apart.
  std::erase_if(list, [&](const Found& other) {
    if (!is_same_symbol(other, merged)) return false;
    absorb(merged, other);
    return true;
  });
  list.push_back(std::move(merged));
}

bool Findings::covers(Point point, float slack) const {
  return std::any_of(wholes_.begin(), wholes_.end(),
                     [&](const Found& found) { return contains(found.corners, point, slack); });
}

bool Findings::overlaps(const Corners& box) const {
  return std::any_of(wholes_.begin(), wholes_.end(),
                     [&](const Found& found) { return share_a_centre(found.corners, box); });
}

bool Findings::explains(const Corners& box, bool loosely) const {
  return std::any_of(wholes_.begin(), wholes_.end(), [&](const Found& found) {
    if (!share_a_centre(box, found.corners)) return false;
    const float share = length_of(found.corners) / length_of(box);
    return loosely ? share > 0.35F : share > 0.75F && height_of(found.corners) > 0.6F * height_of(box);
  });
}

bool Findings::has(const Match& match, Point point) const {
  const std::vector<Found>& list = match.piece ? pieces_ : wholes_;
  return std::any_of(list.begin(), list.end(), [&](const Found& found) {
    return found.match.says_the_same_as(match) && contains(found.corners, point, found.module);
  });
}

void Findings::assemble_pieces() {
  std::erase_if(pieces_, [&](const Found& piece) { return covers(centre_of(piece.corners), 0); });
  for (auto begin = pieces_.begin(); begin != pieces_.end();) {
    auto end = begin + 1;
    for (auto member = begin; member != end; ++member) {
      end = std::stable_partition(end, pieces_.end(),
                                  [&](const Found& other) { return are_adjacent_pieces(*member, other); });
    }
    if (const auto whole = assemble_group({begin, end})) add(*whole);
    begin = end;
  }
}

std::vector<Found> Findings::symbols() const {
  std::vector<Found> kept;
  for (const Found& found : wholes_) {
    const auto overrules = [&](const Found& rival) { return &rival != &found && is_overruled(found, rival); };
    if (std::none_of(wholes_.begin(), wholes_.end(), overrules)) kept.push_back(found);
  }
  return kept;
}

}  // namespace beltscan
