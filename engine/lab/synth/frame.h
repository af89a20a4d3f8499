#pragma once

#include "beltscan/synth.h"
#include "lab/synth/plane.h"
#include "lab/synth/random.h"

namespace beltscan {

// A frame before it is photographed.
struct Setting {
  Plane scene;
  Conditions conditions;  // with the preset's
  SynthFrame frame;       // without its picture
};

// Chooses its contents and conditions. Throws UsageError.
Setting compose(const SynthOptions& asked, int index, Random& random);

}  // namespace beltscan
