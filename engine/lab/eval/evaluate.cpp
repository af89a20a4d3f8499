#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "batch/output/results_reader.h"
#include "beltscan/batch.h"
#include "beltscan/error.h"
#include "beltscan/files.h"
#include "core/symbology/profiles.h"
#include "core/text.h"
#include "lab/eval/baseline.h"
#include "lab/eval/matching.h"
#include "lab/eval/risk_bins.h"
#include "lab/spreadsheet.h"
#include "media/video/video_formats.h"

namespace beltscan {
namespace {

namespace fs = std::filesystem;

fs::path labels_path(const std::string& corpus) {
  std::error_code ignored;
  if (!fs::is_directory(corpus, ignored)) return corpus;
  for (const fs::directory_entry& entry : fs::directory_iterator(corpus, ignored)) {
    if (lower_case(entry.path().filename().string()) == "labels.csv") return entry.path();
  }
  throw Error(corpus + " has no labels.csv");
}

class Evaluator {
 public:
  explicit Evaluator(const EvalOptions& options)
      : options_(&options),
        labels_(labels_path(options.corpus)),
        corpus_(load_labels(labels_, result_.warnings)) {
    if (!options.baseline.empty()) baseline_.emplace(options.baseline);
    refuse_to_overwrite_input(options.save_baseline, std::array{labels_.string(), options.results});
  }

  void gather() {
    if (!options_->results.empty()) {
      const ResultsNotes notes = read_results(options_->results, [&](const StoredFrame& frame) {
        const std::string& file = frame.result.file;
        auto labelled = find_frame(corpus_, file);
        // The labels of a folder's passes name the folder.
        if (labelled == corpus_.end() && frame.result.pass)
          labelled = find_frame(corpus_, std::string_view(file).substr(0, file.rfind('/')));
        add_frame(labelled, frame.result, frame.symbologies);
      });
      for (const std::string& warning : notes.warnings) warn(warning);
      if (notes.is_cut_short) warn(options_->results + " ends inside a row, which is left out");
      return;
    }
    Batch batch;
    batch.inputs = {(labels_.parent_path() / "").string()};
    if (batch.inputs[0].empty()) batch.inputs[0] = "./";
    batch.options = options_->options;
    batch.threads = options_->threads;
    const auto on_frame = [&](const FrameResult& frame, const Totals&) {
      std::vector<std::string> symbologies;
      symbologies.reserve(frame.symbols.size());
      for (const Symbol& symbol : frame.symbols) symbologies.emplace_back(name_of(symbol.symbology));
      auto labelled = corpus_.find(std::string_view(frame.file).substr(batch.inputs[0].size()));
      if (labelled == corpus_.end())
        labelled = corpus_.find(fs::absolute(frame.file).lexically_normal().string());
      add_frame(labelled, frame, symbologies);
    };
    result_.seconds = decode_batch(batch, on_frame).seconds;
  }

  Evaluation finish() {
    for (const auto& [file, frame] : corpus_) score_frame(file, frame);
    if (result_.frames == 0)
      throw UsageError(fmt::format("none of the files that {} names is there, such as {}", labels_.string(),
                                   corpus_.begin()->first));
    add_hints();
    apply_gates();
    std::error_code ignored;
    if (!result_.passed() && fs::equivalent(options_->baseline, options_->save_baseline, ignored)) {
      warn("the baseline was not replaced, because the run did not pass");
    } else if (!options_->save_baseline.empty()) {
      write_file(options_->save_baseline, baseline_text(corpus_, settings()));
    }
    return std::move(result_);
  }

 private:
  void warn(std::string message) { result_.warnings.push_back(std::move(message)); }

  [[nodiscard]] std::string settings() const {
    return (options_->results.empty() ? options_->options.describe() : "a results file") +
           (options_->lenient ? " lenient" : "");
  }

