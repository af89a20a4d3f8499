#pragma once

#include <optional>

#include "lab/synth/label.h"

namespace beltscan {

// How a label lies before the camera: the map between its modules, counted from its middle, and the frame.
struct Pose {
  Point middle;
  Point along;  // one module of the label's x axis, in pixels
  Point lean;   // the growth in distance from the camera for each module
  float shear = 0;

  [[nodiscard]] Point to_frame(Point place) const;
  [[nodiscard]] QuadPoint to_label(QuadPoint pixels) const;
};

// What a label is stuck on, and how it is lit. The members are as in Conditions.
struct Surface {
  float wrinkle = 0;
  float curve = 0;
  float shading = 0;
  float fold = 1;
};

// Places a label of `size` modules wholly inside the frame. Returns nothing if it does not fit at that scale
// and angle.
std::optional<Pose> choose_pose(Point size, Point frame, Point along, float tilt, float shear,
                                Random& random);

// The outline in the frame of a label of `size` modules.
Corners outline_of(const Pose& pose, Point size);

// The reflectance of a belt.
Plane draw_belt(int width, int height, Random& random);

// Lays a label on the scene, and under it a carton, if asked.
void lay_label(Plane& scene, const PrintedLabel& label, const Pose& pose, const Surface& surface,
               bool on_carton, Random& random);

}  // namespace beltscan
