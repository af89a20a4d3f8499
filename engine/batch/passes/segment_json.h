#pragma once

#include "batch/passes/segment.h"

// How the run file stores a Segment: as a JSON object whose keys are the names of its members. Plain rows are
// not repeated there, but stand as their places in the record's rows.
namespace beltscan {

// The first byte and the number of bytes of some rows. There is one such place before each loose end, and one
// after the last.
using RowsPlace = std::pair<std::size_t, std::size_t>;

std::string segment_json(Segment& segment, std::span<const RowsPlace> places);

// Fills in all of `segment` but its record and the text of its rows. Returns nothing if the JSON is damaged.
std::optional<std::vector<RowsPlace>> parse_segment(std::string_view text, Segment& segment);

}  // namespace beltscan
