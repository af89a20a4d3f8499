#include "lab/parcels/number_column.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "beltscan/error.h"
#include "core/text.h"
#include "lab/parcels/number_keys.h"
#include "lab/spreadsheet.h"

namespace beltscan {
namespace {

constexpr std::size_t kMostRowsAboveData = 50;
constexpr std::size_t kRowsSampled = 1000;

// Counts for each column how many different cells of it the results match.
class ColumnVote {
 public:
  explicit ColumnVote(const Sheet& sheet) : votes_(Sheet::kMostColumns) {
    for (std::size_t row = 0; row < sheet.rows(); ++row) {
      for (const std::size_t column : sheet.columns()) {
        for (const std::string& key : keys_of_typed(number_in_cell(sheet.cell(row, column)))) {
          if (!key.empty()) cells_.push_back(hash_of(key) + column);
        }
      }
    }
    std::ranges::sort(cells_);
    cells_.erase(std::unique(cells_.begin(), cells_.end()), cells_.end());
    has_voted_.resize(cells_.size());
  }

  void add(const Symbol& symbol) {
    for (const std::string& key : keys_of(symbol)) {
      const std::uint64_t hash = hash_of(key);
      for (auto at = static_cast<std::size_t>(std::ranges::lower_bound(cells_, hash) - cells_.begin());
           at < cells_.size() && cells_[at] - hash < Sheet::kMostColumns; ++at) {
        if (has_voted_[at]) continue;
        has_voted_[at] = true;
        most_ = std::max(most_, ++votes_[cells_[at] - hash]);
        ++all_;
      }
    }
  }

