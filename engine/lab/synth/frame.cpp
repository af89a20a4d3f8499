#include "lab/synth/frame.h"

#include <fmt/core.h>

#include "beltscan/error.h"
#include "core/image.h"
#include "core/numbers.h"
#include "lab/synth/camera.h"
#include "lab/synth/contents.h"
#include "lab/synth/presets.h"
#include "lab/synth/scene.h"
#include "media/image/jpeg_writer.h"

namespace beltscan {
namespace {

using enum Symbology;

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
    const Conditions& conditions = options.conditions;
    const int digits = nearest(random.in_unless_fixed(conditions.digits));
    symbols.push_back(
        conditions.length.max > 0
            ? random_code128(nearest(random.in(conditions.length)), random)
            : random_symbol(place == 0 && !asked.empty() ? asked[turn % asked.size()] : any, random, digits));
    if (conditions.height.max > 0 && symbols.back().rows.size() == 1)
      symbols.back().rows[0].height = std::max(nearest(random.in(conditions.height)), 1);
  }
  return symbols;
}

struct PlacedLabel {
  std::vector<Pattern> symbols;
  PrintedLabel printed;
  Pose pose;
};

bool are_apart(const Corners& a, const Corners& b) {
  const auto parts = [](const Corners& own, const Corners& other) {
    const Extent one = extent_in(axes_of(own), own);
    const Extent two = extent_in(axes_of(own), other);
    return one.span.overlap(two.span) < 0 || one.bar_extent.overlap(two.bar_extent) < 0;
  };
  return parts(a, b) || parts(b, a);
}

// A label with up to `wanted` symbols, clear of `others`.
std::optional<PlacedLabel> place_label(const SynthOptions& options, int index, int wanted,
                                       std::span<const PlacedLabel> others, Random& random) {
  const Conditions& conditions = options.conditions;
  const Point frame_size = {static_cast<float>(options.width), static_cast<float>(options.height)};
  for (int tries = 0; tries < kTriesToFit; ++tries) {
    std::vector<Pattern> symbols =
        choose_symbols(options, index, std::max(wanted - tries / 2, std::min(wanted, 1)), random);
    const float angle = random.in(conditions.angle) * std::numbers::pi_v<float> / 180;
    const Point along = Point{std::cos(angle), std::sin(angle)} * random.in(conditions.module);
    const float gap = random.in_unless_fixed(conditions.gap);
    // A label with no symbol may stick out of the frame.
    const Point size = symbols.empty() ? Point{1, 1} : label_size(symbols, gap);
    const float tilt = random.in(conditions.tilt);
    const float inside = 1 - random.in_unless_fixed(conditions.overhang);
    const float shear = random.in_unless_fixed(conditions.shear);
    const auto pose =
        choose_pose(size * inside, frame_size, along, symbols.empty() ? 0 : tilt * inside, shear, random);
    const auto is_clear = [&](const PlacedLabel& other) {
      return are_apart(outline_of(*pose, size), outline_of(other.pose, other.printed.size));
    };
    if (!pose || !std::all_of(others.begin(), others.end(), is_clear)) continue;
    PrintedLabel printed = print_label(symbols, gap, conditions, random);
    return PlacedLabel{std::move(symbols), std::move(printed), *pose};
  }
  return std::nullopt;
}

}  // namespace

Setting compose(const SynthOptions& asked, int index, Random& random) {
  if (std::min(asked.width, asked.height) < 16 || std::max(asked.width, asked.height) > 16384) {
    throw UsageError("a frame's sides are from 16 to 16384 pixels");
  }
  SynthOptions options = asked;
  SynthFrame frame;
  frame.tag = apply_preset(options, index, random);
  const Conditions& conditions = options.conditions;
  const bool empty =
      options.preset == Preset::kEmpty || (options.preset == Preset::kNominal && index % 8 == 7);
  std::vector<PlacedLabel> labels;
  for (int left = std::max(nearest(random.in_unless_fixed(conditions.labels)), 1); left > 0; --left) {
    const int wanted =
        empty ? 0
              : random.integer(static_cast<int>(options.symbols.min), static_cast<int>(options.symbols.max));
    auto label = place_label(options, index, wanted, labels, random);
    if (!label) break;
    labels.push_back(std::move(*label));
  }
  if (labels.empty()) {
    throw UsageError(fmt::format("a label with modules of {} pixels does not fit a frame of {} x {}",
                                 conditions.module.min, options.width, options.height));
  }

  const Surface surface = {random.in(conditions.wrinkle), random.in_unless_fixed(conditions.curve),
                           random.in_unless_fixed(conditions.shading),
                           random.in_unless_fixed(conditions.fold)};
  Plane scene = draw_belt(options.width, options.height, random);
  const int panels = nearest(random.in_unless_fixed(conditions.clutter));
  for (int panel = 0; panel < panels; ++panel) {
    if (const auto text = place_label(options, index, 0, {}, random))
      lay_label(scene, text->printed, text->pose, {}, panel == 0, random);
  }
  for (const PlacedLabel& label : labels) {
    lay_label(scene, label.printed, label.pose, surface, panels == 0 && &label == &labels.front(), random);
    for (const Pattern& symbol : label.symbols) frame.labels.push_back({symbol.symbology, symbol.text});
  }
  return {std::move(scene), conditions, std::move(frame)};
}

SynthFrame render_frame(const SynthOptions& options, int index) {
  Random random(options.seed, index);
  Setting setting = compose(options, index, random);
  focus(setting.scene, setting.conditions, random);
  GreyBuffer picture;
  picture.resize(options.width, options.height);
  Sensor(setting.conditions, random)
      .expose([&](int x, int y) { return setting.scene.row(y)[x]; }, picture, random);
  setting.frame.jpeg = compress_jpeg(picture.view(), nearest(random.in(setting.conditions.quality)));
  return std::move(setting.frame);
}

}  // namespace beltscan
