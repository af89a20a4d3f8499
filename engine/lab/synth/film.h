#pragma once

#include <deque>

#include "lab/synth/camera.h"
#include "lab/synth/frame.h"

namespace beltscan {

// A simulated belt that carries parcels past a camera, from right to left. Each lies in a scene of its own.
class BeltFilm {
 public:
  // Throws UsageError.
  BeltFilm(const SynthOptions& options, const FilmOptions& film);

  // False after the last frame. Throws UsageError where a symbol cannot fit.
  bool next(GreyBuffer& frame);

  // Of the parcels so far.
  [[nodiscard]] const std::vector<SynthFrame>& parcels() const { return parcels_; }

 private:
  void add_scene();

  SynthOptions scenes_;  // at least as long as a label needs
  FilmOptions film_;
  int width_;
  Random random_;
  Sensor sensor_;
  std::deque<Plane> belt_;
  int scenes_made_ = 0;
  double left_ = 0;  // of the frame, in the first scene
  std::vector<SynthFrame> parcels_;
};

}  // namespace beltscan
