#pragma once

#include <string_view>
#include <vector>

// The release, and the instruction set that it runs on. The views that these functions return last as long as
// the program. All but use_instruction_set are safe to call from any thread.
namespace beltscan {

// The release's number, such as "1.2.3".
std::string_view version();

// The instruction set that the kernels run on: "avx512", "avx2", "sse4", "neon" or "portable". It is the
// fastest that the machine has, unless the environment variable BELTSCAN_SIMD names another. Results are the
// same on all of them. Throws UsageError if that variable names one that is not available.
std::string_view instruction_set();

// The instruction sets that this machine can run, fastest first. Intel's Xeons from Skylake to Ice Lake
// slow down for AVX-512, so on those AVX2 comes before it.
std::vector<std::string_view> available_instruction_sets();

// Switches the whole process to another instruction set, for tests and benchmarks. No other thread may be
// decoding meanwhile. Throws UsageError if it is not available.
void use_instruction_set(std::string_view name);

}  // namespace beltscan
