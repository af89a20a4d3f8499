#pragma once

#include <string_view>
#include <vector>

#include "beltscan/encode.h"

namespace beltscan {

// The rows of modules that libzint draws, without blank columns at their sides. `kind` is one of its BARCODE_
// numbers, and `option` its option_2. Throws UsageError.
std::vector<Pattern::Row> zint_rows(int kind, std::string_view data, int option = 0);

// Does the same with the encoder that a symbology's traits name.
std::vector<Pattern::Row> zint_rows(Symbology symbology, std::string_view data, int option = 0);

}  // namespace beltscan
