// `decode` and `passes` on a simulated video, beside only decompressing it in the same process.

#include <filesystem>

#include "beltscan/batch.h"
#include "beltscan/synth.h"
#include "media/containers/containers.h"
#include "media/video/clip.h"
#include "workload.h"

namespace beltscan::bench {
namespace {

// It is rendered when a benchmark first asks for it.
std::string video_in(const std::string& folder) {
  const std::string path = folder + "/film.mp4";
  SynthOptions options;
  options.width = 1280;
  options.height = 720;
  options.symbols = {1, 1};
  if (!std::filesystem::exists(path)) write_film(options, {}, folder);
  return path;
}

// Returns the number of its frames.
int decompress_video(const std::string& path) {
  const ListingRules rules;
  ItemStream items = items_in_file({path, &rules, true});
  int frames = 0;
  const auto count = [&](int /*offset*/, const video::Picture& /*picture*/) { return ++frames > 0; };
  for (Item item; items.next(every_item, item);) {
    if (!item.clip || !item.clip->play(count).empty()) return 0;
  }
  return frames;
}

void count_frames(benchmark::State& state, std::int64_t frames) {
  state.counters["frames_per_second"] = {static_cast<double>(frames), benchmark::Counter::kIsRate};
  if (frames == 0) state.SkipWithError("the video cannot be read");
}

void add_command(const std::string& name, const std::string& folder, decltype(decode_batch)* command,
                 int threads) {
  add_benchmark(name, [=](benchmark::State& state) {
    Batch batch;
    batch.inputs = {video_in(folder)};
    batch.threads = threads;
    Totals totals;
    for ([[maybe_unused]] auto iteration : state)
      totals += command(batch, [](const FrameResult&, const Totals&) {}).totals;
    count_frames(state, totals.errors > 0 ? 0 : totals.frames);
  });
}

}  // namespace

void add_video_benchmarks(const std::string& scratch) {
  add_benchmark("video/decompress", [=](benchmark::State& state) {
    const std::string path = video_in(scratch);
    std::int64_t frames = 0;
    for ([[maybe_unused]] auto iteration : state) frames += decompress_video(path);
    count_frames(state, frames);
  });
  add_command("video/decode", scratch, decode_batch, 1);
  add_command("video/passes", scratch, find_passes, 1);
  add_command("video/passes/threads:2", scratch, find_passes, 2);
}

}  // namespace beltscan::bench
