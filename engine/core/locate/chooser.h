#pragma once

#include "core/locate/print_finder.h"
#include "core/locate/prober.h"

namespace beltscan {

inline bool skims(const DecodeOptions& options) {
  return options.skim && options.effort != Effort::kMax;
}

// In a small frame the symbol fills most of the picture, so skimming would save nothing.
inline bool is_worth_skimming(int width, int height) {
  constexpr std::int64_t kFewestPixels = 250'000;
  return std::int64_t{width} * height >= kFewestPixels && std::min(width, height) >= 8 * kCellSize;
}

// Chooses the tiles of a frame that are worth a close look. It takes sparse print whole. Of dense print and
// of the rest of the frame, it takes what probes find to be striped. The functions are called in the order in
// which they stand here.
class Chooser {
 public:
  void start(Image& image, Polarity polarity);

  // Returns the next place in print where a probe found stripes. The caller follows it, and reports what came
  // of it with one of the next functions.
  std::optional<Seed> next_seed();
  // A symbol was read in `box`, which needs no further look.
  void leave_out(const Corners& box);
  // Chooses the tiles of `box`.
  void take(const Corners& box);
  void take_all_print();
  // Gives no more seeds in `box`.
  void drop_seeds(const Corners& box) { tried_.set(widened(box, kTileSize / 2.F), true); }
  // Gives no more seeds in `box`, and does not spread into it unless it is faint.
  void pass_over(const Corners& box) {
    for (TileSet* tiles : {&tried_, &passed_}) tiles->set(widened(box, kTileSize / 2.F), true);
  }

  // Returns the next of the other stripes: faint ones outside print, and those that spread far within it. The
  // caller then calls `keep` or `drop_the_like`.
  std::optional<Region> next_stripes();
  void keep(const Region& stripes);

  // Ignores all further stripes that look like the last ones given, such as the rest of a belt's ribs.
  void drop_the_like();

  [[nodiscard]] const TileSet& chosen() const { return chosen_; }

 private:
  struct Tile {
    int column;
    int row;
  };

  struct Look {
    Point doubled;
    float strength;
    int grey;
  };

  static std::array<Tile, 4> tiles_across(Tile tile, const Orientation& orientation);
  // The mean greys of the tile's four cells, row by row.
  [[nodiscard]] std::array<int, 4> greys_of(Tile tile) const;
  [[nodiscard]] float squared_slope_at(Tile tile) const;
  // Measures the tile, which decompresses it if need be.
  std::optional<Orientation> stripes_in(Tile tile);
  [[nodiscard]] Point middle_of(Tile tile) const;
  [[nodiscard]] Look look_of(Tile tile, const Orientation& orientation) const;
  [[nodiscard]] bool is_dropped(const Look& look) const;
  Region line_across(Tile tile, const Orientation& orientation);
  bool has_like_ones(const Orientation& orientation, const std::array<Tile, 4>& across, int needed);
  void grow(int most);
  void take_sparse_print();

  Image* image_ = nullptr;
  PrintFinder finder_;
  Prober prober_;
  Density density_;
  TileSet print_;
  TileSet chosen_;
  TileSet tried_;
  TileSet passed_;
  TileSet faint_;
  TileSet grown_;
  TileSet measured_;
  std::vector<Orientation> orientations_;
  std::span<Prober::Hit> grid_hits_;
  std::span<Prober::Hit> seeds_;  // those that are left
  bool has_probed_print_ = false;
  bool has_taken_sparse_ = false;
  Look last_{};
  std::vector<Look> dropped_;
  std::vector<Tile> striped_;
  std::vector<Tile> frontier_;
};

}  // namespace beltscan
