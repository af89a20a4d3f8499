#pragma once

#include "batch/item_record.h"
#include "batch/track/pass_finder.h"

namespace beltscan {

// Consecutive rows of results.
struct Rows {
  std::string text;                    // empty without a formatter
  Totals totals;                       // these count symbols, and no frames
  std::vector<FrameResult> unshown{};  // those that the caller's callback is yet to see

  static Rows of(FrameResult row, const std::optional<Formatter>& formatter);
  void append(Rows other, const std::optional<Formatter>& formatter);
};

// A frame, shrunk to a few dozen pixels.
struct Miniature {
  int width = 0;
  int height = 0;
  std::vector<std::uint8_t> pixels{};
};

// The facts about a video file's start and end that show whether it continues another.
struct VideoEnds {
  Miniature first_picture;
  Miniature last_picture;
  // When the video began, in seconds, by its name and by its metadata.
  std::optional<double> name_time;
  std::optional<double> own_time;
  double seconds = 0;  // how long it lasts
  Instant last;
  Viewpoint view;
};

// A pass, or as much of it as some files have shown.
struct PassPart {
  TrackRecord track;
  Viewpoint view;
};

// A pass near the start or the end of a video file. Its row depends on the neighbouring files.
struct LooseEnd {
  Rows rows_before;  // the rows since the last loose end
  PassPart own;
  bool is_at_start = false;
  bool is_at_end = false;
  std::optional<PassPart> with_past{};  // what the files before this one have made of it
  bool is_handed_on = false;            // the next file gives its row
  bool is_shown = false;                // the caller's callback has seen its row

  [[nodiscard]] const PassPart& whole() const { return with_past ? *with_past : own; }
};

// The passes of one sequence. A video file may be one segment of a longer recording, so the passes that its
// neighbours can change are kept apart. The run file stores those with the rows, so that files can be joined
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
  // The names of the files that come before and after it in the recording, if any.
  std::string previous{};
  std::string next{};
  Span past{};

  // Restores a segment from a record and its rows. Returns nothing if what the record stores of it is
  // damaged.
  static std::optional<Segment> stored(const ItemRecord& record, std::string_view rows);

  [[nodiscard]] Span span() const;
  // Gives all of its rows, and brings the record up to date with them.
  Rows write(const std::optional<Formatter>& formatter);
};

// The row of a pass, if it has one.
std::optional<FrameResult> row_of(const PassPart& pass);

}  // namespace beltscan
