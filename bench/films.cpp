// `decode` and `passes` on a simulated film, on one thread, beside ffmpeg's bare decoding of it.

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <filesystem>

#include "beltscan/batch.h"
#include "beltscan/synth.h"
#include "workload.h"

namespace beltscan::bench {
namespace {

// It is rendered when a benchmark first asks for it.
std::string film_in(const std::string& folder) {
  const std::string film = folder + "/film.mp4";
  SynthOptions options;
  options.width = 1280;
  options.height = 720;
  options.symbols = {1, 1};
  if (!std::filesystem::exists(film)) write_film(options, {}, folder);
  return film;
}

bool plays(const std::string& film) {
  std::vector<std::string> words = {"ffmpeg", "-nostdin", "-v", "error", "-threads", "1",
                                    "-i",     film,       "-f", "null",  "-"};
  std::vector<char*> arguments(words.size() + 1);
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
  pid_t child = 0;
  int status = 1;
  return ::posix_spawnp(&child, "ffmpeg", nullptr, nullptr, arguments.data(), environ) == 0 &&
         ::waitpid(child, &status, 0) == child && status == 0;
}

void add_command(const std::string& name, const std::string& folder, decltype(decode_batch)* command) {
  add_benchmark(name, [=](benchmark::State& state) {
    Batch batch;
    batch.inputs = {film_in(folder)};
    batch.threads = 1;
    Totals totals;
    for ([[maybe_unused]] auto iteration : state)
      totals += command(batch, [](const FrameResult&, const Totals&) {}).totals;
    state.counters["frames_per_second"] = {static_cast<double>(totals.frames), benchmark::Counter::kIsRate};
    if (totals.errors > 0) state.SkipWithError("the film cannot be read");
  });
}

}  // namespace

void add_film_benchmarks(const std::string& scratch) {
  add_benchmark("film/ffmpeg", [=](benchmark::State& state) {
    const std::string film = film_in(scratch);
    for ([[maybe_unused]] auto iteration : state) {
      if (!plays(film)) return state.SkipWithError("ffmpeg is not installed, or failed");
    }
  });
  add_command("film/decode", scratch, decode_batch);
  add_command("film/passes", scratch, find_passes);
}

}  // namespace beltscan::bench
