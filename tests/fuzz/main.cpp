#include <cstdlib>

#include "targets.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const kTarget = std::getenv("BELTSCAN_FUZZ_TARGET");
  if (kTarget == nullptr || !beltscan::fuzz::feed(kTarget, {data, size})) std::abort();
  return 0;
}
