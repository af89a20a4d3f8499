#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace beltscan {

// Holds a row of integers for each character of a set. The rows are interleaved, so that one vector holds the
// same pair of columns for many characters.
class GlyphTable {
 public:
  static constexpr int kBlock = 16;
  static constexpr int kMostColumns = 128;
  static constexpr int kMostGlyphs = 4096;
  // The values that a row is multiplied with. They are zero past the table's columns.
  struct alignas(64) Values : std::array<std::int16_t, kMostColumns> {};

  GlyphTable() = default;
  GlyphTable(int glyphs, int columns)
      : glyphs_(glyphs),
        pairs_((columns + 1) / 2),
        lines_(static_cast<std::size_t>(padded() / kBlock) * pairs_) {}

  [[nodiscard]] int glyphs() const { return glyphs_; }
  [[nodiscard]] int padded() const { return (glyphs_ + kBlock - 1) / kBlock * kBlock; }
  [[nodiscard]] int pairs() const { return pairs_; }
  // The first pair of a glyph's row. Each next pair is 2 * kBlock values further on.
  [[nodiscard]] const std::int16_t* row(std::size_t glyph) const {
    return &lines_[glyph / kBlock * pairs_][glyph % kBlock * 2];
  }
  std::int16_t& at(std::size_t glyph, int column) {
    return lines_[glyph / kBlock * pairs_ + column / 2][glyph % kBlock * 2 + column % 2];
  }

 private:
  struct alignas(64) Line : std::array<std::int16_t, std::size_t{2} * kBlock> {};

  int glyphs_ = 0;
  int pairs_ = 0;
  std::vector<Line> lines_;
};

struct GlyphScore {
  int glyph;
  float cost;
};

// Finds the character for which its row times `values`, plus its bias, is least. That sum must be below 2^18
// in size. `biases` must be padded with greater values.
GlyphScore least_product(const GlyphTable& table, const std::int32_t* biases,
                         const GlyphTable::Values& values);

// The pictures of a set of characters, from 0 on paper to 1 on ink.
struct GlyphTemplates {
  // The integer that stands for 1 in pictures and samples, which are within ±2.
  static constexpr float kUnit = 1024;
  // How firmly a fit holds to the expected contrast and brightness, for each sample: neither is known well.
  static constexpr float kGainStiffness = 0.04F;
  static constexpr float kOffsetStiffness = 0.15F;

  GlyphTemplates() = default;
  GlyphTemplates(int glyphs, int samples_in_each);
  void set(int glyph, std::span<const float> picture);

  int samples = 0;
  GlyphTable centred;          // the pictures, each less its mean
  std::vector<float> means;    // padded with a value that no sample is near
  std::vector<float> weights;  // 1 over the sum of the squares of `centred` and the stiffness
};

// For each row of `samples`, finds the character whose picture is nearest, with gain and offset fitted too.
// Its cost is the sum of squared errors. The samples are measured from a half, and are multiplied by `swing`.
// Three rows at once take much less time than three calls.
void best_glyphs(const GlyphTemplates& pictures, std::span<const GlyphTable::Values> samples, float swing,
                 GlyphScore* scores);

// The guesses of a beam search, side by side. Each array is padded to whole blocks, with infinite costs.
struct GuessArrays {
  static constexpr int kBlock = 16;

  int count;
  float* costs;
  const float* states;
  const float* places;
  const float* modules;
};

// Two guesses in one state count as one if they end this near each other, at much the same X-dimension.
struct Sameness {
  float place;  // modules
  float size;   // a factor
};

// Unless `taken` is negative, makes the cost of every guess that is the same as that one infinite. Then
// returns the first of the least costly guesses.
int next_guess(const GuessArrays& guesses, int taken, Sameness same);

}  // namespace beltscan