  void add_frame(Corpus::iterator labelled, const FrameResult& decoded,
                 const std::vector<std::string>& symbologies) {
    if (labelled == corpus_.end()) {
      if (decoded.page == 0) warn(decoded.file + " has no label, and is not counted");
      return;
    }
    LabelledFrame& frame = labelled->second;
    frame.seen = true;
    // A video's labels are for symbols, each of which is in many frames.
    const bool is_video = !decoded.pass && (decoded.time || video_format_by_name(decoded.file) != nullptr);
    if (decoded.status == Status::kError) {
      result_.incomplete = true;
      warn(fmt::format("{}: {}", decoded.file, decoded.detail));
    }
    for (std::size_t index = 0; index < decoded.symbols.size(); ++index) {
      const auto [name, is_new] = usual_names_.try_emplace(symbologies[index]);
      if (is_new) name->second = usual_name(name->first);
      ReadText reading{name->second, decoded.symbols[index].text, decoded.symbols[index].raw};
      const bool is_right = claim_label(frame, reading) || (is_video && is_labelled(frame, reading));
      if (const auto risk = decoded.symbols[index].risk) count_by_risk(result_.by_risk, *risk, is_right);
      if (is_right) continue;
      if (!options_->results.empty()) warn_if_ruined(decoded.file, reading, frame);
      frame.wrong.push_back(std::move(reading));
    }
  }

  void warn_if_ruined(const std::string& file, const ReadText& reading, const LabelledFrame& frame) {
    std::string ruin = ruin_of(reading.symbology, reading.text);
    for (const Label& label : frame.labels) {
      if (ruin.empty() && may_be_ruined_from(reading.text, label.text))
        ruin = fmt::format("a spreadsheet may have made {} of {}", reading.text, label.text);
    }
    if (!ruin.empty())
      warn(fmt::format("{}, for {}: {}; score the results as they were written", options_->results, file,
                       ruin));
  }

  [[nodiscard]] bool is_labelled(const LabelledFrame& frame, const ReadText& reading) const {
    return std::ranges::any_of(frame.labels, [&](const Label& label) {
      return !label.text.empty() && matches(label, reading, options_->lenient);
    });
  }

  // The label that asks most is served first, so that one with no symbology stays free for another read.
  bool claim_label(LabelledFrame& frame, const ReadText& reading) const {
    const auto rank = [](const Label& label) { return std::pair(label.optional, label.symbology.empty()); };
    Label* best = nullptr;
    for (Label& label : frame.labels) {
      if (label.read || label.text.empty() || !matches(label, reading, options_->lenient)) continue;
      if (best == nullptr || rank(label) < rank(*best)) best = &label;
    }
    if (best != nullptr) best->read = true;
    return best != nullptr;
  }

  void count(const std::string& symbology, const Label& tagged, std::int64_t Score::*member) {
    ++(result_.total.*member);
    ++(result_.by_symbology[symbology.empty() ? "(any)" : symbology].*member);
    for (const std::string& tag : tags_of(tagged)) ++(result_.by_tag[tag].*member);
  }

  void score_frame(const std::string& file, const LabelledFrame& frame) {
    if (!frame.seen) {
      result_.incomplete = true;
      warn(fmt::format("{}, row {}: {} is missing{}, and is not counted", labels_.string(),
                       frame.labels[0].row, file, options_->results.empty() ? "" : " from the results"));
      return;
    }
    ++result_.frames;
    for (const Label& label : frame.labels) {
      if (label.optional || label.text.empty()) continue;
      count(label.symbology, label, &Score::labelled);
      label.read ? count(label.symbology, label, &Score::read) : explain_miss(file, label, frame.wrong);
    }
    for (const ReadText& reading : frame.wrong) {
      count(reading.symbology, frame.labels[0], &Score::wrong);
      result_.wrong.push_back({file, reading.symbology, reading.text});
    }
  }

