#pragma once

#include <optional>

#include "core/image.h"
#include "core/locate/density.h"
#include "core/locate/tile_map.h"

namespace beltscan {

// Noise then takes from its coherence. Lettering in good light is ten times as strong.
inline bool is_faint(const Orientation& orientation) {
  constexpr float kFaintStrength = 120;
  return orientation.strength > 0 && orientation.strength < kFaintStrength;
}

// Looks for stripes in single cells of a frame, each of which costs a quarter of a tile.
class Prober {
 public:
  struct Hit {
    Cell cell{};
    Orientation orientation{};  // of no strength where there are no stripes, or once they are dealt with
  };

  // On an even grid over all of the frame. It finds most symbols, and also those that an overview does not
  // show because they are faint or fine.
  std::span<Hit> probe_grid(Image& image, const TileSet& print);

  // Within `print`, the more closely the less of it there is around.
  std::span<Hit> probe_print(Image& image, const TileSet& print, const Density& density);

  // Keeps the hits that have like cells beside them, across their stripes, as strokes, rules and noise seldom
  // have. They get the mean direction.
  void second(Image& image, const TileSet& print, std::span<Hit> hits);

 private:
  void probe(Image& image, std::vector<Hit>& hits, float min_coherence);

  std::vector<Hit> grid_hits_;
  std::vector<Hit> in_print_;
  std::vector<Hit> beside_;
  std::vector<Hit*> seconded_;
};

}  // namespace beltscan
