#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "beltscan/options.h"

// Scoring the reader against a labelled corpus, as docs/corpus.md describes. All functions here are safe to
// call from any thread, and the structs are plain values.
namespace beltscan {

// What to score, and what counts as passing. Only `corpus` must be set.
struct EvalOptions {
  // A folder with a labels.csv, or the path of the labels file itself.
  std::string corpus;

  // A results file to score. By default there is none, and the corpus is decoded.
  std::string results;

  // How the corpus is decoded. `threads` is as in Batch.
  DecodeOptions options;
  int threads = 0;

  // Forgives the notation in which readers differ, such as GS1 brackets or a UPC written as an EAN-13.
  bool lenient = false;

  // A baseline to compare with. A lost symbol or a new wrong read then fails the evaluation.
  std::string baseline;

  // A path at which to save this evaluation as a baseline.
  std::string save_baseline;

  // If set, the evaluation fails when a lower percentage of the symbols is read.
  std::optional<double> min_rate;

  // If set, the evaluation fails when more reads are wrong.
  std::optional<std::int64_t> max_wrong;
};

// Counts of symbols.
struct Score {
  std::int64_t labelled = 0;  // symbols in the labels, without the optional ones
  std::int64_t read = 0;      // those of them that were read
  std::int64_t wrong = 0;     // reads that match no label

  [[nodiscard]] std::int64_t missed() const { return labelled - read; }
};

// A share in percent, with the two ends of its 95% Wilson interval.
struct Rate {
  double percent;
  double low;
  double high;

  // The share that `count` has of `total`, or nothing if `total` is 0.
  static std::optional<Rate> of(std::int64_t count, std::int64_t total);
};

// Names a label or a read. `symbology` is empty if the label gives none.
struct SymbolInFile {
  std::string file;
  std::string symbology;
  std::string text;
};

// What has changed since a baseline. Only frames that are in both the baseline and the corpus are compared.
struct Changes {
  std::vector<SymbolInFile> lost;           // read in the baseline, and missed now
  std::vector<SymbolInFile> gained;         // missed in the baseline, and read now
  std::vector<SymbolInFile> newly_wrong;    // wrong reads that the baseline does not have
  std::vector<std::string> added_frames;    // in the corpus alone
  std::vector<std::string> removed_frames;  // in the baseline alone
};

// The outcome of one condition that EvalOptions set: `baseline`, `min_rate` or `max_wrong`.
struct Gate {
  std::string name;
  bool passed;
  std::string message;  // what was measured, in a line for a person
};

// Counts the reads whose risk is at most `up_to`, and above the `up_to` of the bin before. Reads of optional
// labels count too.
struct RiskBin {
  double up_to = 0;
  std::int64_t right = 0;
  std::int64_t wrong = 0;
  double expected_wrong = 0;  // the sum of their risks, which is how many wrong reads those predict
};

// The outcome of evaluate().
struct Evaluation {
  std::int64_t frames = 0;  // how many were scored
  Score total;
  std::map<std::string, Score> by_symbology;
  std::map<std::string, Score> by_tag;
  std::vector<SymbolInFile> missed;   // the labels that were not read
  std::vector<SymbolInFile> wrong;    // the reads that match no label
  std::optional<double> seconds;      // the time that decoding took, unless stored results were scored
  std::optional<Changes> changes;     // only if there is a baseline
  std::vector<Gate> gates;            // one for each condition that was set
  std::vector<std::string> warnings;  // about the labels and the files, a line each
  bool incomplete = false;            // true if a labelled file is missing or cannot be read

  // The reads by their risk, in bins that end at 1, 2 and 5 in each decade, up to the highest risk that a
  // read has. It is empty if the results have no risks.
  std::vector<RiskBin> by_risk{};

  // Whether every gate has passed.
  [[nodiscard]] bool passed() const;
};

// Decodes the corpus, or reads stored results, and compares the reads with the labels. Throws UsageError if
// the labels, the results or the baseline cannot be used, and Error if the new baseline cannot be saved.
Evaluation evaluate(const EvalOptions& options);

// An evaluation as plain text for people, as JSON, and as JUnit XML.
std::string evaluation_table(const Evaluation& evaluation);
std::string evaluation_json(const Evaluation& evaluation);
std::string evaluation_junit(const Evaluation& evaluation);

// An SVG picture with two plots: right reads against wrong reads as the limit on risk moves, and wrong reads
// against the number that the risks predict.
std::string evaluation_plot(const Evaluation& evaluation);

}  // namespace beltscan
