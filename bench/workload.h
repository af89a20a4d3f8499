#pragma once

#include <benchmark/benchmark.h>

#include <string>
#include <vector>

#include "beltscan/eval.h"
#include "core/image.h"
#include "lab/eval/corpus.h"

namespace beltscan::bench {

struct Frame {
  std::string path;
  std::vector<std::uint8_t> bytes;
  std::vector<Label> labels;
};

// A labelled folder, held in memory.
struct Workload {
  explicit Workload(const std::string& folder);

  std::vector<Frame> frames;
};

// Decompresses the frame whole. The pixels are valid until the next call on this thread.
GreyView pixels_of(const Frame& frame);

// Adds one frame's readings to `score`, forgiving notation.
void add_to_score(const Frame& frame, const std::vector<ReadText>& readings, Score& score);
std::vector<ReadText> readings_of(const FrameResult& result);

// Sets the counters from the score of all iterations. Only right symbols count.
void report(benchmark::State& state, const Score& score, std::size_t frames_an_iteration);

// An iteration of a benchmark that takes a workload is all of its frames.
template <typename Function>
benchmark::internal::Benchmark* add_benchmark(const std::string& name, Function function) {
  return benchmark::RegisterBenchmark(name.c_str(), std::move(function))
      ->UseRealTime()
      ->Unit(benchmark::kMillisecond);
}

void add_kernel_benchmarks();
void add_stage_benchmarks(const Workload& workload);
void add_pipeline_benchmarks(const Workload& workload);
void add_reader_benchmarks(const Workload& workload);
void add_format_benchmarks(const Workload& workload);
void add_video_benchmarks(const std::string& scratch);

}  // namespace beltscan::bench
