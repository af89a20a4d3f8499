// beltscan_bench [FOLDER] [--benchmark_...]: FOLDER has a labels.csv; without one, frames are simulated.

#include <fmt/core.h>
#include <unistd.h>

#include <filesystem>

#include "batch/text_file.h"
#include "beltscan/synth.h"
#include "beltscan/version.h"
#include "core/numbers.h"
#include "core/text.h"
#include "workload.h"

namespace beltscan::bench {
namespace {

namespace fs = std::filesystem;

constexpr int kSimulatedFrames = 48;

std::string cpu_name() {
  TextFile info("/proc/cpuinfo");
  for (std::string line; info.read_line(line);) {
    if (line.starts_with("model name")) return std::string(trimmed(line.substr(line.find(':') + 1)));
  }
  return "unknown";
}

// Ends with one table of medians, each time also as a multiple of the decompress time: that of the frames,
// or of the video.
class TableReporter : public benchmark::ConsoleReporter {
 public:
  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      if (run.error_occurred) fmt::print("{}: {}\n", run.run_name.function_name, run.error_message);
      if (run.error_occurred || run.run_type != Run::RT_Iteration) continue;
      Row& row = rows_[run.run_name.function_name];
      row["ms"].push_back(
          static_cast<float>(1000 * run.real_accumulated_time / static_cast<double>(run.iterations)));
      for (const auto& [name, counter] : run.counters) row[name].push_back(static_cast<float>(counter.value));
    }
  }

  void Finalize() override {
    const auto time_of = [&](const char* name) {
      return rows_.contains(name) ? median(rows_[name]["ms"]) : 0;
    };
    fmt::print("{:34}{:>12}{:>14}{:>11}{:>10}{:>8}{:>7}\n", "benchmark", "ms", "x decompress", "symbols/s",
               "frames/s", "read %", "wrong");
    for (auto& entry : rows_) {
      Row& row = entry.second;
      const auto cell = [&](const char* name, int decimals) {
        return row.contains(name) ? fmt::format("{:.{}f}", median(row[name]), decimals) : "";
      };
      const float yardstick = time_of(entry.first.starts_with("video/") ? "video/decompress" : "decompress");
      const bool on_workload = !entry.first.starts_with("kernel/") && !entry.first.starts_with("size/");
      fmt::print("{:34}{:>12}{:>14}{:>11}{:>10}{:>8}{:>7}\n", entry.first,
                 cell("ms", entry.first.starts_with("kernel/") ? 6 : 2),
                 on_workload && yardstick > 0 ? fmt::format("{:.3f}", median(row["ms"]) / yardstick) : "",
                 cell("symbols_per_second", 0), cell("frames_per_second", 0), cell("read_percent", 1),
                 cell("wrong", 0));
    }
  }

 private:
  using Row = std::map<std::string, std::vector<float>>;
  std::map<std::string, Row> rows_;
};

void run(const std::string& folder, const std::string& description, const fs::path& scratch) {
  const Workload workload(folder);
  benchmark::AddCustomContext("cpu", cpu_name());
  benchmark::AddCustomContext("instruction_set", std::string(instruction_set()));
  benchmark::AddCustomContext("workload", fmt::format("{}, {} frames", description, workload.frames.size()));
  add_kernel_benchmarks();
  add_stage_benchmarks(workload);
  add_pipeline_benchmarks(workload);
  add_reader_benchmarks(workload);
  add_format_benchmarks(workload);
  add_video_benchmarks(scratch / "video");
  TableReporter reporter;
  benchmark::RunSpecifiedBenchmarks(&reporter);
}

void run(const char* folder) {
  const fs::path scratch = fs::temp_directory_path() / fmt::format("beltscan-bench-{}", ::getpid());
  if (folder != nullptr) {
    run(folder, folder, scratch);
  } else {
    write_corpus({}, kSimulatedFrames, scratch / "frames");
    run(scratch / "frames", "simulated nominal", scratch);
  }
  fs::remove_all(scratch);
}

}  // namespace
}  // namespace beltscan::bench

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  try {
    if (argc > 2 || (argc == 2 && argv[1][0] == '-'))
      throw beltscan::UsageError("usage: beltscan_bench [FOLDER] [--benchmark_...]");
    beltscan::bench::run(argv[1]);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
  return 0;
}
