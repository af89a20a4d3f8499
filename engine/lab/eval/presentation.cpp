// An evaluation for people, for programs and for a CI server.

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "batch/output/escapes.h"
#include "batch/output/markup.h"
#include "lab/eval/risk_bins.h"

namespace beltscan {
namespace {

using Json = nlohmann::ordered_json;
using Symbols = std::vector<SymbolInFile>;

std::optional<Rate> read_rate(const Score& score) {
  return Rate::of(score.read, score.labelled);
}
std::optional<Rate> wrong_rate(const Score& score) {
  return Rate::of(score.wrong, score.read + score.wrong);
}

double symbols_per_second(const Evaluation& evaluation, double seconds) {
  return static_cast<double>(evaluation.total.read) / std::max(seconds, 1e-9);
}

std::string rate_text(const std::optional<Rate>& rate) {
  return rate ? fmt::format("{:6.2f}% ({:.2f} to {:.2f})", rate->percent, rate->low, rate->high) : "";
}

std::string table_row(std::string_view name, const Score& score) {
  return fmt::format("{:22}{:>9}{:>9}{:>8}{:>7}  {}\n", printable(name), score.labelled, score.read,
                     score.missed(), score.wrong, rate_text(read_rate(score)));
}

std::string table_section(std::string_view heading, const std::map<std::string, Score>& scores) {
  if (scores.empty()) return {};
  std::string text = fmt::format("{:22}{:>9}{:>9}{:>8}{:>7}  read rate (95% interval)\n", heading, "labelled",
                                 "read", "missed", "wrong");
  for (const auto& [name, score] : scores) text += table_row(name, score);
  return text + '\n';
}

std::string risk_section(std::string_view heading, const std::vector<RiskBin>& bins) {
  if (bins.empty()) return {};
  std::string text = fmt::format("{:22}{:>9}{:>9}{:>16}\n", heading, "right", "wrong", "expected wrong");
  for (const RiskBin& bin : bins)
    text += fmt::format("{:<22g}{:>9}{:>9}{:>16.2f}\n", bin.up_to, bin.right, bin.wrong, bin.expected_wrong);
  return text + '\n';
}

std::string described(const SymbolInFile& symbol) {
  return fmt::format("{}  {}  {}", symbol.file, symbol.symbology, symbol.text);
}
std::string described(const std::string& file) {
  return file;
}

template <typename Entries>
std::string table_list(std::string_view word, const Entries& entries) {
  std::string text;
  for (const auto& entry : entries) text += fmt::format("{:13}{}\n", word, printable(described(entry)));
  return text;
}

std::string dumped(const Json& value) {
  return value.dump(-1, ' ', true, Json::error_handler_t::replace);
}

Json rate_json(const std::optional<Rate>& rate) {
  return rate ? Json{{"percent", rate->percent}, {"low", rate->low}, {"high", rate->high}} : Json();
}

Json score_json(const Score& score) {
  return {{"labelled", score.labelled},
          {"read", score.read},
          {"missed", score.missed()},
          {"wrong", score.wrong},
          {"read_rate", rate_json(read_rate(score))},
          {"wrong_rate", rate_json(wrong_rate(score))}};
}

Json scores_json(const std::map<std::string, Score>& scores) {
  nlohmann::json object = nlohmann::json::object();
  for (const auto& [name, score] : scores) object[name] = score_json(score);
  return object;
}

Json entry_json(const SymbolInFile& symbol) {
  return {{"file", escape_file_name(symbol.file)}, {"symbology", symbol.symbology}, {"text", symbol.text}};
}
Json entry_json(const std::string& text) {
  return escape_file_name(text);
}
Json entry_json(const RiskBin& bin) {
  return {{"up_to", bin.up_to},
          {"right", bin.right},
          {"wrong", bin.wrong},
          {"expected_wrong", bin.expected_wrong}};
}
Json entry_json(const Gate& gate) {
  return {{"name", gate.name}, {"passed", gate.passed}, {"message", gate.message}};
}

// Entry by entry: a tree of a million of them would be ten times the size of its text.
template <typename Entries>
void append_json_list(std::string& text, std::string_view key, const Entries& entries) {
  text += fmt::format(",\n\"{}\":[", key);
  for (const auto& entry : entries)
    text += (&entry == entries.data() ? "\n" : ",\n") + dumped(entry_json(entry));
  text += ']';
}

class TestSuite {
 public:
  void add(std::string_view group, std::string_view name, std::string_view message, bool passed) {
    const std::string text = markup_text(message);
    cases_ += fmt::format("<testcase classname=\"beltscan.{}\" name=\"{}\">{}</testcase>\n", group,
                          markup_text(name),
                          passed ? fmt::format("<system-out>{}</system-out>", text)
                                 : fmt::format("<failure message=\"{}\"/>", text));
    ++tests_;
    failures_ += passed ? 0 : 1;
  }

