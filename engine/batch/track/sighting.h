#pragma once

#include <memory>

#include "batch/fuse/crop.h"
#include "batch/track/bar_profile.h"
#include "batch/track/motion.h"

namespace beltscan {

// A symbol, read or not, as one frame shows it.
struct Sighting {
  Corners outline{};
  std::optional<Symbol> symbol{};    // if it was read
  Reason reason = Reason::kUnknown;  // if it was not
  bool is_spared = false;            // it got no recovery, because a symbol that was read should be here
  bool is_diagnosed = true;          // it was fitted; some reasons do not show without a fit
  BarProfile bars{};                 // empty where no pixels are at hand
  std::shared_ptr<const Crop> crop{};
};

// All that tracking needs of one frame.
struct Observation {
  FrameResult frame;  // its symbols are in `sightings`
  std::vector<Sighting> sightings{};
  Motion motion{};                    // since the frame before it
  std::optional<double> name_time{};  // in seconds, if the image's name tells when it was taken
};

}  // namespace beltscan
