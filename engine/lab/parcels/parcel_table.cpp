// A reconciliation's rows, and their CSV and JSON.

#include "lab/parcels/parcel_table.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <set>

#include "batch/output/escapes.h"
#include "beltscan/files.h"
#include "core/carriers/carrier_table.h"
#include "core/text.h"

namespace beltscan {
namespace {

constexpr int kFormatVersion = 1;
constexpr auto kOwnColumns = std::to_array<std::string_view>(
    {"number", "status", "carrier", "shipper", "sightings", "first_camera", "first_time", "first_file",
     "first_page", "last_camera", "last_time", "last_file", "last_page", "detail"});

// In the order of the columns.
std::vector<std::string> cells_of(ParcelRow row) {
  std::vector<std::string> cells = {std::move(row.number), std::string(name_of(row.status)),
                                    std::move(row.carrier), std::move(row.shipper),
                                    std::to_string(row.sightings)};
  for (const std::optional<ParcelPlace>* end : {&row.first, &row.last}) {
    const ParcelPlace place = end->value_or(ParcelPlace());
    cells.insert(cells.end(), {escape_file_name(place.camera), place.time, escape_file_name(place.file),
                               *end ? std::to_string(place.page) : ""});
  }
  cells.push_back(escape_file_name(row.detail));
  cells.insert(cells.end(), row.other_cells.begin(), row.other_cells.end());
  return cells;
}

std::string csv_line(std::span<const std::string> cells) {
  std::string line;
  for (const std::string& cell : cells) line.append(csv_cell(cell, true)) += ',';
  line.pop_back();
  return line + "\r\n";
}

std::string header_of(const Reconciliation& parcels, Format format) {
  if (format == Format::kJsonLines) return {};
  if (format == Format::kCsv) {
    std::vector<std::string> names(kOwnColumns.begin(), kOwnColumns.end());
    names.insert(names.end(), parcels.other_columns().begin(), parcels.other_columns().end());
    return csv_line(names);
  }
  using enum ParcelStatus;
  std::vector<std::string> counts;
  for (const ParcelStatus status : {kSeen, kRepeated, kMissing, kUnexpected})
    counts.push_back(fmt::format("\"{}\":{}", name_of(status), parcels.count(status)));
  return fmt::format("{{\"format_version\":{},\"counts\":{{{}}},\"numbers\":[\n", kFormatVersion,
                     fmt::join(counts, ","));
}

}  // namespace

std::string_view name_of(ParcelStatus status) {
  constexpr auto kNames = std::to_array<std::string_view>({"seen", "repeated", "missing", "unexpected"});
  return kNames.at(static_cast<std::size_t>(status));
}

std::vector<std::string> distinct_column_names(std::vector<std::string> names) {
  std::set<std::string> taken(kOwnColumns.begin(), kOwnColumns.end());
  for (std::string& name : names) {
    const std::string written = name;
    for (int turn = 1; !taken.insert(lower_case(name)).second; ++turn)
      name = "manifest_" + written + (turn > 1 ? fmt::format("_{}", turn) : "");
  }
  return names;
}

std::size_t Reconciliation::size() const {
  return state_->records.size();
}

std::int64_t Reconciliation::count(ParcelStatus status) const {
  return state_->counts.at(static_cast<std::size_t>(status));
}

const std::vector<std::string>& Reconciliation::other_columns() const {
  return state_->other_columns;
}

const ParcelNotes& Reconciliation::notes() const {
  return state_->notes;
}

ParcelRow Reconciliation::row(std::size_t index) const {
  const ParcelRecord& record = state_->records.at(index);
  ParcelRow row;
  row.number = state_->number(index);
  row.status = record.status;
  if (record.carrier) row.carrier = carrier_table()[*record.carrier].name;
  row.shipper = record.shipper;
  row.sightings = record.sightings;
  if (record.sightings > 0) {
    row.first = state_->place_of(record.first);
    row.last = state_->place_of(record.last);
  }
  if (const auto detail = state_->details.find(index); detail != state_->details.end())
    row.detail = detail->second;
  if (index < state_->manifest.size()) row.other_cells = state_->manifest.other_cells(index);
  row.other_cells.resize(other_columns().size());
  return row;
}

std::string Reconciliation::json(std::size_t index) const {
  const std::vector<std::string> cells = cells_of(row(index));
  nlohmann::ordered_json object;
  for (std::size_t column = 0; column < cells.size(); ++column) {
    const bool is_own = column < kOwnColumns.size();
    const std::string name(is_own ? kOwnColumns.at(column) : other_columns()[column - kOwnColumns.size()]);
    nlohmann::ordered_json& value = object[name];
    if (cells[column].empty()) continue;
    if (is_own && (name == "sightings" || name.ends_with("_page"))) {
      value = parse_number<std::int64_t>(cells[column]).value_or(0);
    } else {
      value = cells[column];
    }
  }
  // ASCII only, so that no control character reaches a terminal.
  return object.dump(-1, ' ', true, nlohmann::ordered_json::error_handler_t::replace);
}

void Reconciliation::write(const std::string& path, Format format) const {
  constexpr std::size_t kPieceBytes = 1 << 20;
  std::size_t next = 0;
  write_pieces(path, [&] {
    std::string piece = next == 0 ? header_of(*this, format) : "";
    for (; next < size() && piece.size() < kPieceBytes; ++next) {
      piece += format == Format::kCsv ? csv_line(cells_of(row(next))) : json(next);
      if (format == Format::kJsonLines) piece += '\n';
      if (format == Format::kJson) piece += next + 1 < size() ? ",\n" : "\n]}\n";
    }
    return piece;
  });
}

}  // namespace beltscan
