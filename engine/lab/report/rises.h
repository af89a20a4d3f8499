#pragma once

#include "lab/report/frame_table.h"

// Tests of whether the share of something bad is clearly up.
namespace beltscan {

struct Share {
  double bad = 0;
  double all = 0;
  double runs = 0;  // the number of runs of frames in a row that have something bad

  [[nodiscard]] double rate() const { return all > 0 ? bad / all : 0; }
};

// Gives what one frame adds to a Share, without `runs`.
using Trials = Share (*)(const FrameRow&);

struct Rise {
  Share before;
  Share during;
  const FrameRow* first = nullptr;
  const FrameRow* last = nullptr;
};

// Finds the part of a camera's frames that is most clearly worse than all before it. `comparisons` is how
// many cameras are looked at, of which some will seem worse by chance.
std::optional<Rise> find_rise(std::span<const FrameRow> frames, Trials trials, std::size_t comparisons);

// Does the same against the share of another night.
std::optional<Rise> find_rise_since(Share before, std::span<const FrameRow> frames, Trials trials,
                                    std::size_t comparisons);

}  // namespace beltscan
