#pragma once

#include "batch/track/scene.h"
#include "core/read/recovery.h"

namespace beltscan {

// Chooses the frames of a video in which unread symbols are fitted. Fitting is most of the cost of a frame,
// and what fails in one frame fails in the next too, so each symbol gets a few views, spread over its way
// through the picture.
class FitSchedule {
 public:
  // Says how to fit the frame that the scene has just advanced to.
  Fitting next(const Scene& scene);

  // A fit has read a symbol, so the next frame is worth fitting too: it may confirm that read.
  void note_success() { change_ = 1; }

 private:
  float change_ = 1;  // how much has changed since the last fitted frame; 1 is enough for another try
};

}  // namespace beltscan
