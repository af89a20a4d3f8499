// The kernels of tracking against plain references.

#include "batch/track/kernels.h"
#include "kernel_fixture.h"

namespace beltscan::test {
namespace {

using TrackKernels = OnEachInstructionSet;

TEST_F(TrackKernels, MismatchesAreCappedAndHiddenPixelsAddNothing) {
  for (const std::size_t count : {1, 3, 4, 31, 32, 77}) {
    std::vector<std::uint8_t> pixels(count);
    std::vector<std::uint8_t> hidden(count);
    std::vector<std::int16_t> expected(count + 1, 100);
    for (std::size_t i = 0; i < count; ++i) {
      pixels[i] = static_cast<std::uint8_t>(random.integer(150, 255));
      hidden[i] = random.chance(0.3) ? 1 : 0;
      if (hidden[i] == 0)
        expected[i] =
            static_cast<std::int16_t>(100 + std::min(std::abs(pixels[i] - 200), kMismatch) - kUnseenMismatch);
    }
    const auto run = [&] {
      std::vector<std::int16_t> sums(count + 1, 100);
      add_mismatches(pixels, hidden.data(), 200, sums.data());
      return sums;
    };
    EXPECT_EQ(on_each(run), expected) << count;
  }
}

TEST_F(TrackKernels, ProductsAreSummedExactly) {
  for (const std::size_t count : {0, 1, 17, 100}) {
    std::vector<std::int16_t> one(count);
    std::vector<std::int16_t> other(count);
    std::int64_t expected = 0;
    for (std::size_t i = 0; i < count; ++i) {
      one[i] = static_cast<std::int16_t>(random.integer(-4000, 4000));
      other[i] = static_cast<std::int16_t>(random.integer(-4000, 4000));
      expected += std::int64_t{one[i]} * other[i];
    }
    EXPECT_EQ(on_each([&] { return sum_of_products(one, other.data()); }), expected) << count;
  }
}

}  // namespace
}  // namespace beltscan::test
