#include "beltscan/batch.h"

#include <algorithm>

#include "batch/pipeline.h"

namespace beltscan {

void Totals::add(const FrameResult& frame) {
  ++frames;
  ++*std::array{&ok, &no_read, &no_code, &errors}.at(static_cast<std::size_t>(frame.status));
  symbols += static_cast<std::int64_t>(frame.symbols.size());
  unread += static_cast<std::int64_t>(frame.unread.size());
  const auto is_excluded = [](const Unread& one) { return one.reason == Reason::kNotEnabled; };
  if (frame.status == Status::kNoRead && !frame.unread.empty() &&
      std::all_of(frame.unread.begin(), frame.unread.end(), is_excluded))
    ++not_enabled;
}

Totals& Totals::operator+=(const Totals& other) {
  for (const auto member : kAllTotals) this->*member += other.*member;
  return *this;
}

std::optional<double> Totals::read_rate() const {
  if (with_symbols() <= 0) return std::nullopt;
  return 100 * static_cast<double>(ok) / static_cast<double>(with_symbols());
}

BatchReport decode_batch(const Batch& batch, const FrameCallback& on_frame) {
  Totals totals;
  BatchReport report = run_pipeline({&batch,
                                     std::nullopt,
                                     {},
                                     [&](const FinishedItem& item) {
                                       for (const FrameResult& frame : item.frames) {
                                         totals.add(frame);
                                         if (on_frame) on_frame(frame, totals);
                                       }
                                     }})
                           .report;
  totals.skipped = report.totals.skipped;
  report.totals = totals;
  return report;
}

}  // namespace beltscan
