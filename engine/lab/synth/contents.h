#pragma once

#include "beltscan/encode.h"
#include "lab/synth/random.h"

namespace beltscan {

// The bars that simulated labels have for this text. Throws UsageError.
Pattern printed_symbol(Symbology symbology, std::string_view text);

// A symbol with data such as parcels carry. libzint draws the bars of all, so that they owe nothing to our
// tables.
Pattern random_symbol(Symbology symbology, Random& random, int digits = 0);

Pattern random_code128(int characters, Random& random);

}  // namespace beltscan
