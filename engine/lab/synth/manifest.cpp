#include <fmt/core.h>

#include <filesystem>
#include <set>

#include "batch/output/escapes.h"
#include "beltscan/files.h"
#include "beltscan/synth.h"
#include "beltscan/tracking.h"
#include "lab/eval/corpus.h"

namespace beltscan {

void write_manifest(const std::string& folder, const std::string& path) {
  const std::string labels = std::filesystem::path(folder) / "labels.csv";
  refuse_to_overwrite_input(path, {&labels, 1});
  std::vector<std::string> warnings;
  std::set<std::string> listed;
  std::string csv = "number,symbology\r\n";
  for (const auto& [file, frame] : load_labels(labels, warnings)) {
    for (const Label& label : frame.labels) {
      const auto symbology = find_symbology(label.symbology);
      const auto tracking = symbology ? tracking_of(*symbology, label.text) : std::nullopt;
      const std::string& number = tracking ? tracking->number : label.text;
      if (!number.empty() && listed.insert(number).second)
        csv += fmt::format("{},{}\r\n", csv_cell(number, true), csv_cell(label.symbology, true));
    }
  }
  write_file(path, csv);
}

}  // namespace beltscan
