#include "beltscan/version.h"

#include <fmt/format.h>
#include <hwy/targets.h>

#include <array>
#include <cstdlib>

#include "beltscan/error.h"
#include "core/text.h"

namespace beltscan {
namespace {

struct Target {
  std::string_view name;
  std::int64_t bits;
};

constexpr std::array<Target, 5> kTargets = {{{"avx512", HWY_AVX3},
                                             {"avx2", HWY_AVX2},
                                             {"sse4", HWY_SSE4},
                                             {"neon", HWY_NEON},
                                             {"portable", HWY_EMU128 | HWY_SCALAR}}};

std::int64_t runnable_targets() {
  static const std::int64_t targets = hwy::SupportedTargets() & HWY_TARGETS;
  return targets;
}

// These processors lower their clock while they use 512-bit vectors. Most of a frame's work is scalar, so
// that costs more than the kernels gain.
bool is_slowed_by_avx512() {
#if HWY_ARCH_X86
  __builtin_cpu_init();
  return __builtin_cpu_is("skylake-avx512") || __builtin_cpu_is("cascadelake") ||
         __builtin_cpu_is("cooperlake") || __builtin_cpu_is("icelake-server");
#else
  return false;
#endif
}

std::string_view select(std::string_view name) {
  for (const Target& target : kTargets) {
    const std::int64_t bits = target.bits & runnable_targets();
    if (target.name != name || bits == 0) continue;
    hwy::DisableTargets(~bits);
    hwy::GetChosenTarget().Update(bits);
    return target.name;
  }
  throw UsageError(fmt::format("BELTSCAN_SIMD: this machine has no instruction set '{}'; it has {}", name,
                               fmt::join(available_instruction_sets(), ", ")));
}

std::string_view& selected() {
  static std::string_view name = [] {
    const char* forced = std::getenv("BELTSCAN_SIMD");
    const bool is_forced = forced != nullptr && *forced != '\0';
    return is_forced ? select(lower_case(forced)) : select(available_instruction_sets().front());
  }();
  return name;
}

}  // namespace

std::string_view version() {
  return BELTSCAN_VERSION;
}

std::string_view instruction_set() {
  return selected();
}

std::vector<std::string_view> available_instruction_sets() {
  std::vector<std::string_view> names;
  for (const Target& target : kTargets) {
    if ((target.bits & runnable_targets()) != 0) names.push_back(target.name);
  }
  if (names.front() == "avx512" && is_slowed_by_avx512()) std::swap(names[0], names[1]);
  return names;
}

void use_instruction_set(std::string_view name) {
  std::string_view& current = selected();
  current = select(name);
}

}  // namespace beltscan
