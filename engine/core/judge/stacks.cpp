#include "core/judge/stacks.h"

#include "core/judge/risk.h"
#include "core/symbology/row_matcher.h"

namespace beltscan {
namespace {

// Modules between the rows of a stacked symbol: its separator has three.
constexpr float kMaxRowGap = 7;
constexpr float kMinColumn = 15;  // modules that two pieces above each other share: a finder pattern

bool are_adjacent_pieces(const Reading& a, const Reading& b) {
  if (a.match.symbology != b.match.symbology || !within_factor(a.module, b.module, 1.35F)) return false;
  if (std::abs(dot(axis_of(a.corners), axis_of(b.corners))) < 0.9F) return false;
  const Axes axes = axes_of(a.corners);
  const Extent own = extent_in(axes, a.corners);
  const Extent other = extent_in(axes, b.corners);
  const float along = own.span.overlap(other.span);
  const float across = own.bar_extent.overlap(other.bar_extent);
  // In one row, or one above the other. Corner to corner, they are halves of two symbols.
  return (along > -2 * a.module && across > 0) ||
         (along > kMinColumn * a.module && across > -kMaxRowGap * a.module);
}

bool is_first(const Candidate& piece) {
  return piece.reading->match.piece->slot == 0;
}

std::optional<Candidate> assemble_one(std::span<const Candidate> pieces) {
  std::vector<const Match*> matches;
  float confidence = 1;
  float risk = 0;
  for (const Candidate& piece : pieces) {
    matches.push_back(&piece.reading->match);
    confidence = std::min(confidence, piece.reading->confidence);
    risk += piece.reading->risk;
  }
  auto match = assemble(matches);
  if (!match) return std::nullopt;
  risk = std::min(risk * factor_of_data(*match), 1.F);
  const Candidate& first = *std::find_if(pieces.begin(), pieces.end(), is_first);
  const Corners box = outline_of(pieces, first);
  Reading whole = {.match = std::move(*match),
                   .corners = box,
                   .module = first.reading->module,
                   .confidence = confidence,
                   .risk = risk};
  whole.has_print_fault =
      std::ranges::any_of(pieces, [](const Candidate& piece) { return piece.reading->has_print_fault; });
  return Candidate{
      box, first.reached, {Outcome::kRead, &rule::kSafe, risk, first.verdict.limit}, std::move(whole)};
}

}  // namespace

void for_each_stack(std::span<Candidate> pieces, const std::function<void(std::span<Candidate>)>& visit) {
  for (auto begin = pieces.begin(); begin != pieces.end();) {
    auto end = begin + 1;
    for (auto member = begin; member != end; ++member) {
      end = std::stable_partition(end, pieces.end(), [&](const Candidate& other) {
        return are_adjacent_pieces(*member->reading, *other.reading);
      });
    }
    visit({begin, end});
    begin = end;
  }
}

std::vector<Candidate> assemble_stack(std::span<Candidate> stack) {
  const auto first = std::find_if(stack.begin(), stack.end(), is_first);
  if (first == stack.end()) return {};
  // A symbol begins with its first piece, in its top row.
  const Axes axes = axes_of(first->box);
  const auto depth = [&](const Candidate& piece) {
    const Interval bar_extent = extent_in(axes, piece.box).bar_extent;
    return is_first(piece) ? bar_extent.from : bar_extent.middle();
  };
  std::stable_sort(stack.begin(), stack.end(),
                   [&](const Candidate& a, const Candidate& b) { return depth(a) < depth(b); });
  std::vector<Candidate> symbols;
  for (auto begin = std::find_if(stack.begin(), stack.end(), is_first); begin != stack.end();) {
    const auto end = std::find_if(begin + 1, stack.end(), is_first);
    if (auto symbol = assemble_one({begin, end})) symbols.push_back(std::move(*symbol));
    begin = end;
  }
  return symbols;
}

Corners outline_of(std::span<const Candidate> pieces, const Candidate& first) {
  const Axes axes = axes_of(first.box);
  Extent whole;
  for (const Candidate& piece : pieces) {
    const Extent part = extent_in(axes, piece.box);
    whole = {whole.span.joined(part.span), whole.bar_extent.joined(part.bar_extent)};
  }
  return axes.box(whole.span, whole.bar_extent);
}

}  // namespace beltscan
