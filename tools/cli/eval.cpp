#include "beltscan/eval.h"

#include <fmt/core.h>

#include <limits>
#include <memory>

#include "beltscan/files.h"
#include "decode_options.h"

namespace beltscan::cli {
namespace {

constexpr std::size_t kWarningsToShow = 100;

struct Eval {
  enum class Shape : std::uint8_t { kTable, kJson, kJunit, kByExtension };

  EvalOptions options;
  double min_rate = -1;
  int max_wrong = -1;
  Shape shape = Shape::kByExtension;
  std::string output;
  std::string json;
  std::string junit;
  std::string plot;
  bool quiet = false;

  [[nodiscard]] std::string presented(const Evaluation& evaluation) const {
    const bool by_extension = shape == Shape::kByExtension;
    if (shape == Shape::kJson || (by_extension && output.ends_with(".json")))
      return evaluation_json(evaluation);
    if (shape == Shape::kJunit || (by_extension && output.ends_with(".xml")))
      return evaluation_junit(evaluation);
    return evaluation_table(evaluation);
  }

  ExitStatus run() {
    if (min_rate >= 0) options.min_rate = min_rate;
    if (max_wrong >= 0) options.max_wrong = max_wrong;
    const std::vector<std::string> inputs = {options.corpus, options.corpus + "/labels.csv", options.results,
                                             options.baseline};
    for (const std::string& path : {output, json, junit, plot}) refuse_to_overwrite_input(path, inputs);
    const Evaluation evaluation = evaluate(options);
    const std::size_t shown = quiet ? 0 : std::min(evaluation.warnings.size(), kWarningsToShow);
    for (std::size_t index = 0; index < shown; ++index) say(evaluation.warnings[index]);
    if (shown < evaluation.warnings.size() && !quiet)
      say(fmt::format("and {} more warnings; --json has them all", evaluation.warnings.size() - shown));
    if (!json.empty()) write_file(json, evaluation_json(evaluation));
    if (!junit.empty()) write_file(junit, evaluation_junit(evaluation));
    if (!plot.empty()) write_file(plot, evaluation_plot(evaluation));
    write_file(output, presented(evaluation));
    if (!evaluation.passed()) return ExitStatus::kRegression;
    return evaluation.incomplete ? ExitStatus::kBadInput : ExitStatus::kFinished;
  }
};

}  // namespace

Action eval_command(Arguments& arguments) {
  const auto command = std::make_shared<Eval>();
  Eval& own = *command;
  arguments.required("CORPUS", own.options.corpus, "A folder of images with a labels.csv");
  arguments.text("--results", "FILE", own.options.results, "Score results made earlier, by any reader");
  arguments.text("--baseline", "FILE", own.options.baseline,
                 "Fail on any symbol lost or newly wrong since this baseline");
  arguments.text("--save-baseline", "FILE", own.options.save_baseline, "Save this run as a baseline");
  arguments.number("--min-rate", own.min_rate, 0, 100, "Fail below this percentage of symbols read");
  arguments.number("--max-wrong", own.max_wrong, 0, std::numeric_limits<int>::max(),
                   "Fail above this many wrong reads");
  arguments.flag("--lenient", own.options.lenient, "Forgive the notation that readers differ in");
  arguments.text("-o,--output", "FILE", own.output, "Where the report goes (default: standard output)");
  arguments.choice("--format", {"table", "json", "junit"}, &own.shape,
                   "Default: by the output's extension, else table");
  arguments.text("--json", "FILE", own.json, "Write the report as JSON too");
  arguments.text("--junit", "FILE", own.junit, "Write the report as JUnit XML too");
  arguments.text("--plot", "FILE", own.plot, "Draw reads and wrong reads against their risk, as SVG");
  declare_decode_options(arguments, own.options.options);
  declare_threads(arguments, own.options.threads);
  arguments.flag("-q,--quiet", own.quiet, "No warnings on standard error");
  return [command] { return command->run(); };
}

}  // namespace beltscan::cli