  void explain_miss(const std::string& file, const Label& label, const std::vector<ReadText>& wrong) {
    result_.missed.push_back({file, label.symbology, label.text});
    const auto differs_in_notation = [&](const ReadText& reading) { return matches(label, reading, true); };
    if (std::any_of(wrong.begin(), wrong.end(), differs_in_notation)) ++forgivable_;
    for (const ReadText& reading : wrong) {
      const std::size_t zeros = reading.text.find_first_not_of('0');
      if (zeros == 0 || zeros == std::string::npos || reading.text.substr(zeros) != label.text) continue;
      warn(fmt::format("{}, row {}: {} was read as {}; a spreadsheet may have dropped the leading zero",
                       labels_.string(), label.row, label.text, reading.text));
    }
  }

  void add_hints() {
    if (forgivable_ > 0)
      warn(fmt::format("{} of the misses differ from a read only in notation; --lenient would accept them",
                       forgivable_));
    std::vector<std::string> turned_off;
    for (const auto& [name, score] : result_.by_symbology) {
      const auto symbology = find_symbology(name);
      if (symbology && score.missed() > 0 && !is_sought(*symbology, options_->options))
        turned_off.push_back(name);
    }
    if (options_->results.empty() && !turned_off.empty())
      warn(fmt::format("labelled, but not among --symbologies: {}", fmt::join(turned_off, ", ")));
    if (baseline_ && baseline_->options() != settings())
      warn("the baseline was made with other options: " + baseline_->options());
  }

  void apply_gates() {
    const Score& total = result_.total;
    if (baseline_) {
      const Changes& changes = result_.changes.emplace(baseline_->compare(corpus_));
      if (std::ssize(changes.added_frames) == result_.frames)
        throw UsageError(options_->baseline + " has no frame in common with this corpus");
      result_.gates.push_back({"baseline", changes.lost.empty() && changes.newly_wrong.empty(),
                               fmt::format("{} lost, {} gained, {} newly wrong", changes.lost.size(),
                                           changes.gained.size(), changes.newly_wrong.size())});
    }
    if (const auto& least = options_->min_rate) {
      const double rate = Rate::of(total.read, total.labelled).value_or(Rate{100, 0, 100}).percent;
      result_.gates.push_back(
          {"min-rate", rate >= *least, fmt::format("{:.3f}% read, at least {}% needed", rate, *least)});
    }
    if (const auto& most = options_->max_wrong) {
      result_.gates.push_back({"max-wrong", total.wrong <= *most,
                               fmt::format("{} wrong, at most {} allowed", total.wrong, *most)});
    }
  }

  const EvalOptions* options_;
  Evaluation result_;
  fs::path labels_;
  Corpus corpus_;
  std::optional<Baseline> baseline_;
  std::map<std::string, std::string> usual_names_;
  std::int64_t forgivable_ = 0;
};

}  // namespace

std::optional<Rate> Rate::of(std::int64_t count, std::int64_t total) {
  if (total == 0) return std::nullopt;
  constexpr double kZSquared = 1.96 * 1.96;
  const auto hits = static_cast<double>(count);
  const auto trials = static_cast<double>(total);
  const double middle = (hits + kZSquared / 2) / (trials + kZSquared);
  const double half =
      std::sqrt(kZSquared * (hits * (trials - hits) / trials + kZSquared / 4)) / (trials + kZSquared);
  return Rate{100 * hits / trials, 100 * std::max(0.0, middle - half), 100 * std::min(1.0, middle + half)};
}

bool Evaluation::passed() const {
  return std::all_of(gates.begin(), gates.end(), [](const Gate& gate) { return gate.passed; });
}

Evaluation evaluate(const EvalOptions& options) {
  std::optional<Evaluator> evaluator;
  try {
    evaluator.emplace(options).gather();
  } catch (const Error& error) {
    throw UsageError(error.what());
  }
  return evaluator->finish();
}

}  // namespace beltscan
