#include "beltscan/batch.h"

#include <algorithm>

#include "batch/pipeline.h"
#include "core/text.h"

namespace beltscan {

void Totals::add(const FrameResult& frame) {
  ++frames;
  ++*std::array{&ok, &no_read, &no_code, &errors}.at(static_cast<std::size_t>(frame.status));
  symbols += static_cast<std::int64_t>(frame.symbols.size());
  unread += static_cast<std::int64_t>(frame.unread.size());
  if (frame.status != Status::kError && !frame.detail.empty()) ++damaged;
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

void SkippedFiles::add(std::string_view path) {
  constexpr std::size_t kMost = 100;
  if (names.size() < kMost) names.emplace_back(path);
  const std::string_view name = path.substr(path.rfind('/') + 1);
  const std::string extension = lower_case(name.substr(std::min(name.rfind('.'), name.size())));
  ++by_extension[by_extension.size() < kMost || by_extension.contains(extension) ? extension : "(others)"];
}

BatchReport decode_batch(const Batch& batch, const FrameCallback& on_frame) {
  check_batch(batch);
  Totals totals;
  Lister lister(batch, rules_of(batch));
  BatchReport report = run_pipeline(batch, lister, {}, [&](const Task& task) {
    for (const FrameResult& frame : task.frames) {
      totals.add(frame);
      if (on_frame) on_frame(frame, totals);
    }
  });
  report.totals += totals;
  return report;
}

}  // namespace beltscan
