#include "progress.h"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdio>

#include "beltscan/error.h"

namespace beltscan::cli {
namespace {

constexpr auto kRedrawInterval = std::chrono::milliseconds(200);
constexpr const char* kClearLine = "\r\x1B[K";

}  // namespace

ProgressLine::ProgressLine(const Batch& batch, bool quiet) : shown_(!quiet && ::isatty(STDERR_FILENO) == 1) {
  if (!shown_) return;
  // Counting a million names takes seconds, and the batch need not wait for that.
  auto count = [this, counted = batch]() mutable {
    counted.stop = &abandoned_;
    try {
      expected_frames_ = estimate_frames(counted);
    } catch (const Error&) {
      expected_frames_ = 0;  // the batch itself reports the cause
    }
  };
  try {
    counter_ = std::thread(std::move(count));
  } catch (const std::system_error&) {
    expected_frames_ = 0;  // the batch may need no thread of its own
  }
}

ProgressLine::~ProgressLine() {
  abandoned_ = true;
  if (counter_.joinable()) counter_.join();
  clear();
}

void ProgressLine::clear() const {
  if (shown_) std::fputs(kClearLine, stderr);
}

void ProgressLine::update(const Totals& totals) {
  if (!shown_) return;
  const Clock::time_point now = Clock::now();
  if (!first_) {
    first_ = totals;
    started_ = drawn_ = now;
  }
  if (now - drawn_ < kRedrawInterval) return;
  drawn_ = now;
  const double seconds = std::chrono::duration<double>(now - started_).count();
  const std::int64_t left = expected_frames_ - totals.frames;
  std::string line = fmt::format("{}{}", kClearLine, totals.frames);
  line += left > 0 ? fmt::format(" of {} frames", totals.frames + left) : " frames";
  if (const auto rate = totals.read_rate()) line += fmt::format(", {:.1f}% read", *rate);
  line += fmt::format(", {:.0f} symbols/s", static_cast<double>(totals.symbols - first_->symbols) / seconds);
  if (left > 0 && totals.frames > first_->frames) {
    const auto to_go = static_cast<std::int64_t>(seconds * static_cast<double>(left) /
                                                 static_cast<double>(totals.frames - first_->frames));
    line += fmt::format(", {}:{:02}:{:02} left", to_go / 3600, to_go / 60 % 60, to_go % 60);
  }
  std::fputs(line.c_str(), stderr);
}

}  // namespace beltscan::cli
