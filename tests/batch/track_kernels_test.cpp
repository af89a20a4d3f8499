// The kernels of tracking against plain references.

#include "batch/track/kernels.h"
#include "kernel_fixture.h"

namespace beltscan::test {
namespace {

using TrackKernels = OnEachInstructionSet;

TEST_F(TrackKernels, MismatchesAreCappedAndHiddenPixelsCountAsUnseen) {
  for (const int width : {1, 3, 16, 31, 77}) {
    std::vector<std::int16_t> pixels(width + 2 * kStepsAtOnce, kHiddenPixel);
    std::int16_t* row = &pixels[kStepsAtOnce];
    for (int x = 0; x < width; ++x)
      row[x] = random.chance(0.3) ? kHiddenPixel : static_cast<std::int16_t>(random.integer(0, 80));
    std::vector<SoughtGrey> greys(40);
    std::vector<std::int16_t> expected(std::size_t{5} * kStepsAtOnce);
    for (SoughtGrey& sought : greys) {
      sought = {row, random.integer(-100, width + 20), static_cast<std::int16_t>(random.integer(0, 80))};
      for (int x = sought.first; std::int16_t & sum : expected) {
        const bool is_seen = x >= 0 && x < width && row[x] != kHiddenPixel;
        sum = static_cast<std::int16_t>(
            sum + (is_seen ? std::min(std::abs(row[x] - sought.grey), kMismatch) : kUnseenMismatch));
        ++x;
      }
    }
    const auto run = [&] {
      std::vector<std::int16_t> sums(expected.size(), 100);
      sum_mismatches(greys, width, sums);
      return sums;
    };
    EXPECT_EQ(on_each(run), expected) << width;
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
