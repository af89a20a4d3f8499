#include "beltscan/batch.h"

#include <algorithm>

#include "batch/passes/pass_job.h"
#include "batch/pipeline.h"
#include "core/text.h"

namespace beltscan {
namespace {

BatchReport run_unrecorded(Job& job, const FrameCallback& on_frame) {
  Totals totals;
  BatchReport report = job.run([&](const Task& task) { count_frames(task, totals, on_frame); });
  report.totals = totals;
  report.totals.skipped = report.skipped.count();
  return report;
}

}  // namespace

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

std::int64_t SkippedFiles::count() const {
  std::int64_t all = 0;
  for (const auto& [extension, files] : by_extension) all += files;
  return all;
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
  return run_unrecorded(*frame_job({&batch}), on_frame);
}

BatchReport find_passes(const Batch& batch, const FrameCallback& on_pass) {
  check_batch(batch);
  return run_unrecorded(*pass_job({&batch}), on_pass);
}

}  // namespace beltscan
