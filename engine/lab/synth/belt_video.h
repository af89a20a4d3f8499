#pragma once

#include <deque>

#include "lab/synth/camera.h"
#include "lab/synth/frame.h"

namespace beltscan {

// A simulated belt that carries parcels past a pinhole camera, from right to left. The top of each parcel is
// a scene of its own. Lengths are in the pixels that they take up on the belt, in the middle of the picture.
class BeltVideo {
 public:
  // Throws UsageError.
  BeltVideo(const SynthOptions& options, const FilmOptions& video);

  // Renders the next frame, or returns false after the last. Throws UsageError if a symbol cannot fit.
  bool next(GreyBuffer& frame);

  // The labels of the parcels so far.
  [[nodiscard]] const std::vector<SynthFrame>& parcels() const { return parcels_; }

 private:
  struct Parcel {
    Plane top;
    float left;  // along the belt, from the middle of the picture
    float height;
    float speed;
  };
  // Where the rays of one column of pixels meet a surface.
  struct Hit {
    const Plane* surface;
    float x;
    float scale;  // lengths for each pixel of the column
  };

  [[nodiscard]] Hit hit_of(float column, float height) const;
  // The parcels that a column's rays pass through, the highest first, and then the belt.
  [[nodiscard]] std::vector<Hit> hits_of(int column) const;
  void add_parcel(float left);
  void move_on();

  SynthOptions scenes_;  // at least as long as a label needs
  FilmOptions video_;
  Point size_;  // of a frame
  Point lean_;  // its sine and cosine
  float distance_;
  Interval view_;  // the part of the belt that parcels are seen on
  float gap_ = 0;  // between parcels, so that none hides another
  Random random_;
  Sensor sensor_;
  Plane belt_;
  double travel_ = 0;
  std::deque<Parcel> in_view_;
  std::vector<SynthFrame> parcels_;
};

}  // namespace beltscan
