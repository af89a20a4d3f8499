// beltscan_compare RUN RUN...: compares the last two saved runs.
// beltscan_compare --trend RUN...: one line a run, to plot.
// beltscan_compare --table|--columns RUN...: the readers side by side, in Markdown or to plot.
//
// Times are divided by their own run's decompress time, so that a slower day or machine cancels out.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <map>
#include <nlohmann/json.hpp>
#include <optional>
#include <set>
#include <vector>

namespace {

// A change is clear if it is this many standard errors, and this large a share.
constexpr double kErrorsToBeClear = 3;
constexpr double kSmallestChange = 0.03;
constexpr std::size_t kFewestRepetitions = 3;

double median(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return (values[values.size() / 2] + values[(values.size() - 1) / 2]) / 2;
}

// The median's standard error as a share of it, from the median deviation, which one stall does not inflate.
double relative_error(std::vector<double> values) {
  const double middle = median(values);
  for (double& value : values) value = std::abs(value - middle);
  return 1.86 * median(values) / middle / std::sqrt(values.size());
}

// Google Benchmark writes NaN, which is no JSON, for the variation of a counter that is always 0.
nlohmann::json read_json(const std::string& path) {
  std::ifstream file(path);
  std::string text(std::istreambuf_iterator<char>(file), {});
  for (std::size_t at = 0; (at = text.find("NaN", at)) != std::string::npos;) text.replace(at, 3, "0.0");
  return nlohmann::json::parse(text, nullptr, false);
}

struct SavedRun {
  explicit SavedRun(const std::string& path) {
    const nlohmann::json json = read_json(path);
    if (!json.contains("benchmarks") || !json.contains("context"))
      throw std::runtime_error(path + " is not a saved benchmark run");
    context = json["context"];
    const std::map<std::string, double> units = {{"ns", 1e-9}, {"us", 1e-6}, {"ms", 1e-3}, {"s", 1}};
    for (const nlohmann::json& run : json["benchmarks"]) {
      if (run.value("run_type", "") != "iteration" || run.value("error_occurred", false)) continue;
      std::string name = run.at("run_name");
      name.resize(std::min({name.size(), name.find("/real_time"), name.find("/iterations")}));
      seconds[name].push_back(run.at("real_time").get<double>() * units.at(run.at("time_unit")));
      for (const char* counter : {"symbols_per_second", "read_percent", "wrong"}) {
        if (run.contains(counter)) counters[{name, counter}].push_back(run[counter]);
      }
    }
    if (!seconds.contains("decompress")) throw std::runtime_error(path + " lacks the decompress benchmark");
  }

  [[nodiscard]] double ratio(const std::string& name) const {
    return median(seconds.at(name)) / median(seconds.at("decompress"));
  }
  [[nodiscard]] double error(const std::string& name) const {
    return std::hypot(relative_error(seconds.at(name)), relative_error(seconds.at("decompress")));
  }
  [[nodiscard]] std::string about(const char* key) const { return context.value(key, "unknown"); }

  [[nodiscard]] std::optional<double> counter(const std::string& name, const std::string& key) const {
    const auto found = counters.find({name, key});
    return found == counters.end() ? std::nullopt : std::optional(median(found->second));
  }

  nlohmann::json context;
  std::map<std::string, std::vector<double>> seconds;
  std::map<std::pair<std::string, std::string>, std::vector<double>> counters;
};

void compare(const SavedRun& before, const SavedRun& after) {
  for (const char* key : {"cpu", "instruction_set", "workload"}) {
    if (before.about(key) != after.about(key))
      fmt::print("note: the {} differs: {}, then {}\n", key, before.about(key), after.about(key));
  }
  fmt::print("{:34}{:>16}{:>16}{:>9}{:>8}\n", "time over decompress time", before.about("commit"),
             after.about("commit"), "change", "noise");
  for (const auto& [name, times] : after.seconds) {
    if (name == "decompress" || !before.seconds.contains(name)) continue;
    const double change = after.ratio(name) / before.ratio(name) - 1;
    const double noise =
        std::max(kErrorsToBeClear * std::hypot(before.error(name), after.error(name)), kSmallestChange);
    const char* verdict = change > 0 ? "SLOWER" : "FASTER";
    if (std::abs(change) <= noise) verdict = "within the noise";
    if (std::min(times.size(), before.seconds.at(name).size()) < kFewestRepetitions)
      verdict = "too few repetitions to tell";
    fmt::print("{:34}{:>16.4g}{:>16.4g}{:>+8.1f}%{:>7.1f}%  {}\n", name, before.ratio(name),
               after.ratio(name), 100 * change, 100 * noise, verdict);
  }
}

void print_trend(const std::vector<std::string>& paths) {
  const std::string name = "pipeline/threads:1";
  for (const std::string& path : paths) {
    const SavedRun run(path);
    const auto symbols = run.counter(name, "symbols_per_second");
    if (!symbols) throw std::runtime_error(fmt::format("{} lacks the benchmark {}", path, name));
    fmt::print("{}\t{:.0f}\t{:.4f}\n", run.about("commit"), *symbols, run.ratio(name));
  }
}

std::string cell_of(const SavedRun& run, const std::string& reader) {
  if (!run.seconds.contains(reader)) return " ended abnormally |";
  const auto read = run.counter(reader, "read_percent");
  return fmt::format(" {}{:.0f} wrong, {:.2f} |", read ? fmt::format("{:.1f}%, ", *read) : "",
                     run.counter(reader, "wrong").value_or(0), run.ratio(reader));
}

std::string columns_of(const SavedRun& run, const std::string& reader) {
  if (!run.seconds.contains(reader)) return "\t0\t0";
  return fmt::format("\t{:.1f}\t{:.3f}", run.counter(reader, "read_percent").value_or(0), run.ratio(reader));
}

// A row for each run and a column for each reader, in Markdown or for gnuplot.
void print_readers(const std::vector<std::string>& paths, bool is_markdown) {
  const std::string prefix = "reader/";
  const std::vector<SavedRun> runs(paths.begin(), paths.end());
  std::set<std::string> readers;
  for (const SavedRun& run : runs) {
    for (const auto& [name, times] : run.seconds) {
      if (name.starts_with(prefix)) readers.insert(name.substr(prefix.size()));
    }
  }
  std::string text = is_markdown ? "| Read, wrong, time |" : "frames";
  std::string rule = "\n|---|";
  for (const std::string& reader : readers) {
    text += is_markdown ? fmt::format(" {} |", reader) : fmt::format("\t{0}\t{0}", reader);
    rule += "---|";
  }
  if (is_markdown) text += rule;
  for (std::size_t index = 0; index < runs.size(); ++index) {
    const std::string name = std::filesystem::path(paths[index]).stem();
    text += is_markdown ? fmt::format("\n| {} |", name) : '\n' + name;
    for (const std::string& reader : readers)
      text += (is_markdown ? cell_of : columns_of)(runs[index], prefix + reader);
  }
  fmt::print("{}\n", text);
}

}  // namespace

int main(int argc, char** argv) {
  try {
    const std::vector<std::string> words(argv + 1, argv + argc);
    if (words.size() < 2) throw std::runtime_error("name at least two saved runs");
    const std::vector<std::string> rest(words.begin() + 1, words.end());
    if (words[0] == "--trend") {
      print_trend(rest);
    } else if (words[0] == "--table" || words[0] == "--columns") {
      print_readers(rest, words[0] == "--table");
    } else {
      compare(SavedRun(words[words.size() - 2]), SavedRun(words.back()));
    }
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
  return 0;
}
