#pragma once

#include <string_view>
#include <vector>

namespace beltscan {

std::string_view version();

// The instruction set that the kernels run on: "avx512", "avx2", "sse4", "neon" or "portable". It is the best
// that the machine has, unless the environment variable BELTSCAN_SIMD names another. Throws UsageError if
// that variable names one that is not available.
std::string_view instruction_set();

// Those that this machine can run, best first.
std::vector<std::string_view> available_instruction_sets();

// Switches the whole process, for tests and benchmarks. No other thread may be decoding.
void use_instruction_set(std::string_view name);

}  // namespace beltscan
