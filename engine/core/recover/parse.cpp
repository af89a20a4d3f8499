#include "core/recover/parse.h"

#include "core/symbology/traits.h"

namespace beltscan {

const std::vector<Lattice>& lattices() {
  static const std::vector<Lattice> kAll = [] {
    std::vector<Lattice> all;
    for (const Traits* traits : registry()) {
      if (traits->lattice == nullptr) continue;
      Lattice lattice = traits->lattice();
      for (const float wide : traits->has_two_widths ? std::vector{2.F, 2.5F, 3.F} : std::vector{0.F}) {
        lattice.wide = wide;
        all.push_back(lattice);
      }
    }
    return all;
  }();
  return kAll;
}

float modules_of(const Parse& parse) {
  float modules = 0;
  for (std::size_t place = 0; place < parse.glyphs.size(); ++place)
    modules += width_of(parse.pattern_at(place), parse.lattice->wide);
  return modules;
}

std::vector<float> widths_of(const Parse& parse) {
  constexpr float kQuietZone = 20;
  std::vector<float> widths = {kQuietZone};
  for (std::size_t place = 0; place < parse.glyphs.size(); ++place) {
    for (const char element : parse.pattern_at(place))
      widths.push_back(width_of(element, parse.lattice->wide));
  }
  widths.push_back(kQuietZone);
  return widths;
}

}  // namespace beltscan
