#pragma once

#include "beltscan/encode.h"
#include "lab/synth/random.h"

namespace beltscan {

// A symbol with data such as parcels carry. libzint draws the bars of all, so that they owe nothing to our
// tables.
Pattern random_symbol(Symbology symbology, Random& random);

Pattern random_code128(int characters, Random& random);

}  // namespace beltscan
