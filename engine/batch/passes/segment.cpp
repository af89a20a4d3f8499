#include "batch/passes/segment.h"

#include "batch/passes/segment_json.h"

namespace beltscan {

Rows Rows::of(FrameResult row, const std::optional<Formatter>& formatter) {
  Rows rows = {formatter ? formatter->frame(row) : "", {}};
  rows.totals.add(row);
  rows.totals.frames = rows.totals.damaged = 0;
  rows.unshown.push_back(std::move(row));
  return rows;
}

void Rows::append(Rows other, const std::optional<Formatter>& formatter) {
  if (!text.empty() && !other.text.empty()) text += formatter->separator();
  text += other.text;
  totals += other.totals;
  std::ranges::move(other.unshown, std::back_inserter(unshown));
}

std::optional<FrameResult> row_of(const PassPart& pass) {
  return pass.track.is_background(pass.view) ? std::nullopt : std::optional(pass.track.tally.row());
}

std::optional<Segment> Segment::stored(const ItemRecord& record, std::string_view rows) {
  Segment segment = {record};
  if (record.segment.empty()) {
    segment.last_rows = {std::string(rows), record.totals};
    segment.last_rows.totals.frames = segment.last_rows.totals.damaged = 0;
    return segment;
  }
  const auto places = parse_segment(record.segment, segment);
  if (!places) return std::nullopt;
  for (std::size_t index = 0; index < places->size(); ++index) {
    const auto [from, bytes] = (*places)[index];
    if (from > rows.size() || bytes > rows.size() - from) return std::nullopt;
    (index < segment.loose_ends.size() ? segment.loose_ends[index].rows_before : segment.last_rows).text =
        rows.substr(from, bytes);
  }
  return segment;
}

Segment::Span Segment::span() const {
  Span all = {past.empty_row ? past.empty_row : own.empty_row, past.has_symbols || own.has_symbols};
  for (const LooseEnd& end : loose_ends)
    all.has_symbols = all.has_symbols || !end.whole().track.is_background(end.whole().view);
  if (own.empty_row) all.empty_row->pass->last = own.empty_row->pass->last;
  return all;
}

Rows Segment::write(const std::optional<Formatter>& formatter) {
  Rows all;
  std::vector<RowsPlace> places;
  const auto add_plain = [&](Rows& rows) {
    all.append({rows.text, rows.totals, std::exchange(rows.unshown, {})}, formatter);
    places.emplace_back(all.text.size() - rows.text.size(), rows.text.size());
  };
  for (LooseEnd& end : loose_ends) {
    add_plain(end.rows_before);
    auto row = end.is_handed_on ? std::nullopt : row_of(end.whole());
    if (!row) continue;
    Rows rows = Rows::of(std::move(*row), formatter);
    if (end.is_shown) rows.unshown.clear();
    all.append(std::move(rows), formatter);
  }
  add_plain(last_rows);
  if (const Span whole = span(); next.empty() && whole.empty_row && !whole.has_symbols)
    all.append(Rows::of(*whole.empty_row, formatter), formatter);

  Totals totals = all.totals;
  totals.frames = record.totals.frames;
  totals.damaged = record.totals.damaged;
  record.totals = totals;
  record.bytes = std::ssize(all.text);
  record.segment = ends && formatter ? segment_json(*this, places) : "";
  return all;
}

}  // namespace beltscan
