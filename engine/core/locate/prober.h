#pragma once

#include <optional>

#include "core/image.h"
#include "core/locate/density.h"
#include "core/locate/tile_map.h"

namespace beltscan {

// Whether the stripes are so weak that noise lowers their coherence. Lettering in good light is ten times as
// strong.
inline bool is_faint(const Orientation& orientation) {
  constexpr float kFaintStrength = 120;
  return orientation.strength > 0 && orientation.strength < kFaintStrength;
}

// Looks for stripes in single cells of a frame. A cell costs a quarter as much as a tile.
class Prober {
 public:
  struct Hit {
    Cell cell{};
    Orientation orientation{};  // its strength is 0 if there are no stripes, or once they are dealt with
  };

  // Probes an even grid over all of the frame. That finds most symbols, including those that the overview
  // does not show because they are faint or fine.
  std::span<Hit> probe_grid(Image& image, const TileSet& print);

  // Probes within dense print. The less print there is around, the closer together the probes are.
  std::span<Hit> probe_print(Image& image, const TileSet& print, const Density& density);

  // Keeps only the hits that have similar cells beside them, across their stripes. Strokes, rules and noise
  // seldom have those. The hits that are kept get the mean direction of these cells.
  void second(Image& image, const TileSet& print, std::span<Hit> hits);

 private:
  void probe(Image& image, std::vector<Hit>& hits, float min_coherence);

  std::vector<Hit> grid_hits_;
  std::vector<Hit> in_print_;
  std::vector<Hit> beside_;
  std::vector<Hit*> seconded_;
};

}  // namespace beltscan
