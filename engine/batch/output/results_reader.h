#pragma once

#include <functional>
#include <string>
#include <vector>

#include "batch/loose_search.h"
#include "beltscan/result.h"

namespace beltscan {

// A frame from a results file. A CSV lacks the frame's size, its time, and the fields of its symbols.
struct StoredFrame {
  FrameResult result;
  std::vector<std::string> symbologies;  // one for each symbol, as written: other readers have other names
};

using StoredFrameCallback = std::function<void(const StoredFrame&)>;

struct ResultsNotes {
  bool is_cut_short = false;  // a CSV ends inside a row, which is left out
  std::vector<std::string> warnings;
};

// Streams the frames of a CSV, JSON or JSON Lines file, with the escapes undone. A CSV from another reader
// needs only the columns `file` and `text`. Rows of one frame that do not follow each other come as several
// frames. With `search`, rows that lack what it seeks may be left out. Throws Error.
ResultsNotes read_results(const std::string& path, const StoredFrameCallback& on_frame,
                          const LooseSearch* search = nullptr);

// Whether a file begins as results do, and not as a summary or some other table.
bool looks_like_results(const std::string& path);

}  // namespace beltscan