  // More rows would hardly change the choice.
  [[nodiscard]] bool is_decided() const { return most_ >= 10'000 && all_ - most_ <= most_ / 100; }
  [[nodiscard]] bool has_votes() const { return most_ > 0; }
  [[nodiscard]] std::vector<std::size_t> leaders() const {
    std::vector<std::size_t> columns;
    for (std::size_t column = 0; column < votes_.size(); ++column) {
      if (votes_[column] == most_) columns.push_back(column);
    }
    return columns;
  }

 private:
  // The low bits are left for the column. A chance match of the others is one stray vote.
  static std::uint64_t hash_of(std::string_view key) {
    return std::hash<std::string_view>()(key) / Sheet::kMostColumns * Sheet::kMostColumns;
  }

  std::vector<std::uint64_t> cells_;
  std::vector<bool> has_voted_;
  std::vector<std::int64_t> votes_;
  std::int64_t most_ = 0;
  std::int64_t all_ = 0;
};

// As in "1 (Customer), 2 (Parcel)", from the fullest of the first rows.
std::string list_of(const Sheet& sheet, std::span<const std::size_t> columns) {
  constexpr std::size_t kMostListed = 20;
  constexpr std::size_t kLongestName = 40;
  std::size_t fullest = 0;
  for (std::size_t row = 1; row < std::min(sheet.rows(), kMostRowsAboveData); ++row) {
    if (sheet.filled_cells(row) > sheet.filled_cells(fullest)) fullest = row;
  }
  std::vector<std::string> names;
  for (const std::size_t column : columns.first(std::min(columns.size(), kMostListed)))
    names.push_back(fmt::format("{} ({})", column + 1, sheet.cell(fullest, column).substr(0, kLongestName)));
  return fmt::format("{}", fmt::join(names, ", "));
}

// Rounded numbers match nothing, and so may be why no column does.
std::string hint_at_rounding(const Sheet& sheet) {
  for (std::size_t row = 0; row < sheet.rows(); ++row) {
    for (const std::size_t column : sheet.columns()) {
      if (is_scientific(sheet.cell(row, column)))
        return fmt::format("; row {} has {}, which a spreadsheet has rounded", sheet.row_number(row),
                           sheet.cell(row, column));
    }
  }
  return {};
}

std::size_t column_that_matches_most(const Sheet& sheet, const ResultsFiles& results) {
  const std::string request = "name the column of numbers with --column, by its name or its position";
  if (!results.can_be_read_again()) throw Error("results from a pipe can be read only once, so " + request);
  ColumnVote vote(sheet);
  const auto take = [&](const StoredFrame& frame, const std::string& /*results*/) {
    for (const Symbol& symbol : frame.result.symbols) vote.add(symbol);
  };
  results.read(take, nullptr, [&] { return vote.is_decided(); });
  if (!vote.has_votes())
    throw Error(fmt::format("no column of {} matches anything that was read; {}: {}{}", sheet.name(), request,
                            list_of(sheet, sheet.columns()), hint_at_rounding(sheet)));
  const std::vector<std::size_t> leaders = vote.leaders();
  if (leaders.size() > 1)
    throw Error(fmt::format("several columns of {} match as many reads; {}: {}", sheet.name(), request,
                            list_of(sheet, leaders)));
  return leaders[0];
}

// The first row that surely holds data: its shape recurs, and it looks like a number or most rows have that
// shape. In a list where no two shapes are alike, it is the last that looks like a number.
std::optional<std::size_t> row_of_data(const Sheet& sheet, std::size_t column) {
  const auto key_in = [&](std::size_t row) { return key_of(number_in_cell(sheet.cell(row, column))); };
  const std::size_t sampled = std::min(sheet.rows(), kRowsSampled);
  // Files that were joined repeat their header, so only different texts count.
  std::map<std::string, std::set<std::string>> by_shape;
  for (std::size_t row = 0; row < sampled; ++row) by_shape[shape_of(key_in(row))].insert(key_in(row));
  std::optional<std::size_t> last_number;
  for (std::size_t row = 0; row < std::min(sampled, kMostRowsAboveData); ++row) {
    const std::size_t alike = by_shape[shape_of(key_in(row))].size();
    const bool is_number = looks_like_number(sheet.cell(row, column));
    if (alike > 1 && (is_number || 2 * alike > sampled)) return row;
    if (is_number) last_number = row;
  }
  return last_number;
}

// Whether some of the numbers from this row on could be taken for a column's name.
bool has_numbers_like_names(const Sheet& sheet, std::size_t column, std::size_t first) {
  std::set<std::string_view> above = {""};
  for (std::size_t row = 0; row < std::min(sheet.rows(), kRowsSampled); ++row) {
    const std::string_view cell = sheet.cell(row, column);
    if (row < first) above.insert(cell);
    if (!above.contains(cell) && !looks_like_number(cell)) return true;
  }
  return false;
}

// A name such as SSCC18 has digits too, but fewer than the numbers below it.
bool could_stand_beside(std::string_view cell, std::string_view number) {
  constexpr std::ptrdiff_t kEnoughDigits = 5;
  const auto digits_in = [](std::string_view text) { return std::ranges::count(shape_of(text), '9'); };
  return looks_like_number(cell) && digits_in(cell) >= std::min(digits_in(number), kEnoughDigits);
}

NumberColumn column_at(const Sheet& sheet, std::size_t column) {
  NumberColumn found = {column, row_of_data(sheet, column).value_or(1)};
  const std::string_view sure_number =
      found.first_row < sheet.rows() ? sheet.cell(found.first_row, column) : "";
  const bool may_be_data = has_numbers_like_names(sheet, column, found.first_row);
  for (std::size_t row = found.first_row; row-- > 0;) {
    const std::string_view cell = sheet.cell(row, column);
    if (cell.empty()) continue;
    if (!found.header_row && could_stand_beside(cell, sure_number)) {
      found.first_row = row;
      continue;
    }
    // A title has one cell, and a header names the column of numbers among others.
    if (sheet.columns().size() > 1 && sheet.filled_cells(row) == 1) break;
    // Where the row below could be data, the higher one is the header: a stray row shows, and a lost one does
    // not.
    if (found.header_row &&
        (!may_be_data || sheet.row_number(row) + 1 != sheet.row_number(*found.header_row)))
      break;
    found.header_row = row;
    found.first_row = row + 1;
  }
  return found;
}

std::optional<NumberColumn> column_named(const Sheet& sheet, std::string_view name) {
  const std::string wanted = key_of(name);
  for (std::size_t row = 0; row < std::min(sheet.rows(), kMostRowsAboveData); ++row) {
    std::optional<NumberColumn> found;
    for (const std::size_t column : sheet.columns()) {
      if (key_of(sheet.cell(row, column)) != wanted) continue;
      if (found)
        throw Error(fmt::format("{}: two columns are called {}; give its position", sheet.place(row), name));
      found = {column, row + 1, row};
    }
    if (found) return found;
  }
  return std::nullopt;
}

}  // namespace

std::string number_in_cell(std::string_view cell) {
  return plain_text(cell.starts_with('\'') ? cell.substr(1) : cell);
}

bool looks_like_number(std::string_view cell) {
  // A word is a part between spaces with several letters and no digit, or a run of more letters in any part.
  constexpr std::size_t kLettersOfAWord = 4;
  constexpr std::string_view kLongRun = "AAAAAA";
  const std::string number = number_in_cell(cell);
  const auto is_word = [&](std::string_view part) {
    const std::string shape = shape_of(key_of(part));
    return shape.find('9') == std::string::npos ? shape.size() > kLettersOfAWord
                                                : shape.starts_with(kLongRun) && shape.size() < 10;
  };
  return number.find_first_of("0123456789") != std::string::npos &&
         std::ranges::none_of(split(number, ' '), is_word);
}

NumberColumn find_number_column(const Sheet& sheet, std::string_view name, const ResultsFiles& results) {
  if (sheet.rows() == 0) throw Error(sheet.name() + " is empty");
  const std::vector<std::size_t>& columns = sheet.columns();
  if (name.empty())
    return column_at(sheet, columns.size() == 1 ? columns[0] : column_that_matches_most(sheet, results));
  const auto position = parse_number<std::size_t>(name);
  if (position && std::ranges::count(columns, *position - 1) > 0) return column_at(sheet, *position - 1);
  if (const auto named = column_named(sheet, name)) return *named;
  throw Error(fmt::format("{} has no column {}; it has {}", sheet.name(), name, list_of(sheet, columns)));
}

}  // namespace beltscan
