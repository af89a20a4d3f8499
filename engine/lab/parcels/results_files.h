#pragma once

#include "batch/output/results_reader.h"
#include "beltscan/parcels.h"

namespace beltscan {

// The results files that some paths name. A folder stands for those in it and below it.
class ResultsFiles {
 public:
  // The visitor gets the path of the results file too.
  using Visitor = std::function<void(const StoredFrame& frame, const std::string& results)>;

  // Throws UsageError for a path that is missing, and if there are no results at all.
  explicit ResultsFiles(const std::vector<std::string>& paths);

  // Visits each frame, as read_results does, until `is_enough` says so. A file that cannot be read is an
  // error in the notes, and the others go on. Throws UsageError if all of them fail before their first frame.
  ParcelNotes read(const Visitor& visit, const LooseSearch* search = nullptr,
                   const std::function<bool()>& is_enough = {}) const;

  // Returns false if one of the files is a pipe.
  [[nodiscard]] bool can_be_read_again() const;

 private:
  void add_folder(const std::string& folder);

  std::vector<std::string> files_;
  std::vector<std::string> passed_over_;
  std::vector<std::string> errors_;
};

}  // namespace beltscan
