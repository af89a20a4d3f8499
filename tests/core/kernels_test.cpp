// Each kernel against a plain reference, bit for bit, on every instruction set that the machine has.

#include "core/locate/kernels.h"

#include <numeric>

#include "beltscan/version.h"
#include "core/scan/profile.h"
#include "lab/synth/random.h"
#include "support.h"

namespace beltscan::test {
namespace {

class Kernels : public testing::TestWithParam<std::string_view> {
 protected:
  void SetUp() override { use_instruction_set(GetParam()); }
  void TearDown() override { use_instruction_set(available_instruction_sets().front()); }

  GreyView noise(int width, int height) {
    pixels_ = std::vector<std::uint8_t>(static_cast<std::size_t>(width) * height);
    for (std::uint8_t& pixel : pixels_) pixel = static_cast<std::uint8_t>(random.bits());
    return {pixels_.data(), width, height, width};
  }

  Random random{1, 0};

 private:
  std::vector<std::uint8_t> pixels_;
};

INSTANTIATE_TEST_SUITE_P(On, Kernels, testing::ValuesIn(available_instruction_sets()),
                         [](const auto& test) { return std::string(test.param); });

// The sums of a tensor over the 2x2 squares that begin in these rows and columns.
std::array<int, 3> plain_tensor(const GreyView& picture, std::span<const int> rows, int left, int columns) {
  std::array<int, 3> sums{};
  for (const int y : rows) {
    for (int x = left; x < left + columns; ++x) {
      const int falling = picture.row(y + 1)[x + 1] - picture.row(y)[x];
      const int rising = picture.row(y)[x + 1] - picture.row(y + 1)[x];
      sums = {sums[0] + falling * falling, sums[1] + rising * rising, sums[2] + falling * rising};
    }
  }
  return sums;
}

TEST_P(Kernels, CellTensors) {
  std::array<TileTensor, 3> tensors{};
  const GreyView cells = noise(kCellSize, 5 * kCellSize);
  cell_tensors(cells.pixels, tensors);
  for (int top = 0; const TileTensor& tensor : tensors) {
    std::array<int, kCellSize - 1> rows{};
    std::iota(rows.begin(), rows.end(), top);
    EXPECT_EQ((std::array{tensor.falling, tensor.rising, tensor.product}),
              plain_tensor(cells, rows, 0, kCellSize - 1));
    top += kCellSize;
  }
}

TEST_P(Kernels, TileTensors) {
  for (const int count : {1, 2, 5}) {
    const GreyView picture = noise(count * kTileSize, kTileSize);
    std::vector<TileTensor> tensors(count);
    tile_tensors(picture.pixels, picture.stride, count, tensors.data());
    for (int tile = 0; tile < count; ++tile) {
      EXPECT_EQ((std::array{tensors[tile].falling, tensors[tile].rising, tensors[tile].product}),
                plain_tensor(picture, kGradientRows, tile * kTileSize, kTileSize - 1));
    }
  }
}

TEST_P(Kernels, HalveRows) {
  for (const int count : {1, 31, 32, 101}) {
    const GreyView picture = noise(2 * count, 2);
    std::vector<std::uint8_t> half(count);
    halve_area(picture.row(0), picture.row(1) - picture.row(0), count, 1, half.data(), 0);
    for (int x = 0; x < 2 * count; x += 2) {
      EXPECT_EQ(
          half[x / 2],
          (picture.row(0)[x] + picture.row(0)[x + 1] + picture.row(1)[x] + picture.row(1)[x + 1] + 2) / 4);
    }
  }
}

TEST_P(Kernels, CellMeans) {
  for (const int count : {1, 7, 8, 19}) {
    const GreyView picture = noise(8 * count, 8);
    std::vector<std::uint8_t> means(count);
    cell_means(picture.row(0), picture.stride, count, means.data());
    for (int cell = 0; cell < count; ++cell) {
      int sum = 0;
      for (int pixel = 0; pixel < 64; ++pixel) sum += picture.row(pixel / 8)[8 * cell + pixel % 8];
      EXPECT_EQ(means[cell], (sum + 32) / 64);
    }
  }
}

TEST_P(Kernels, AverageRows) {
  for (const int count : {1, 63, 64, 201}) {
    const GreyView picture = noise(count, 2);
    std::vector<std::uint8_t> means(count);
    average_rows(picture.row(0), picture.row(1), count, means.data());
    for (int x = 0; x < count; ++x) EXPECT_EQ(means[x], (picture.row(0)[x] + picture.row(1)[x] + 1) / 2);
  }
}

float bilinear(const GreyView& picture, float x, float y) {
  x = std::clamp(x, 0.F, static_cast<float>(picture.width - 1));
  y = std::clamp(y, 0.F, static_cast<float>(picture.height - 1));
  const int left = std::min(static_cast<int>(x), picture.width - 2);
  const int top = std::min(static_cast<int>(y), picture.height - 2);
  const auto blend = [](float from, float to, float share) { return from + (to - from) * share; };
  const auto across = [&](int row) {
    return blend(picture.row(row)[left], picture.row(row)[left + 1], x - static_cast<float>(left));
  };
  return blend(across(top), across(top + 1), y - static_cast<float>(top));
}

TEST_P(Kernels, AddLine) {
  for (int round = 0; round < 50; ++round) {
    const GreyView picture = round % 5 == 0 ? noise(2, 2) : noise(37, 23);
    const Point start = {random.between(-5, 40), random.between(-5, 30)};
    const Point step = {random.between(-1, 1), random.between(-1, 1)};
    const int count = random.integer(1, 70);
    std::vector<float> sums(count + kVectorSlack, 3);
    add_line(picture, start, step, count, 0.5F, sums.data());
    for (int i = 0; i < count; ++i) {
      const auto along = static_cast<float>(i);
      ASSERT_EQ(
          sums[i],
          3 + bilinear(picture, start.x - 0.5F + along * step.x, start.y - 0.5F + along * step.y) * 0.5F);
    }
  }
}

TEST_P(Kernels, ThresholdRow) {
  for (const int count : {1, 17, 700}) {
    GreyProfile profile;
    profile.assign(count, 0);
    // Lively, then flat beside lively, then flat all over.
    for (int i = 0; i < count; ++i) profile.data()[i] = 100 + random.between(0, i < 300 ? 100 : 4);
    profile.pad();
    std::vector<float> scratch(4 * (count + 2 * std::size_t{kRowPadding}));
    std::vector<float> excess(count + kVectorSlack);
    threshold_row(profile.data(), count, {0.5F, 10}, scratch.data(), excess.data());
    for (int i = 0; i < count; ++i) {
      const float* at = profile.data() + i;
      const auto [low, high] = std::minmax_element(at - kLocalWindow / 2, at + kLocalWindow / 2);
      const auto [wide_low, wide_high] = std::minmax_element(at - kWideWindow / 2, at + kWideWindow / 2);
      const bool flat = *high - *low < std::max(kFlatShare * (*wide_high - *wide_low), 10.F);
      const float sharpened = *at + (2 * *at - (at[-kSharpenReach] + at[kSharpenReach])) * 0.5F;
      ASSERT_EQ(excess[i], *wide_high - *wide_low < 10
                               ? 10
                               : sharpened - (flat ? *wide_low + *wide_high : *low + *high) / 2);
    }
  }
}

TEST_P(Kernels, ListTurns) {
  for (const int count : {1, 2, 17, 200}) {
    GreyProfile profile;
    profile.assign(count, 0);
    const float* row = profile.data();
    for (int i = 0; i < count; ++i) profile.data()[i] = static_cast<float>(random.integer(0, 3));
    std::vector<int> expected;
    for (int i = 1; i + 1 < count; ++i) {
      if (row[i] != row[i - 1] && (row[i] - row[i - 1]) * (row[i + 1] - row[i]) <= 0) expected.push_back(i);
    }
    expected.push_back(count - 1);
    std::vector<float> sharpened(count + kVectorSlack);
    std::vector<std::int32_t> turns(sharpened.size());
    turns.resize(list_turns(row, count, 0, sharpened.data(), turns.data()));
    EXPECT_EQ(turns, expected);
  }
}

TEST_P(Kernels, BinarizeAndExtractEdges) {
  for (const int count : {1, 63, 64, 65, 200}) {
    std::vector<float> excess(count + kVectorSlack);
    for (float& value : excess) value = random.between(-9, 9);
    std::vector<std::uint64_t> dark((count + 63) / 64);
    binarize_row(excess.data(), count, dark.data());
    for (int i = 0; i < 64 * std::ssize(dark); ++i)
      ASSERT_EQ((dark[i / 64] >> (i % 64) & 1) == 1, i < count && excess[i] < 0);

    std::vector<float> expected;
    for (int i = 0; i + 1 < count; ++i) {
      if ((excess[i] < 0) != (excess[i + 1] < 0))
        expected.push_back(static_cast<float>(i) + excess[i] / (excess[i] - excess[i + 1]));
    }
    std::vector<float> edges(count + kVectorSlack);
    std::vector<std::int32_t> indices(edges.size());
    edges.resize(extract_edges(excess.data(), dark.data(), count, indices.data(), edges.data()));
    EXPECT_EQ(edges, expected);
  }
}

}  // namespace
}  // namespace beltscan::test
