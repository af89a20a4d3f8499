#pragma once

#include "beltscan/options.h"
#include "command.h"

namespace beltscan::cli {

// The options that `decode` and `eval` share.
void declare_decode_options(Arguments& arguments, DecodeOptions& options);
void declare_threads(Arguments& arguments, int& threads);

}  // namespace beltscan::cli
