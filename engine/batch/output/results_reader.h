#pragma once

#include <functional>
#include <string>
#include <vector>

#include "beltscan/result.h"

namespace beltscan {

// A frame from a results file. Of each symbol, it has the text, the raw data, the flags and the module size.
struct StoredFrame {
  FrameResult result;
  std::vector<std::string> symbologies;  // one for each symbol, as written: other readers have other names
};

using StoredFrameCallback = std::function<void(const StoredFrame&)>;

struct ResultsNotes {
  bool is_cut_short = false;  // a CSV ends inside a row, which is left out
  std::vector<std::string> warnings;
};

// Streams the frames of a CSV, JSON or JSON Lines file, with the escapes undone. Of a CSV from another
// reader, only the columns `file` and `text` are needed. Rows of one frame that do not follow each other
// come as several frames. Throws Error.
ResultsNotes read_results(const std::string& path, const StoredFrameCallback& on_frame);

}  // namespace beltscan
