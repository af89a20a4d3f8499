#include "workload.h"

#include <algorithm>

#include "batch/worker.h"
#include "lab/eval/matching.h"

namespace beltscan::bench {

Workload::Workload(const std::string& folder) {
  std::vector<std::string> warnings;
  for (auto& [file, labelled] : load_labels(folder + "/labels.csv", warnings)) {
    Frame frame{folder + '/' + file, {}, std::move(labelled.labels)};
    try {
      ByteBuffer buffer;
      const Bytes bytes = bytes_of({Item::Kind::kFile, frame.path}, buffer);
      frame.bytes.assign(bytes.begin(), bytes.end());
      pixels_of(frame);
    } catch (const Error& error) {
      throw Error(frame.path + ": " + error.what());
    }
    frames.push_back(std::move(frame));
  }
}

GreyView pixels_of(const Frame& frame) {
  thread_local ImageLoader loader(false);
  PageInfo page;
  return loader.load(frame.bytes, 0, page).all_pixels();
}

void add_to_score(const Frame& frame, const std::vector<ReadText>& readings, Score& score) {
  std::vector<ReadText> left = readings;
  for (const Label& label : frame.labels) {
    if (label.text.empty()) continue;
    const auto found = std::find_if(left.begin(), left.end(),
                                    [&](const ReadText& reading) { return matches(label, reading, true); });
    score.labelled += label.optional ? 0 : 1;
    if (found == left.end()) continue;
    score.read += label.optional ? 0 : 1;
    left.erase(found);
  }
  score.wrong += std::ssize(left);
}

std::vector<ReadText> readings_of(const FrameResult& result) {
  std::vector<ReadText> readings;
  readings.reserve(result.symbols.size());
  for (const Symbol& symbol : result.symbols)
    readings.push_back({std::string(name_of(symbol.symbology)), symbol.text, symbol.raw});
  return readings;
}

void report(benchmark::State& state, const Score& score, std::size_t frames_an_iteration) {
  using benchmark::Counter;
  state.counters["frames_per_second"] =
      Counter(static_cast<double>(frames_an_iteration), Counter::kIsIterationInvariantRate);
  state.counters["symbols_per_second"] = Counter(static_cast<double>(score.read), Counter::kIsRate);
  state.counters["wrong"] = Counter(static_cast<double>(score.wrong), Counter::kAvgIterations);
  if (const auto rate = Rate::of(score.read, score.labelled)) state.counters["read_percent"] = rate->percent;
}

}  // namespace beltscan::bench
