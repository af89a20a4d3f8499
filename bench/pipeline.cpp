// The whole pipeline, by threads and by frame size.

#include <fmt/core.h>

#include "batch/threads.h"
#include "beltscan/batch.h"
#include "beltscan/synth.h"
#include "core/numbers.h"
#include "workload.h"

namespace beltscan::bench {
namespace {

void by_threads(benchmark::State& state, const Workload& workload, int threads) {
  Batch batch;
  batch.threads = threads;
  for (const Frame& frame : workload.frames) batch.inputs.push_back(frame.path);
  Score score;
  double serial_share = 0;
  for ([[maybe_unused]] auto iteration : state) {
    std::size_t next = 0;
    const BatchReport run = decode_batch(batch, [&](const FrameResult& result, const Totals&) {
      if (result.page == 0) add_to_score(workload.frames.at(next++), readings_of(result), score);
    });
    serial_share = run.serial_seconds / run.seconds;
  }
  report(state, score, workload.frames.size());
  state.counters["serial_percent"] = 100 * serial_share;
}

const std::vector<Frame>& frames_of_size(int width, int height) {
  constexpr int kFrames = 8;
  static std::map<int, std::vector<Frame>> rendered;
  std::vector<Frame>& frames = rendered[width];
  SynthOptions options;
  options.width = width;
  options.height = height;
  for (int index = count_of(frames); index < kFrames; ++index) {
    SynthFrame made = render_frame(options, index);
    Frame& frame = frames.emplace_back(Frame{{}, std::move(made.jpeg), {}});
    for (const SynthFrame::Label& label : made.labels)
      frame.labels.push_back({std::string(name_of(label.symbology)), label.text, {}});
  }
  return frames;
}

void by_size(benchmark::State& state, int width, int height) {
  const std::vector<Frame>& frames = frames_of_size(width, height);
  Decoder decoder;
  Score score;
  for ([[maybe_unused]] auto iteration : state) {
    for (const Frame& frame : frames) add_to_score(frame, readings_of(decoder.decode(frame.bytes)), score);
  }
  report(state, score, frames.size());
}

}  // namespace

void add_pipeline_benchmarks(const Workload& workload) {
  const int cores = thread_count(0);
  for (int doubled = 1; doubled < 2 * cores; doubled *= 2) {
    const int threads = std::min(doubled, cores);
    add_benchmark(fmt::format("pipeline/threads:{}", threads),
                  [&workload, threads](benchmark::State& state) { by_threads(state, workload, threads); });
  }
  for (const int width : {1024, 2048, 6476}) {
    const int height = width * 3 / 4;
    add_benchmark(fmt::format("size/{}x{}", width, height),
                  [=](benchmark::State& state) { by_size(state, width, height); });
  }
}

}  // namespace beltscan::bench
