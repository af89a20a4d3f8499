#include "beltscan/batch.h"

#include "batch/pipeline.h"

namespace beltscan {

void Totals::add(const FrameResult& frame) {
  ++frames;
  ++*std::array{&ok, &no_read, &no_code, &errors}.at(static_cast<std::size_t>(frame.status));
  symbols += static_cast<std::int64_t>(frame.symbols.size());
  unread += static_cast<std::int64_t>(frame.unread.size());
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
