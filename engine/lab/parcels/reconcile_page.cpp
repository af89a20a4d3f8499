#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "core/carriers/carrier_table.h"
#include "lab/parcels/page_pieces.h"
#include "lab/parcels/parcel_table.h"

namespace beltscan {
namespace {

constexpr std::int64_t kMostListed = 200;
constexpr std::size_t kMostShippers = 50;
constexpr std::size_t kMostOtherColumns = 6;

constexpr std::string_view kParcelStyle = R"(
.list{overflow:auto;max-height:430px} .list td,.list th,.names{text-align:left;padding-right:16px;vertical-align:top}
.list th{position:sticky;top:0;background:#fff} .list tr+tr td{border-top:1px solid #eef1f5}
.list td{white-space:nowrap} .list td:first-child{font-family:ui-monospace,monospace} .row>div{display:grid}
.wide{overflow-x:auto} .alarm .tile{border-left:6px solid #b3261e} p{margin:0}
)";

std::string count_tiles(const Reconciliation& parcels, const Reconciliation::State& state) {
  const auto count_tile = [&](ParcelStatus status, const std::string& words) {
    const bool is_alarm = status != ParcelStatus::kSeen && parcels.count(status) > 0;
    return fmt::format("<div{}>{}</div>", is_alarm ? R"( class="alarm")" : "",
                       tile(grouped(parcels.count(status)), words));
  };
  using enum ParcelStatus;
  return R"(<div class="row" style="--least:170px">)" +
         ("<div>" +
          tile(grouped(static_cast<std::int64_t>(state.manifest.size())),
               "expected: numbers in the manifest") +
          "</div>") +
         count_tile(kSeen, "seen: read, with no repeat") + count_tile(kMissing, "missing: never read") +
         count_tile(kUnexpected, "unexpected: not in the manifest") +
         count_tile(kRepeated, state.clock.has_times()
                                   ? fmt::format("repeated: again after {} s", state.repeat_after)
                                   : "repeated; --pattern gives no times") +
         "</div>\n";
}

// A table that leaves out the columns in which no row has anything.
std::string table_of(const std::vector<std::string>& names,
                     const std::vector<std::vector<std::string>>& rows) {
  std::vector<std::size_t> columns;
  std::string html = R"(<div class="list"><table><tr>)";
  for (std::size_t column = 0; column < names.size(); ++column) {
    if (std::ranges::all_of(rows, [&](const auto& row) { return row[column].empty(); })) continue;
    columns.push_back(column);
    html += "<th>" + shown(names[column]);
  }
  for (const std::vector<std::string>& row : rows) {
    html += "\n<tr>";
    for (const std::size_t column : columns) html += "<td>" + shown(row[column]);
  }
  return html + "</table></div>";
}

std::vector<std::string> shown_cells(const ParcelRow& row, std::size_t other_columns) {
  const ParcelPlace place = row.first.value_or(ParcelPlace());
  std::vector<std::string> cells = {row.number,
                                    row.carrier,
                                    row.shipper,
                                    row.first ? grouped(row.sightings) : "",
                                    place.camera,
                                    time_in_words(place),
                                    place.file + (place.page > 0 ? fmt::format(", page {}", place.page) : ""),
                                    row.detail};
  cells.insert(cells.end(), row.other_cells.begin(),
               row.other_cells.begin() + static_cast<std::ptrdiff_t>(other_columns));
  return cells;
}

std::string list_section(const Reconciliation& parcels, const Reconciliation::State& state,
                         ParcelStatus status, std::string_view heading, std::string note) {
  if (parcels.count(status) == 0) return section(heading, "<p>None.</p>");
  std::vector<std::string> names = {"Number", "Carrier",    "Shipper", "Reads",
                                    "Camera", "First read", "File",    "Detail"};
  const std::size_t others = std::min(state.other_columns.size(), kMostOtherColumns);
  names.insert(names.end(), state.other_columns.begin(),
               state.other_columns.begin() + static_cast<std::ptrdiff_t>(others));
  std::vector<std::vector<std::string>> rows;
  for (std::size_t index = 0; index < parcels.size() && std::ssize(rows) < kMostListed; ++index) {
    if (state.records[index].status == status) rows.push_back(shown_cells(parcels.row(index), others));
  }
  if (parcels.count(status) > kMostListed)
    note = fmt::format("<b>This list is cut: it has the first {} of {}. The CSV has them all.</b> {}",
                       kMostListed, grouped(parcels.count(status)), note);
  return section(heading, table_of(names, rows), note);
}

std::string faults_by_shipper(const Reconciliation::State& state) {
  struct Count {
    std::int64_t read = 0;
    std::int64_t faulty = 0;
  };
  std::map<std::pair<std::string_view, std::string_view>, Count> counts;
  for (const ParcelRecord& record : state.records) {
    if (record.sightings == 0) continue;
    Count& count = counts[{record.carrier ? carrier_table()[*record.carrier].name : "", record.shipper}];
    ++count.read;
    count.faulty += record.has_print_fault ? 1 : 0;
  }
  std::erase_if(counts, [](const auto& entry) { return entry.second.faulty == 0; });
  constexpr std::string_view kHeading = "Print faults by shipper";
  if (counts.empty()) return section(kHeading, "<p>None.</p>");
  std::vector<std::pair<std::pair<std::string_view, std::string_view>, Count>> rows(counts.begin(),
                                                                                    counts.end());
  std::ranges::stable_sort(rows, std::greater(), [](const auto& row) { return row.second.faulty; });
  std::string html =
      R"(<div class="wide"><table class="bad"><tr><th>Shipper<th class="names">Carrier<th>With a fault<th>Parcels read<th>Share<th>)";
  for (const auto& [owner, count] : std::span(rows).first(std::min(rows.size(), kMostShippers))) {
    const double share = static_cast<double>(count.faulty) / static_cast<double>(count.read);
    html += fmt::format(R"(<tr><td>{}<td class="names">{}<td>{}<td>{}<td>{}{})",
                        owner.second.empty() ? "(the number names none)" : shown(owner.second), owner.first,
                        grouped(count.faulty), grouped(count.read), percent(100 * share), bar_cell(share));
  }
  const std::string cut = rows.size() > kMostShippers
                              ? fmt::format("<b>This list is cut: it has the first {} of {}.</b> ",
                                            kMostShippers, grouped(std::ssize(rows)))
                              : "";
  return section(kHeading, html + "</table></div>",
                 cut +
                     "Parcels whose number was read through missing ink. A high share points to a worn print "
                     "head at that shipper.");
}

}  // namespace

std::string Reconciliation::page() const {
  const State& state = *state_;
  const std::string title =
      "Parcels against " + std::filesystem::path(state.manifest.name()).filename().string();
  const std::string unread =
      state.unread_symbols + state.failed_frames == 0
          ? ""
          : fmt::format(
                "The results also have symbols that were seen and not read ({}), and files that could not be "
                "opened ({}). A missing parcel may be among those.",
                grouped(state.unread_symbols), grouped(state.failed_frames));
  // An error puts every count in doubt, so it cannot wait for the end of the page.
  const std::string doubt =
      state.notes.errors.empty()
          ? ""
          : section("Some results could not be read",
                    "<p>Parcels may be missing for that reason alone. See the notes below.</p>");
  using enum ParcelStatus;
  return page_start(title, kParcelStyle) + "<h1>" + shown(title) + "</h1>\n" + count_tiles(*this, state) +
         doubt + list_section(*this, state, kMissing, "Missing", unread) +
         list_section(*this, state, kUnexpected, "Unexpected", "") + faults_by_shipper(state) +
         list_section(*this, state, kRepeated, "Repeated",
                      "The parcel has gone round again, or its label was used twice.") +
         notes_section(state.notes) + "</body></html>\n";
}

}  // namespace beltscan
