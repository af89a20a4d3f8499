#pragma once

#include "batch/item_record.h"
#include "batch/track/pass_finder.h"

namespace beltscan {

// Consecutive rows of results.
struct Rows {
  std::string text;                    // empty without a formatter
  Totals totals;                       // which count no frames
  std::vector<FrameResult> unshown{};  // those that the caller's callback is yet to see

  static Rows of(FrameResult row, const std::optional<Formatter>& formatter);
  void append(Rows other, const std::optional<Formatter>& formatter);
};

// A frame at a few dozen pixels.
struct Miniature {
  int width = 0;
  int height = 0;
  std::vector<std::uint8_t> pixels{};
};

// What shows whether one video file continues another.
struct VideoEnds {
  Miniature first_picture;
  Miniature last_picture;
  // When it began, in seconds.
  std::optional<double> name_time;
  std::optional<double> own_time;  // by its metadata
  double seconds = 0;              // that it lasts
  Instant last;
  Viewpoint view;
};

// A pass, or as much of it as some files have shown.
struct PassPart {
  TrackRecord track;
  Viewpoint view;
};

// A pass near the start or the end of a video file, whose row depends on the neighbouring files.
struct LooseEnd {
  Rows rows_before;  // since the last loose end
  PassPart own;
  bool is_at_start = false;
  bool is_at_end = false;
  std::optional<PassPart> with_past{};  // what the files before this one have made of it
  bool is_handed_on = false;            // the next file gives its row
  bool is_shown = false;                // the caller's callback has seen its row

  [[nodiscard]] const PassPart& whole() const { return with_past ? *with_past : own; }
};

// The passes of one sequence. For a video file, which may be one segment of a longer recording, it keeps
// apart what its neighbours can change. The run file stores that with the rows, so that files can be joined
// anew without being decoded again.
struct Segment {
  // What a recording has shown up to the end of some file.
  struct Span {
    std::optional<FrameResult> empty_row;  // its no-code row
    bool has_symbols = false;
  };

  ItemRecord record;
  std::optional<VideoEnds> ends{};
  std::vector<LooseEnd> loose_ends{};
  Rows last_rows{};
  Span own{};
  // The files that it continues and that continue it, if any.
  std::string previous{};
  std::string next{};
  Span past{};

  // From a record and its rows. Nothing if what the record stores of the segment is damaged.
  static std::optional<Segment> stored(const ItemRecord& record, std::string_view rows);

  [[nodiscard]] Span span() const;
  // Gives all of its rows, and brings the record up to date with them.
  Rows write(const std::optional<Formatter>& formatter);
};

// The row of a pass, if it has one.
std::optional<FrameResult> row_of(const PassPart& pass);

}  // namespace beltscan
