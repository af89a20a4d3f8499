#include "core/symbology/row_matcher.h"

#include <algorithm>
#include <limits>

#include "core/symbology/profiles.h"

namespace beltscan {
namespace {

constexpr int kFewestElements = 15;
// A quiet zone is at least this share of the six elements after it: 2.3 modules before Code 128.
constexpr float kQuietShare = 0.21F;

// A character may hold a finder pattern by chance. The piece around it overlaps true ones, and adjoins none.
void drop_chance_pieces(std::vector<Match>& pieces) {
  if (pieces.size() < 2) return;
  const std::vector<Match> all = pieces;
  const auto adjoins_any = [&](const Match& piece) {
    return std::any_of(all.begin(), all.end(), [&](const Match& other) {
      return other.reversed == piece.reversed &&
             (other.first == piece.last + 1 || piece.first == other.last + 1);
    });
  };
  std::erase_if(pieces, [&](const Match& piece) {
    return !adjoins_any(piece) && std::any_of(all.begin(), all.end(), [&](const Match& other) {
      return other.first <= piece.last && piece.first <= other.last &&
             (adjoins_any(other) || other.clarity.least > piece.clarity.least);
    });
  });
}

}  // namespace

std::optional<Match> assemble(std::span<const Match* const> pieces) {
  std::vector<Piece> distinct;
  Match whole = *pieces.front();
  whole.piece.reset();
  whole.modules = 0;
  whole.clarity = {};
  for (const Match* part : pieces) {
    if (!part->piece) return std::nullopt;
    const Piece& piece = *part->piece;
    const auto rival = std::find_if(distinct.begin(), distinct.end(),
                                    [&](const Piece& other) { return other.slot == piece.slot; });
    if (rival == distinct.end()) {
      distinct.push_back(piece);
      whole.modules += part->modules;
    } else if (rival->values[1] == Piece::kAbsent && rival->values[0] == piece.values[0]) {
      *rival = piece;
    } else if (*rival != piece && piece.values != std::array{rival->values[0], Piece::kAbsent}) {
      return std::nullopt;
    }
    if (piece.slot == 0) whole.reversed = part->reversed;
    whole.first = std::min(whole.first, part->first);
    whole.last = std::max(whole.last, part->last);
    whole.clarity.add(part->clarity);
  }
  auto data = traits_of(whole.symbology).assemble(distinct);
  if (!data) return std::nullopt;
  whole.data = std::move(*data);
  return whole;
}

RowMatcher::RowMatcher(const DecodeOptions& options, bool lenient) : options_(options), lenient_(lenient) {
  if (lenient) {
    for (SymbologyOptions& own : options_.by_symbology)
      own = {true, own.check, {{1, std::numeric_limits<int>::max()}}};
  }
  for (const Traits* traits : registry()) {
    checks_.at(static_cast<std::size_t>(traits->info.id)) = check_of(traits->info.id, options);
    if (!is_sought(traits->info.id, options_)) continue;
    if (traits->find_pieces != nullptr) pieced_.push_back(traits);
    if (traits->match != nullptr && (matchers_.empty() || matchers_.back() != traits->match))
      matchers_.push_back(traits->match);
  }
}

bool RowMatcher::is_taken(int first, int last) const {
  return std::any_of(matches_.begin(), matches_.end(), [&](const Match& match) {
    return !match.piece && match.first <= last && first <= match.last;
  });
}

void RowMatcher::match_after_quiet_zones(const Runs& runs, bool reversed) {
  const auto forward = [&](int index) { return reversed ? runs.size() - 1 - index : index; };
  for (int first = 1; runs.has(first, kFewestElements); first += 2) {
    if (!runs.is_quiet_or_edge(first - 1, kQuietShare * runs.sum(first, 6))) continue;
    if (is_taken(forward(first), forward(first))) continue;
    for (Matcher* matcher : matchers_) {
      auto match = matcher(runs, first, options_);
      if (!match || (!match->check_holds && !lenient_) || !is_wanted(*match, options_)) continue;
      const int last = match->last;
      match->first = std::min(forward(first), forward(last));
      match->last = std::max(forward(first), forward(last));
      match->reversed = match->reversed != reversed;
      matches_.push_back(std::move(*match));
      first = last;
      break;
    }
  }
}

void RowMatcher::match_pieces(const Runs& runs, const Traits& traits) {
  pieces_.clear();
  traits.find_pieces(runs, pieces_);
  std::erase_if(pieces_, [&](const Match& piece) { return is_taken(piece.first, piece.last); });
  drop_chance_pieces(pieces_);
  std::vector<const Match*> chain;
  for (std::size_t index = 0; index < pieces_.size(); ++index) {
    chain.push_back(&pieces_[index]);
    if (index + 1 < pieces_.size() && pieces_[index + 1].first == pieces_[index].last + 1) continue;
    if (auto whole = assemble(chain)) {
      if (is_wanted(*whole, options_)) matches_.push_back(std::move(*whole));
    } else {
      for (const Match* piece : chain) matches_.push_back(*piece);
    }
    chain.clear();
  }
}

std::span<const Match> RowMatcher::match(const Runs& runs) {
  matches_.clear();
  if (runs.size() <= kFewestElements) return matches_;
  match_after_quiet_zones(runs, false);
  reversed_.assign(runs.widths.rbegin(), runs.widths.rend());
  match_after_quiet_zones({reversed_, runs.ends_at_frame_edge, runs.starts_at_frame_edge}, true);
  for (const Traits* traits : pieced_) match_pieces(runs, *traits);
  for (Match& match : matches_) match.check = checks_[static_cast<std::size_t>(match.symbology)];
  return matches_;
}

}  // namespace beltscan
