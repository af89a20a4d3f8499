#pragma once

#include "beltscan/eval.h"
#include "lab/eval/corpus.h"

// A baseline is JSON Lines: a header, then a line for each label, wrong read and frame with neither, in the
// order of the files. It holds no timings, so that its diff shows only what changed:
//
//   {"format_version":1,"kind":"beltscan baseline","options":"..."}
//   {"file":"0001.jpg","outcome":"read","symbology":"code128","text":"JD0123"}
//
// An outcome is read, missed, wrong or empty. Optional labels are left out.
namespace beltscan {

std::string baseline_text(const Corpus& corpus, const std::string& options);

class Baseline {
 public:
  // Throws Error.
  explicit Baseline(const std::string& path);

  [[nodiscard]] const std::string& options() const { return options_; }
  [[nodiscard]] Changes compare(const Corpus& corpus) const;

 private:
  struct Entry {
    std::string outcome;
    std::string symbology;
    std::string text;
  };

  static void compare_frame(const std::string& file, const LabelledFrame& frame, std::vector<Entry> earlier,
                            Changes& changes);

  std::string options_;
  std::map<std::string, std::vector<Entry>, std::less<>> frames_;
};

}  // namespace beltscan