  void add_failures(std::string_view group, const Symbols& symbols) {
    for (const SymbolInFile& symbol : symbols) add(group, described(symbol), group, false);
  }

  [[nodiscard]] std::string document(double seconds, const std::string& output) const {
    return fmt::format(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n<testsuite name=\"beltscan eval\" "
        "tests=\"{}\" "
        "failures=\"{}\" errors=\"0\" "
        "time=\"{:.3f}\">\n{}<system-out>{}</system-out>\n</testsuite>\n</testsuites>\n",
        tests_, failures_, seconds, cases_, output);
  }

 private:
  std::string cases_;
  std::int64_t tests_ = 0;
  std::int64_t failures_ = 0;
};

}  // namespace

std::string evaluation_table(const Evaluation& evaluation) {
  std::string text = table_list("missed", evaluation.missed) + table_list("wrong", evaluation.wrong);
  if (!text.empty()) text += '\n';
  text += table_section("symbology", evaluation.by_symbology) + table_section("tag", evaluation.by_tag);
  text += risk_section("limit on risk", by_limit(evaluation.by_risk)) +
          risk_section("decade of risk, up to", by_decade(evaluation.by_risk));
  text += table_row(fmt::format("all {} frames", evaluation.frames), evaluation.total);
  if (const auto wrong = wrong_rate(evaluation.total))
    text += fmt::format("wrong among the reads: {}\n", rate_text(wrong));
  if (const auto& seconds = evaluation.seconds)
    text += fmt::format("{:.0f} right symbols a second\n", symbols_per_second(evaluation, *seconds));
  if (!evaluation.gates.empty()) text += '\n';
  if (const auto& changes = evaluation.changes) {
    text +=
        table_list("new frame", changes->added_frames) + table_list("frame gone", changes->removed_frames);
    text += table_list("gained", changes->gained) + table_list("lost", changes->lost) +
            table_list("newly wrong", changes->newly_wrong);
  }
  for (const Gate& gate : evaluation.gates)
    text += fmt::format("{} {}: {}\n", gate.name, gate.passed ? "passed" : "FAILED", gate.message);
  return text;
}

std::string evaluation_json(const Evaluation& evaluation) {
  const auto& seconds = evaluation.seconds;
  std::string text =
      dumped({{"format_version", 1},
              {"passed", evaluation.passed()},
              {"frames", evaluation.frames},
              {"total", score_json(evaluation.total)},
              {"seconds", seconds ? Json(*seconds) : Json()},
              {"symbols_per_second", seconds ? Json(symbols_per_second(evaluation, *seconds)) : Json()},
              {"by_symbology", scores_json(evaluation.by_symbology)},
              {"by_tag", scores_json(evaluation.by_tag)}});
  text.pop_back();
  append_json_list(text, "gates", evaluation.gates);
  append_json_list(text, "by_risk_limit", by_limit(evaluation.by_risk));
  append_json_list(text, "by_risk_decade", by_decade(evaluation.by_risk));
  append_json_list(text, "missed", evaluation.missed);
  append_json_list(text, "wrong", evaluation.wrong);
  if (const auto& changes = evaluation.changes) {
    append_json_list(text, "lost", changes->lost);
    append_json_list(text, "gained", changes->gained);
    append_json_list(text, "newly_wrong", changes->newly_wrong);
    append_json_list(text, "added_frames", changes->added_frames);
    append_json_list(text, "removed_frames", changes->removed_frames);
  }
  append_json_list(text, "warnings", evaluation.warnings);
  text += "}\n";
  return text;
}

std::string evaluation_junit(const Evaluation& evaluation) {
  TestSuite suite;
  suite.add("corpus", "every labelled file is there and readable",
            fmt::format("{} frames", evaluation.frames), !evaluation.incomplete);
  for (const auto& [name, score] : evaluation.by_symbology) {
    suite.add("symbology", name,
              fmt::format("{} of {} read, {} wrong", score.read, score.labelled, score.wrong), true);
  }
  for (const Gate& gate : evaluation.gates) suite.add("gate", gate.name, gate.message, gate.passed);
  if (const auto& changes = evaluation.changes) {
    suite.add_failures("lost", changes->lost);
    suite.add_failures("newly-wrong", changes->newly_wrong);
  }
  std::string output;
  for (const std::string& warning : evaluation.warnings) output += markup_text(warning) + '\n';
  for (const SymbolInFile& symbol : evaluation.missed)
    output += "missed " + markup_text(described(symbol)) + '\n';
  for (const SymbolInFile& symbol : evaluation.wrong)
    output += "wrong " + markup_text(described(symbol)) + '\n';
  return suite.document(evaluation.seconds.value_or(0), output);
}

}  // namespace beltscan
