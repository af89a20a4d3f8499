#include "lab/eval/corpus.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "batch/csv_table.h"
#include "batch/output/escapes.h"
#include "beltscan/error.h"
#include "beltscan/symbology.h"
#include "core/text.h"
#include "lab/eval/matching.h"
#include "lab/spreadsheet.h"

namespace beltscan {
namespace {

std::string plain_path(std::string_view written) {
  std::string path(written);
  std::replace(path.begin(), path.end(), '\\', '/');
  while (path.starts_with("./")) path.erase(0, 2);
  return path;
}

bool is_too_short(std::string_view symbology, std::string_view text) {
  static const std::map<std::string_view, std::size_t> kLengths = {
      {"ean13", 13}, {"upca", 12}, {"ean8", 8}, {"upce", 8}};
  if (text.empty() || !all_digits(text)) return false;
  const auto length = kLengths.find(symbology);
  return length != kLengths.end() ? text.size() < length->second : symbology == "itf" && text.size() % 2 == 1;
}

}  // namespace

std::string ruin_of(std::string_view symbology, std::string_view text) {
  if (is_scientific(text)) return fmt::format("a spreadsheet has rounded a number to {}", text);
  return is_too_short(symbology, text)
             ? fmt::format("{} is too short for {}, and may have lost a leading zero", text, symbology)
             : "";
}

std::vector<std::string> tags_of(const Label& label) {
  std::string spaced = label.tags;
  std::replace_if(
      spaced.begin(), spaced.end(),
      [](char letter) { return letter == ';' || letter == ',' || letter == '|'; }, ' ');
  std::vector<std::string> tags;
  for (const std::string_view tag : split(spaced, ' ')) {
    if (!tag.empty() && std::find(tags.begin(), tags.end(), tag) == tags.end()) tags.emplace_back(tag);
  }
  return tags;
}

Corpus load_labels(const std::string& path, std::vector<std::string>& warnings) {
  CsvTable table(TextFile(path), {"file", "text"});
  const auto cell = [&](std::string_view name) { return table.cell(table.column(name)); };
  const auto warn = [&](std::string_view message) {
    warnings.push_back(fmt::format("{}: {}", table.place(), message));
  };
  std::map<std::string, std::string, std::less<>> symbologies;
  Corpus corpus;
  while (table.next_row()) {
    const std::string file =
        plain_path(unescape_file_name(unescape_control_pictures(without_guard(trimmed(cell("file"))))));
    if (file.empty()) throw Error(table.place() + " names no file");
    const auto [spelling, is_new] = symbologies.try_emplace(std::string(trimmed(cell("symbology"))));
    if (is_new) spelling->second = usual_name(spelling->first);
    if (is_new && !spelling->first.empty() && !find_symbology(spelling->second)) {
      warn(fmt::format("'{}' is no symbology that beltscan reads", spelling->first));
    }
    Label label{spelling->second, plain_text(cell("text")), std::string(trimmed(cell("tags"))),
                table.row_number()};
    for (const std::string& tag : tags_of(label))
      label.optional = label.optional || lower_case(tag) == "optional";
    if (const std::string ruin = ruin_of(label.symbology, label.text); !ruin.empty())
      warn(ruin + "; format the column as text and enter it again");
    if (label.text.empty() && !label.symbology.empty())
      warn("it has a symbology and no text, so it counts as no symbol");
    corpus[file].labels.push_back(std::move(label));
  }
  if (corpus.empty()) throw Error(path + " has no labels");
  return corpus;
}

Corpus::iterator find_frame(Corpus& corpus, std::string_view path) {
  const std::string plain = plain_path(path);
  for (std::string_view rest = plain;; rest.remove_prefix(rest.find('/') + 1)) {
    const auto found = corpus.find(rest);
    if (found != corpus.end() || rest.find('/') == std::string_view::npos) return found;
  }
}

}  // namespace beltscan
