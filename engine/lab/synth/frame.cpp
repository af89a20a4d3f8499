// render_frame: chooses a frame's contents and conditions, and photographs the scene.

#include <fmt/core.h>

#include <bit>

#include "beltscan/error.h"
#include "core/image.h"
#include "core/numbers.h"
#include "lab/synth/contents.h"
#include "lab/synth/scene.h"
#include "media/image/jpeg_writer.h"

namespace beltscan {
namespace {

using enum Symbology;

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

constexpr std::array kParcelMix = {kCode128, kCode128, kCode128, kCode128, kCode128,
                                   kCode128, kCode128, kGs1128,  kGs1128,  kGs1128,
                                   kGs1128,  kGs1128,  kCode39,  kItf,     kEan13};
constexpr int kTriesToFit = 200;

std::vector<Pattern> choose_symbols(const SynthOptions& options, int index, int count, Random& random) {
  // Frames without symbols take no turn.
  const int turn = options.preset == Preset::kNominal ? index - index / 8 : index;
  std::vector<Pattern> symbols;
  for (int place = 0; place < count; ++place) {
    const std::vector<Symbology>& asked = options.symbologies;
    const Symbology any =
        asked.empty() ? kParcelMix[random.bits() % kParcelMix.size()] : asked[random.bits() % asked.size()];
    symbols.push_back(random_symbol(place == 0 && !asked.empty() ? asked[turn % asked.size()] : any, random));
  }
  return symbols;
}

std::vector<std::uint8_t> photograph(Plane scene, const Conditions& conditions, Random& random) {
  const std::vector<float> lens = gaussian_taps(random.in(conditions.blur));
  scene.filter_rows(lens);
  scene.filter_columns(lens);
  scene.filter_rows(box_taps(std::max(random.in(conditions.motion), 1.F)));
  const float gain = 255 * random.in(conditions.exposure);
  const float vignette = random.between(0.2, 0.7);
  const float noise = random.in(conditions.noise);
  const auto off_centre = [](int place, int size) {
    return square(static_cast<float>(place) / static_cast<float>(size) - 0.5F);
  };
  GreyBuffer picture;
  picture.resize(scene.width(), scene.height());
  for (int y = 0; y < scene.height(); ++y) {
    for (int x = 0; x < scene.width(); ++x) {
      const float light = 1 - vignette * (off_centre(x, scene.width()) + off_centre(y, scene.height()));
      // The ones in 64 random bits are as good as normal, with a deviation of 4.
      const auto deviations = static_cast<float>(std::popcount(random.bits()) - 32) / 4;
      picture.row(y)[x] = static_cast<std::uint8_t>(
          nearest(std::clamp(gain * light * scene.row(y)[x] + noise * deviations, 0.F, 255.F)));
    }
  }
  return compress_jpeg(picture.view(), nearest(random.in(conditions.quality)));
}

}  // namespace

SynthFrame render_frame(const SynthOptions& options, int index) {
  if (std::min(options.width, options.height) < 16 || std::max(options.width, options.height) > 16384) {
    throw UsageError("a frame's sides are from 16 to 16384 pixels");
  }
  Random random(options.seed, index);
  SynthFrame frame;
  Conditions conditions = options.conditions;
  if (options.preset == Preset::kHard) {
    const Stress& stress = kStresses[index % kStresses.size()];
    stress.apply(conditions, random);
    frame.tag = stress.tag;
  }
  const bool empty =
      options.preset == Preset::kEmpty || (options.preset == Preset::kNominal && index % 8 == 7);
  const int wanted =
      empty ? 0
            : random.integer(static_cast<int>(options.symbols.min), static_cast<int>(options.symbols.max));
  const Point frame_size = {static_cast<float>(options.width), static_cast<float>(options.height)};
  for (int tries = 0; tries < kTriesToFit; ++tries) {
    const std::vector<Pattern> symbols =
        choose_symbols(options, index, std::max(wanted - tries / 2, std::min(wanted, 1)), random);
    const float angle = random.in(conditions.angle) * std::numbers::pi_v<float> / 180;
    const Point along = Point{std::cos(angle), std::sin(angle)} * random.in(conditions.module);
    // A label with no symbol may stick out of the frame.
    const Point size = symbols.empty() ? Point{1, 1} : label_size(symbols);
    const float tilt = random.in(conditions.tilt);
    const auto pose = choose_pose(size, frame_size, along, symbols.empty() ? 0 : tilt, random);
    if (!pose) continue;
    const PrintedLabel label = print_label(symbols, conditions, random);
    const float wrinkle = random.in(conditions.wrinkle);
    frame.jpeg = photograph(compose_scene(options.width, options.height, label, *pose, wrinkle, random),
                            conditions, random);
    for (const Pattern& symbol : symbols) frame.labels.push_back({symbol.symbology, symbol.text});
    return frame;
  }
  throw UsageError(fmt::format("a label with modules of {} pixels does not fit a frame of {} x {}",
                               conditions.module.min, options.width, options.height));
}

}  // namespace beltscan
