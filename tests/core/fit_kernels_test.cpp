// The kernels of recovery against plain references, with the same bits on every instruction set.

#include <numeric>

#include "core/recover/guesses.h"
#include "core/recover/normal_equations.h"
#include "core/recover/patch_kernels.h"
#include "core/recover/signal.h"
#include "kernel_fixture.h"

namespace beltscan::test {
namespace {

class FitKernels : public OnEachInstructionSet {
 protected:
  std::vector<float> noise(std::size_t count, float least, float most) {
    std::vector<float> values(count);
    for (float& value : values) value = random.between(least, most);
    return values;
  }
};

TEST_F(FitKernels, BestGlyphFindsAPictureWhateverItsContrast) {
  for (const auto& [count, samples] : {std::pair(1, 9), {10, 18}, {37, 33}, {103, 26}}) {
    GlyphTemplates pictures(count, samples);
    std::vector<std::vector<float>> plain;
    for (int glyph = 0; glyph < count; ++glyph) pictures.set(glyph, plain.emplace_back(noise(samples, 0, 1)));
    for (int glyph = 0; glyph < count; glyph += 6) {
      const auto score = [&](float contrast) {
        GlyphTable::Values values{};
        for (int i = 0; i < samples; ++i)
          values[i] = static_cast<std::int16_t>((plain[glyph][i] - 0.5F) * contrast * GlyphTemplates::kUnit);
        // The first three are scored together, and the last by itself.
        std::array<GlyphScore, 4> best{};
        best_glyphs(pictures, std::array{GlyphTable::Values{}, values, GlyphTable::Values{}, values}, 1,
                    best.data());
        EXPECT_EQ(std::pair(best[1].glyph, best[1].cost), std::pair(best[3].glyph, best[3].cost));
        return std::pair(best[1].glyph, best[1].cost);
      };
      const auto exact = on_each([&] { return score(1); });
      const auto faint = on_each([&] { return score(0.7F); });
      EXPECT_EQ(std::pair(exact.first, faint.first), std::pair(glyph, glyph));
      EXPECT_NEAR(exact.second, 0, 0.01);
      EXPECT_GT(faint.second, 0.01);
    }
  }
}

TEST_F(FitKernels, LeastProduct) {
  for (const int count : {1, 16, 17, 100}) {
    constexpr int kColumns = 23;
    GlyphTable table(count, kColumns);
    GlyphTable::Values values{};
    for (int column = 0; column < kColumns; ++column)
      values[column] = static_cast<std::int16_t>(random.integer(-500, 500));
    std::vector<std::int32_t> biases(table.padded(), 1 << 17);
    std::vector<int> costs;
    for (int glyph = 0; glyph < count; ++glyph) {
      costs.push_back(biases[glyph] = random.integer(0, 999));
      for (int column = 0; column < kColumns; ++column)
        costs.back() +=
            values[column] * (table.at(glyph, column) = static_cast<std::int16_t>(random.integer(-8, 8)));
    }
    const auto least = std::ranges::min_element(costs);
    EXPECT_EQ(on_each([&] {
                const GlyphScore score = least_product(table, biases.data(), values);
                return std::pair(score.glyph, score.cost);
              }),
              std::pair(static_cast<int>(least - costs.begin()), static_cast<float>(*least)));
  }
}

TEST_F(FitKernels, TheBestGuessesThatDifferGoOn) {
  const auto taken = on_each([] {
    Guesses guesses({1, 8});
    for (int index = 0; index < 40; ++index)
      guesses.add(static_cast<float>(40 - index), index % 2, static_cast<float>(index - index % 4), 1);
    std::vector<int> indices;
    guesses.take_best(9, {0.2F, 1.04F}, [&](int index) { indices.push_back(index); });
    return indices;
  });
  EXPECT_EQ(taken, (std::vector{39, 38, 35, 34, 31}));
}

TEST_F(FitKernels, WarpRow) {
  for (const float most : {0.F, 2.F, 30.F}) {
    const std::vector<float> source = noise(301, 0, 255);
    const std::vector<float> shifts = noise(8, -most, most);
    const std::vector<float> warped = on_each([&] {
      std::vector<float> target(source.size());
      warp_row(source, shifts.data(), target.data());
      return target;
    });
    for (int i = 0; i < count_of(source); ++i)
      ASSERT_NEAR(
          warped[i],
          value_at(source, static_cast<float>(i) + value_at(shifts, static_cast<float>(i) / kKnotSpacing)),
          0.05);
  }
}

TEST_F(FitKernels, Brightness) {
  const std::vector<float> row = noise(70, 0, 255);
  const std::vector<float> brightness = on_each([&] {
    std::vector<float> scratch(200);
    std::vector<float> means(row.size());
    take_brightness(row, scratch.data(), means.data());
    return means;
  });
  const std::vector<float> plain = smoothed(row, kBrightnessRadius);
  for (int i = kBrightnessRadius; i + kBrightnessRadius < count_of(row); ++i)
    ASSERT_NEAR(brightness[i], plain[i], 0.01);
}

TEST_F(FitKernels, QuantilesAreThoseOfASort) {
  for (int round = 0; round < 300; ++round) {
    std::vector<float> values = noise(random.integer(1, 90), 0, round % 2 == 0 ? 4 : 999);
    for (float& value : values) value = std::floor(value);
    const float share = random.between(0, 1);
    const float chosen = quantile(values, share);
    std::ranges::sort(values);
    ASSERT_EQ(chosen, values[nearest(share * static_cast<float>(values.size() - 1))]);
  }
}

TEST_F(FitKernels, NormalEquationsGiveBackTheUnknowns) {
  const std::vector<int> firsts = {0, 0, 1, 1, 3, 2, 5, 0};
  const std::vector<float> truth = noise(firsts.size(), -3, 3);
  NormalEquations equations(firsts, 0);
  for (int row = 0; row < count_of(firsts); ++row) {
    for (int column = firsts[row]; column <= row; ++column) {
      const double value = column == row ? 8 : random.between(-1, 1);
      equations.add(column, row, value);
      equations.add_right(row, value * truth[column]);
      if (column != row) equations.add_right(column, value * truth[row]);
    }
  }
  const std::vector<double> solution = std::move(equations).solve();
  for (std::size_t i = 0; i < truth.size(); ++i) EXPECT_NEAR(solution[i], truth[i], 1e-9);
}

}  // namespace
}  // namespace beltscan::test
