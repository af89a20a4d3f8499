#include "lab/synth/presets.h"

#include <array>

namespace beltscan {
namespace {

struct Stress {
  std::string_view tag;
  void (*apply)(Conditions&, Random&);
};

Range times_module(Conditions& conditions, Random& random, Range modules) {
  const double module = random.in(conditions.module);
  conditions.module = {module, module};
  return {modules.min * module, modules.max * module};
}

constexpr auto kStresses = std::to_array<Stress>({
    {"lowres",
     [](Conditions& c, Random&) {
       c.module = {1.1, 1.6};
     }},
    {"motion",
     [](Conditions& c, Random& random) {
       c.motion = times_module(c, random, {1.4, 2.4});
     }},
    {"defocus",
     [](Conditions& c, Random& random) {
       c.blur = times_module(c, random, {0.55, 0.8});
     }},
    {"dim",
     [](Conditions& c, Random&) {
       c.exposure = {0.09, 0.17};
       c.noise = {3, 4};
     }},
    {"glare",
     [](Conditions& c, Random&) {
       c.glare = {1, 1.5};
     }},
    {"wrinkle",
     [](Conditions& c, Random&) {
       c.wrinkle = {2.5, 4};
     }},
    {"scratch",
     [](Conditions& c, Random&) {
       c.damage = {2, 2};
     }},
    {"tilt",
     [](Conditions& c, Random&) {
       c.tilt = {0.2, 0.33};
     }},
    {"ink",
     [](Conditions& c, Random& random) {
       c.ink = random.chance(0.5) ? Range{0.3, 0.5} : Range{-0.5, -0.3};
     }},
});

struct Shape {
  std::string_view tag;
  Range Conditions::*condition;
  Range range;
  Range module{};  // where it is not the usual
  Range symbols{};
};

constexpr auto kShapes = std::to_array<Shape>({
    {"low", &Conditions::height, {5, 13}},
    {"tall", &Conditions::height, {90, 200}, {2, 2.4}, {1, 1}},
    {"short", &Conditions::length, {1, 4}},
    {"long", &Conditions::length, {28, 40}, {1.8, 2.1}, {1, 1}},
    {"large", &Conditions::length, {2, 4}, {5, 12}, {1, 1}},
    {"small", &Conditions::module, {1.5, 2}},
    {"shade", &Conditions::light, {0.14, 0.3}},
    {"faded", &Conditions::fade, {0.6, 0.78}},
    {"crowd", &Conditions::labels, {15, 30}, {1.8, 2.2}, {1, 1}},
    {"rows", &Conditions::gap, {3, 8}, {}, {3, 6}},
    {"packaging", &Conditions::clutter, {4, 8}},
});

constexpr auto kMisprints = std::to_array<Shape>({
    {"dead", &Conditions::dead_dots, {3, 8}},
    {"gone", &Conditions::dead_dots, {1, 2}},
    {"weak", &Conditions::weak, {1, 2}},
    {"torn", &Conditions::tear, {0.2, 0.45}},
});

constexpr auto kMildFaults = std::to_array<Shape>({
    {"small", &Conditions::module, {1.5, 2}},
    {"motion", &Conditions::motion, {2, 4}},
    {"defocus", &Conditions::blur, {0.9, 1.4}},
    {"dim", &Conditions::exposure, {0.2, 0.35}},
    {"glare", &Conditions::glare, {0.6, 1}},
    {"wrinkle", &Conditions::wrinkle, {1.5, 3}},
    {"scratch", &Conditions::damage, {1, 1}},
    {"tilt", &Conditions::tilt, {0.12, 0.25}},
    {"ink", &Conditions::ink, {0.2, 0.35}},
    {"dead", &Conditions::dead_dots, {1, 3}},
});

std::string apply_mild_faults(Conditions& conditions, Random& random) {
  std::string tags;
  conditions.dead_width = {0.25, 0.5};
  int wanted = random.integer(2, 3);
  int left = static_cast<int>(kMildFaults.size());
  for (const Shape& fault : kMildFaults) {
    if (random.integer(1, left--) > wanted) continue;
    conditions.*fault.condition = fault.range;
    tags += std::string(fault.tag) + (--wanted > 0 ? " " : "");
  }
  return tags;
}

}  // namespace

std::string apply_preset(SynthOptions& options, int index, Random& random) {
  Conditions& conditions = options.conditions;
  if (options.preset == Preset::kHard) {
    const Stress& stress = kStresses[index % kStresses.size()];
    stress.apply(conditions, random);
    return std::string(stress.tag);
  }
  if (options.preset == Preset::kThermal) {
    const Shape& fault = kMisprints[index % kMisprints.size()];
    conditions.*fault.condition = fault.range;
    conditions.dead_width = fault.tag == "gone" ? Range{1, 1} : Range{0.25, 0.6};
    conditions.module = {3, 4.5};
    return std::string(fault.tag);
  }
  if (options.preset == Preset::kField) return apply_mild_faults(conditions, random);
  if (options.preset != Preset::kShapes) return {};
  const Shape& shape = kShapes[index % kShapes.size()];
  if (shape.symbols.max > 1) conditions.height = {10, 20};
  if (shape.module.max > 0) conditions.module = shape.module;
  if (shape.symbols.max > 0) options.symbols = shape.symbols;
  conditions.*shape.condition = shape.range;
  return std::string(shape.tag);
}

}  // namespace beltscan
