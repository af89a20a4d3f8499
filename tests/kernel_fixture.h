#pragma once

#include "beltscan/version.h"
#include "lab/synth/random.h"
#include "support.h"

namespace beltscan::test {

// For tests of kernels, which must give the same bits on every instruction set.
class OnEachInstructionSet : public testing::Test {
 protected:
  void TearDown() override { use_instruction_set(available_instruction_sets().front()); }

  // Returns what `run` gives, and expects that to be the same on each.
  template <typename Run>
  static auto on_each(const Run& run) {
    auto first = run();
    for (const std::string_view target : available_instruction_sets()) {
      use_instruction_set(target);
      EXPECT_EQ(run(), first) << target;
    }
    return first;
  }

  Random random{3, 0};
};

}  // namespace beltscan::test
