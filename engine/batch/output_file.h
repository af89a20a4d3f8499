#pragma once

#include <string>

#include "media/file.h"

namespace beltscan {

// A results file that one run has locked. If it already has results, the new ones are written beside it to
// the *stage*, FILE.partial, until they are complete. A pipe, a device or standard output is just written to.
class OutputFile {
 public:
  // Throws Error if another run holds it.
  explicit OutputFile(const std::string& path);

  [[nodiscard]] bool is_stream() const { return !lock_; }
  [[nodiscard]] bool has_results() const { return lock_ && lock_.size() > 0; }
  [[nodiscard]] std::string staging_path() const { return path_ + ".partial"; }

  // Opens the file or its stage, keeping its first `keep` bytes.
  void begin(bool staged, std::int64_t keep);
  File& file() { return file_; }

  // These are for results that are put together from the file and its stage. The run has them locked from the
  // start.
  [[nodiscard]] std::string replacement_path() const { return path_ + ".new"; }
  void begin_replacement();
  void replace();

  // Puts staged results in their place.
  void publish();

 private:
  std::string path_;
  File lock_;
  File file_;
  bool staged_ = false;
};

}  // namespace beltscan
