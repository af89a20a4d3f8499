#include "core/read/fields.h"

#include "core/locate/kernels.h"
#include "core/numbers.h"

namespace beltscan {
namespace {

constexpr int kCellsAlong = 8;
constexpr int kCellsAcross = 3;
constexpr int kLeastDeviation = 10;   // grey levels, in a cell that shows print
constexpr float kCombedShare = 0.3F;  // of a cell's variance that alternates from row to row
constexpr int kFewestCombedCells = 3;

// The mean square of the part of a cell that alternates from one `step` to the next. A fourth difference
// passes little else, and multiplies that part by 16.
float alternating_power(const std::uint8_t* cell, std::ptrdiff_t step, std::ptrdiff_t sideways) {
  constexpr int kSteps = kCellSize - 4;
  int sum = 0;
  for (int along = 0; along < kSteps; ++along) {
    for (int across = 0; across < kCellSize; ++across) {
      const std::uint8_t* first = cell + along * step + across * sideways;
      const int difference =
          first[0] + first[4 * step] - 4 * (first[step] + first[3 * step]) + 6 * first[2 * step];
      sum += difference * difference;
    }
  }
  return static_cast<float>(sum) / (16 * 16 * kSteps * kCellSize);
}

// Whether the rows of a cell alternate. Gives nothing for a bare cell.
std::optional<bool> has_comb(const GreyView& frame, int left, int top) {
  int sum = 0;
  int squares = 0;
  for (int y = top; y < top + kCellSize; ++y) {
    for (int x = left; x < left + kCellSize; ++x) {
      sum += frame.row(y)[x];
      squares += frame.row(y)[x] * frame.row(y)[x];
    }
  }
  constexpr int kPixels = kCellSize * kCellSize;
  const int variance = (squares - sum * sum / kPixels) / kPixels;
  if (variance < kLeastDeviation * kLeastDeviation) return std::nullopt;
  const std::uint8_t* cell = frame.row(top) + left;
  const float excess = alternating_power(cell, frame.stride, 1) - kCombedShare * static_cast<float>(variance);
  // Noise alternates as much from column to column.
  return excess > 0 && excess > alternating_power(cell, 1, frame.stride);
}

// It looks only at pixels that have been made.
bool is_combed(Image& frame, const Corners& box) {
  std::array<std::pair<int, int>, std::size_t{kCellsAlong} * kCellsAcross> visited;
  int printed = 0;
  int combed = 0;
  for (int index = 0; index < count_of(visited); ++index) {
    // The middle row is enough to tell plain print.
    if (index == kCellsAlong && combed == 0 && printed >= kCellsAlong / 2) return false;
    const auto share = [](int step, int steps) {
      return (static_cast<float>(step) + 0.5F) / static_cast<float>(steps);
    };
    const float along = share(index % kCellsAlong, kCellsAlong);
    const Point place = between(between(box[0], box[1], along), between(box[3], box[2], along),
                                share((index / kCellsAlong + 1) % kCellsAcross, kCellsAcross));
    const auto [column, row] =
        visited[index] = {nearest(place.x / kCellSize - 0.5F), nearest(place.y / kCellSize - 0.5F)};
    if (column < 0 || row < 0 || column >= frame.width() / kCellSize || row >= frame.height() / kCellSize ||
        std::count(visited.begin(), visited.begin() + index, visited[index]) > 0 || !frame.has({column, row}))
      continue;
    const std::optional<bool> comb = has_comb(frame.as_it_is(box), column * kCellSize, row * kCellSize);
    printed += comb.has_value() ? 1 : 0;
    combed += comb.value_or(false) ? 1 : 0;
  }
  return combed >= kFewestCombedCells && 3 * combed >= printed;
}

bool is_read(const Candidate& candidate) {
  return candidate.verdict.outcome == Outcome::kRead;
}

bool is_unread(const Candidate& candidate) {
  return candidate.verdict.outcome == Outcome::kUnread;
}

// Between two fields, a symbol moves by less than half of its own length.
float distance_if_near(const Candidate& a, const Candidate& b) {
  const float distance = length(centre_of(a.box) - centre_of(b.box));
  return distance <= std::max(length_of(a.box), length_of(b.box)) / 2
             ? distance
             : std::numeric_limits<float>::infinity();
}

void dismiss(Candidate& candidate) {
  candidate.verdict = {Outcome::kDismissed, &rule::kSameSymbol};
}

// Compares two reads of one symbol. Where the bars are combed, only a sliver of them may have been read.
bool is_better(const Candidate& one, const Candidate& other) {
  const bool has_addon = !one.reading->match.addon.empty();
  return has_addon != !other.reading->match.addon.empty() ? has_addon
                                                          : height_of(one.box) > 2 * height_of(other.box);
}

// Dismisses each read of `other` that `kept` has too. The nearest pairs go first, for twins may stand side by
// side. Of the rest, two in one place are a conflict.
void pair_reads(std::vector<Candidate>& kept, std::vector<Candidate>& other) {
  std::vector<std::tuple<float, std::size_t, std::size_t>> pairs;
  for (std::size_t own = 0; own < kept.size(); ++own) {
    for (std::size_t its = 0; is_read(kept[own]) && its < other.size(); ++its) {
      if (is_read(other[its]) && kept[own].reading->match.says_the_same_as(other[its].reading->match))
        pairs.emplace_back(distance_if_near(kept[own], other[its]), own, its);
    }
  }
  std::ranges::sort(pairs);
  std::vector<bool> is_paired(kept.size());
  for (const auto& [distance, own, its] : pairs) {
    if (std::isinf(distance) || is_paired[own] || !is_read(other[its])) continue;
    is_paired[own] = true;
    if (is_better(other[its], kept[own])) std::swap(kept[own], other[its]);
    dismiss(other[its]);
  }
  for (std::size_t own = 0; own < kept.size(); ++own) {
    for (Candidate& rival : other) {
      if (is_paired[own] || !is_read(kept[own]) || !is_read(rival) ||
          !share_a_centre(kept[own].box, rival.box))
        continue;
      kept[own].verdict = {Outcome::kUnread, &rule::kConflict};
      kept[own].reason = Reason::kDamaged;
      dismiss(rival);
    }
  }
}

// Adds the candidates of another picture of the frame. If both have a symbol, the read is kept, or else the
// one that was seen first.
void add_picture(std::vector<Candidate>& kept, std::vector<Candidate> other) {
  pair_reads(kept, other);
  const auto yield = [](std::vector<Candidate>& weaker, const std::vector<Candidate>& stronger,
                        const auto& stands) {
    for (Candidate& one : weaker) {
      const auto covers = [&](const Candidate& rival) {
        return stands(rival) && contains(rival.box, centre_of(one.box), height_of(rival.box) / 2);
      };
      if (is_unread(one) && std::ranges::any_of(stronger, covers)) dismiss(one);
    }
  };
  yield(kept, other, is_read);
  yield(other, kept, [](const Candidate& one) { return is_read(one) || is_unread(one); });
  kept.insert(kept.end(), other.begin(), other.end());
}

}  // namespace

bool shows_combing(Image& frame, std::span<const Candidate> candidates) {
  return std::ranges::any_of(candidates, [&](const Candidate& one) {
    const auto explains = [&](const Candidate& read) {
      return is_read(read) && share_a_centre(read.box, one.box);
    };
    return !is_read(one) && one.verdict.rule != &rule::kSameSymbol && is_combed(frame, one.box) &&
           std::ranges::none_of(candidates, explains);
  });
}

void draw_field(const GreyView& frame, int parity, GreyBuffer& field) {
  field.resize(frame.width, frame.height);
  for (int y = 0; y < frame.height; ++y) {
    const int reach = y % 2 == parity ? 0 : 1;
    const std::uint8_t* above = frame.row(y >= reach ? y - reach : y + reach);
    const std::uint8_t* below = frame.row(y + reach < frame.height ? y + reach : y - reach);
    average_rows(above, below, frame.width, field.row(y));
  }
}

std::vector<Candidate> join_fields(Image& frame, std::vector<Candidate> whole,
                                   const std::array<std::vector<Candidate>, 2>& fields) {
  std::vector<Candidate> joined = fields[0];
  add_picture(joined, fields[1]);
  // The teeth of a comb pass for fine bars. If the fields show no symbol at all, they were such bars.
  const bool has_symbols =
      std::ranges::any_of(joined, [](const Candidate& one) { return is_read(one) || is_unread(one); });
  for (Candidate& one : whole) {
    if (has_symbols && is_unread(one) && is_combed(frame, one.box))
      one.verdict = {Outcome::kDismissed, &rule::kCombed};
  }
  add_picture(whole, std::move(joined));
  return whole;
}

}  // namespace beltscan
