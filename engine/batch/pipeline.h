#pragma once

#include <optional>
#include <span>

#include "batch/fingerprint.h"
#include "beltscan/batch.h"

namespace beltscan {

// In the order in which run files store them. The first release stored only eight.
inline constexpr std::array kAllTotals = {&Totals::frames,  &Totals::ok,      &Totals::no_read,
                                          &Totals::no_code, &Totals::errors,  &Totals::symbols,
                                          &Totals::unread,  &Totals::skipped, &Totals::not_enabled};

// A place in the list of a batch's items, those of every shard counted.
struct Position {
  std::int64_t items = 0;
  Fingerprint names;  // of the items before it

  bool operator==(const Position&) const = default;
};

struct FinishedItem {
  std::span<const FrameResult> frames;
  std::string_view text;  // the frames as formatted, with separators between them
  Position after;
};

struct PipelineJob {
  const Batch* batch;
  std::optional<Formatter> formatter;
  Position start;  // items before it are passed over; if they are not the same ones, that is a UsageError
  std::function<void(const FinishedItem&)> consume;
};

struct PipelineEnd {
  Position position;
  BatchReport report;  // of its totals, only `skipped` is set
};

// Throws UsageError for a batch that cannot run.
void check_batch(const Batch& batch);

// Lists items serially; reads, decodes and formats them in parallel; and consumes them serially, in order.
PipelineEnd run_pipeline(const PipelineJob& job);

}  // namespace beltscan
