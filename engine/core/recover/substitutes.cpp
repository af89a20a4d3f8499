#include "core/recover/substitutes.h"

namespace beltscan {

std::vector<std::vector<float>> bare_pictures(const Parse& parse, const GlyphSet& set, int reach) {
  const BarPainter painter(parse.psf);
  const int samples = nearest(width_of(set.patterns[0], parse.lattice->wide) / Model::kStep) + 2 * reach;
  std::vector<std::vector<float>> pictures(set.patterns.size(), std::vector<float>(samples));
  PatternPainter patterns(painter, parse.lattice->wide, static_cast<float>(-reach) * Model::kStep,
                          Model::kStep, samples);
  for (std::size_t glyph = 0; glyph < pictures.size(); ++glyph)
    patterns.paint(set.patterns[glyph], set.begins_with_bar, pictures[glyph]);
  return pictures;
}

}  // namespace beltscan
