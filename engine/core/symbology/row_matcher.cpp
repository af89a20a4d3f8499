#include "core/symbology/row_matcher.h"

#include <algorithm>

#include "core/symbology/matchers.h"
#include "core/symbology/profiles.h"

namespace beltscan {
namespace {

using enum Symbology;

struct Entry {
  Symbology symbology;
  Matcher* matcher;  // null where the symbol does not begin at a quiet zone
  Strength strength;
  bool may_be_a_part;
};

// Matchers are tried in this order, so the better checked of two readings wins.
constexpr std::array<Entry, kSymbologyCount> kEntries = {{
    {kCode128, match_code128, Strength::kStrong, false},
    {kGs1128, match_code128, Strength::kStrong, false},
    {kCode93, match_code93, Strength::kStrong, false},
    {kTelepen, match_telepen, Strength::kStrong, false},
    {kPlessey, match_plessey, Strength::kStrong, false},
    {kDataBarLimited, match_databar_limited, Strength::kStrong, false},
    {kDataBar, nullptr, Strength::kStrong, false},
    {kDataBarExpanded, nullptr, Strength::kStrong, false},
    {kEan13, match_ean, Strength::kFair, false},
    {kUpcA, match_ean, Strength::kFair, false},
    {kEan8, match_ean, Strength::kFair, false},
    {kUpcE, match_ean, Strength::kWeak, true},
    {kCode39, match_code39, Strength::kFair, true},
    {kPostnet, nullptr, Strength::kFair, false},
    {kPlanet, nullptr, Strength::kFair, false},
    {kCodabar, match_codabar, Strength::kWeak, true},
    {kCode11, match_code11, Strength::kWeak, false},
    {kItf, match_itf, Strength::kWeak, true},
    {kIndustrial2of5, match_industrial2of5, Strength::kWeak, true},
    {kIata2of5, match_iata2of5, Strength::kWeak, true},
    {kMatrix2of5, match_matrix2of5, Strength::kWeak, true},
    {kMsi, match_msi, Strength::kWeak, true},
}};

const Entry& entry_of(Symbology symbology) {
  return *std::find_if(kEntries.begin(), kEntries.end(),
                       [&](const Entry& entry) { return entry.symbology == symbology; });
}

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
             (adjoins_any(other) || other.margin > piece.margin);
    });
  });
}

}  // namespace

Strength strength_of(const Match& match) {
  return match.piece ? Strength::kFair : entry_of(match.symbology).strength;
}

float needed_margin(const Match& match) {
  const Strength strength = match.symbology == kCode39 ? Strength::kWeak : entry_of(match.symbology).strength;
  return std::array{0.4F, 0.27F, 0.1F}.at(static_cast<std::size_t>(strength));
}

bool may_be_a_part(const Match& match) {
  // Only number system 1 has the sets of an EAN-13's left half.
  if (match.symbology == kUpcE) return match.data[0] == '1' && match.addon.empty();
  return entry_of(match.symbology).may_be_a_part;
}

std::optional<Match> assemble(std::span<const Match* const> pieces) {
  std::vector<Piece> distinct;
  Match whole = *pieces.front();
  whole.piece.reset();
  whole.modules = 0;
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
    whole.margin = std::min(whole.margin, part->margin);
  }
  auto data = whole.symbology == kDataBar ? assemble_databar(distinct) : assemble_expanded(distinct);
  if (!data) return std::nullopt;
  whole.data = std::move(*data);
  return whole;
}

RowMatcher::RowMatcher(const DecodeOptions& options) : options_(options) {
  for (const Entry& entry : kEntries) {
    if (entry.matcher == nullptr || !is_sought(entry.symbology, options)) continue;
    if (matchers_.empty() || matchers_.back() != entry.matcher) matchers_.push_back(entry.matcher);
  }
  if (is_sought(kDataBar, options)) piece_finders_.push_back(find_databar_pieces);
  if (is_sought(kDataBarExpanded, options)) piece_finders_.push_back(find_expanded_pieces);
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
      if (!match || !is_wanted(*match, options_)) continue;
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

void RowMatcher::match_pieces(const Runs& runs, PieceFinder* find) {
  pieces_.clear();
  find(runs, pieces_);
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
  for (PieceFinder* find : piece_finders_) match_pieces(runs, find);
  return matches_;
}

}  // namespace beltscan
