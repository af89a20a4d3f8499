#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "beltscan/options.h"

namespace beltscan {

struct EvalOptions {
  std::string corpus;   // a folder with a labels.csv, or the labels file itself
  std::string results;  // score this file, and decode nothing
  DecodeOptions options;
  int threads = 0;
  bool lenient = false;  // forgive the notation that readers differ in
  std::string baseline;
  std::string save_baseline;
  std::optional<double> min_rate;  // percent
  std::optional<std::int64_t> max_wrong;
};

struct Score {
  std::int64_t labelled = 0;
  std::int64_t read = 0;
  std::int64_t wrong = 0;

  [[nodiscard]] std::int64_t missed() const { return labelled - read; }
};

// A share in percent, with its 95% Wilson interval.
struct Rate {
  double percent;
  double low;
  double high;

  static std::optional<Rate> of(std::int64_t count, std::int64_t total);
};

struct SymbolInFile {
  std::string file;
  std::string symbology;
  std::string text;
};

// Only frames that are in both the baseline and the corpus are compared.
struct Changes {
  std::vector<SymbolInFile> lost;
  std::vector<SymbolInFile> gained;
  std::vector<SymbolInFile> newly_wrong;
  std::vector<std::string> added_frames;
  std::vector<std::string> removed_frames;
};

struct Gate {
  std::string name;
  bool passed;
  std::string message;
};

// The reads whose risk is at most `up_to`, and above that of the bin before. Those of optional labels count
// too.
struct RiskBin {
  double up_to = 0;
  std::int64_t right = 0;
  std::int64_t wrong = 0;
  double expected_wrong = 0;  // the sum of their risks
};

struct Evaluation {
  std::int64_t frames = 0;
  Score total;
  std::map<std::string, Score> by_symbology;
  std::map<std::string, Score> by_tag;
  std::vector<SymbolInFile> missed;
  std::vector<SymbolInFile> wrong;
  std::optional<double> seconds;  // of decoding
  std::optional<Changes> changes;
  std::vector<Gate> gates;
  std::vector<std::string> warnings;
  bool incomplete = false;  // a labelled file is missing or unreadable
  // In steps of 1, 2 and 5 a decade, up to the highest risk that a read has. Empty if the results have no
  // risks.
  std::vector<RiskBin> by_risk{};

  [[nodiscard]] bool passed() const;
};

// Throws UsageError for labels, results or a baseline that cannot be used, and Error if saving fails.
Evaluation evaluate(const EvalOptions& options);

std::string evaluation_table(const Evaluation& evaluation);
std::string evaluation_json(const Evaluation& evaluation);
std::string evaluation_junit(const Evaluation& evaluation);
// An SVG picture of right against wrong reads as the limit on risk moves, and of wrong reads against those
// expected.
std::string evaluation_plot(const Evaluation& evaluation);

}  // namespace beltscan
