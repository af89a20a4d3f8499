#pragma once

#include <array>
#include <string>

#include "beltscan/batch.h"

namespace beltscan {

// The members of Totals, in the order in which run files store them. Version 1 stores only the first eight.
inline constexpr std::array kAllTotals = {
    &Totals::frames,  &Totals::ok,     &Totals::no_read, &Totals::no_code,     &Totals::errors,
    &Totals::symbols, &Totals::unread, &Totals::skipped, &Totals::not_enabled, &Totals::damaged};

// What a run file keeps of an item, as one line:
//
//   [kind, page, ordinal, holder_size, stamp, content, bytes, the ten totals, "name"]
//
// The record of a video's passes has its `segment` after the name.
struct ItemRecord {
  enum class Kind : std::uint8_t {
    kFrames,
    kFailed,  // at least one of its frames is an error
    kSkipped,
    kEnd,  // marks the end of a file that was looked into; `ordinal` then counts its items
  };
  static constexpr std::uint32_t kAnyOrdinal = 0xFFFFFFFF;  // in records that were upgraded from version 1

  Kind kind = Kind::kFrames;
  std::string name{};
  int page = 0;
  std::uint32_t ordinal = 0;      // its place among the items of its holder, which is the file on disk
  std::uint32_t holder_size = 0;  // the bytes of `name` that are the holder's path
  std::uint64_t stamp = 0;        // the holder's FileStamp; 0 if that cannot be trusted
  std::uint64_t content = 0;      // a hash of the item's bytes; 0 if none was taken
  std::int64_t bytes = 0;         // the length of its rows
  Totals totals{};
  std::string segment{};  // a JSON object, as in passes/segment_json.h, or empty

  [[nodiscard]] bool has_rows() const { return kind == Kind::kFrames || kind == Kind::kFailed; }
  [[nodiscard]] std::string_view holder() const { return std::string_view(name).substr(0, holder_size); }

  void append_line(std::string& lines) const;
  // Returns false if the line is no record.
  bool parse(std::string_view line);
};

}  // namespace beltscan
