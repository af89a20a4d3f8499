#include "beltscan/synth.h"

#include <fmt/core.h>

#include <array>
#include <charconv>
#include <cmath>
#include <limits>
#include <memory>

#include "beltscan/error.h"
#include "decode_options.h"

namespace beltscan::cli {
namespace {

struct Knob {
  const char* name;
  Range Conditions::*range;
  Range limits;
  const char* help;
};

constexpr auto kKnobs = std::to_array<Knob>({
    {"--module", &Conditions::module, {0.3, 100}, "Pixels a module"},
    {"--angle", &Conditions::angle, {-360, 360}, "Degrees, clockwise"},
    {"--blur", &Conditions::blur, {0, 100}, "The lens's standard deviation, in pixels"},
    {"--motion", &Conditions::motion, {0, 200}, "Pixels that the belt moves during the exposure"},
    {"--noise", &Conditions::noise, {0, 100}, "Standard deviation, in grey levels"},
    {"--exposure", &Conditions::exposure, {0, 10}, "Brightness; 1 makes paper about 210"},
    {"--tilt", &Conditions::tilt, {0, 0.6}, "How much nearer the near corner is, as a share"},
    {"--ink", &Conditions::ink, {-1, 1}, "Modules added to each bar"},
    {"--glare", &Conditions::glare, {0, 10}, "A streak's brightness; at 1, ink is as bright as paper"},
    {"--wrinkle", &Conditions::wrinkle, {0, 10}, "Modules by which folds move the bars"},
    {"--damage", &Conditions::damage, {0, 50}, "Scratches across each symbol"},
    {"--blot", &Conditions::blot, {0, 100}, "Modules painted out over a symbol's full height"},
    {"--quality", &Conditions::quality, {1, 100}, "JPEG quality"},
    {"--height", &Conditions::height, {0, 2000}, "Of the bars, in modules; 0 means 24-56"},
    {"--characters",
     &Conditions::length,
     {0, 60},
     "Makes each symbol a Code 128 of this length; 0 means usual contents"},
    {"--digits", &Conditions::digits, {0, 40}, "In each ITF, Code 39 and Codabar; 0 means usual contents"},
    {"--gap",
     &Conditions::gap,
     {0, 100},
     "Modules of bare paper between a label's symbols; 0 means text and a rule"},
    {"--light", &Conditions::light, {0, 2}, "The share of the light that reaches the labels"},
    {"--fade", &Conditions::fade, {0, 1}, "How far the ink has gone towards the paper's colour"},
    {"--labels", &Conditions::labels, {1, 200}, "Labels in a frame, as far as they fit"},
    {"--clutter", &Conditions::clutter, {0, 100}, "Panels of lettering under the labels"},
    {"--dead-dots", &Conditions::dead_dots, {0, 50}, "Runs of dead print-head dots in each symbol"},
    {"--dead-width", &Conditions::dead_width, {0, 20}, "Of each such run, in modules"},
    {"--weak", &Conditions::weak, {0, 20}, "Stretches of each symbol that print grey"},
    {"--tear", &Conditions::tear, {0, 1}, "The share of each symbol that is torn off"},
    {"--roughness",
     &Conditions::roughness,
     {0, 0.5},
     "Uneven ink: the scatter of the bars' edges, in modules"},
    {"--quiet-zone", &Conditions::quiet_zone, {0, 12}, "Modules of paper before other print; 0 means none"},
    {"--curve", &Conditions::curve, {0, 160}, "Degrees of a bottle's round that a label covers"},
    {"--shading", &Conditions::shading, {0, 1}, "The share of the light that a shadow takes from a part"},
    {"--overhang", &Conditions::overhang, {0, 1}, "The share of a label that may lie outside the frame"},
    {"--shear", &Conditions::shear, {-2, 2}, "How far the bars lean, as a share of their height"},
    {"--fold", &Conditions::fold, {1, 3}, "How many times shorter a label seems beyond a box's edge"},
    {"--echo", &Conditions::echo, {0, 0.5}, "The share of the light that comes from a second exposure"},
    {"--streaks", &Conditions::streaks, {0, 20}, "Dark or light lines along the bars, over a whole label"},
    {"--gamma", &Conditions::gamma, {0.3, 4}, "The camera's tone curve; a phone has about 2.2"},
    {"--sharpening", &Conditions::sharpening, {0, 5}, "The gain of the camera's unsharp mask"},
});

// "2", or two numbers with one of `separators` between them.
std::optional<Range> parse_pair(const std::string& text, std::string_view separators) {
  Range range;
  const char* end = text.data() + text.size();
  auto parsed = std::from_chars(text.data(), end, range.min);
  range.max = range.min;
  if (parsed.ec == std::errc{} && parsed.ptr != end &&
      separators.find(*parsed.ptr) != std::string_view::npos) {
    parsed = std::from_chars(parsed.ptr + 1, end, range.max);
  }
  return parsed.ec == std::errc{} && parsed.ptr == end && std::isfinite(range.min + range.max)
             ? std::optional(range)
             : std::nullopt;
}

void declare_range(Arguments& arguments, const std::string& name, Range& value, Range limits,
                   const char* help) {
  const auto parse = [name, &value, limits](const std::string& text) {
    const auto range = parse_pair(text, "-:");
    if (!range || range->min < limits.min || range->min > range->max || range->max > limits.max) {
      throw UsageError(fmt::format("{} takes a number or a range A-B from {} to {}, not '{}'", name,
                                   limits.min, limits.max, text));
    }
    value = *range;
  };
  const std::string usual =
      value.min == value.max ? fmt::format("{}", value.min) : fmt::format("{}-{}", value.min, value.max);
  arguments.parsed(name, "A[-B]", parse, fmt::format("{} (default: {})", help, usual));
}

void set_size(SynthOptions& options, const std::string& text) {
  const auto size = parse_pair(text, "xX");
  if (!size || std::min(size->min, size->max) < 16 || std::max(size->min, size->max) > 16384) {
    throw UsageError(fmt::format("--size takes WxH, each from 16 to 16384, not '{}'", text));
  }
  options.width = static_cast<int>(size->min);
  options.height = static_cast<int>(size->max);
}

void set_symbologies(SynthOptions& options, const std::string& list) {
  DecodeOptions named;
  named.set_symbologies(list);
  if (named.named_profiles.any()) throw UsageError("synth takes symbologies, not profiles");
  // To a reader code128 includes GS1-128; here it means itself.
  if (find_symbology(list) == Symbology::kCode128) named[Symbology::kGs1128].enabled = false;
  for (const SymbologyInfo& info : symbologies()) {
    if (named[info.id].enabled) options.symbologies.push_back(info.id);
  }
}

struct Synth {
  SynthOptions options;
  std::string folder;
  std::string manifest;
  FilmOptions video;
  bool is_video = false;
  bool has_size = false;
  int count = 0;
  int seed = 1;
  int threads = 0;
  bool quiet = false;

  void run_video() {
    if (count > 0) video.parcels = count;
    if (!has_size) set_size(options, "1280x720");
    const std::int64_t symbols = write_film(options, video, folder);
    if (!quiet)
      say(fmt::format("a simulated video of {} parcels with {} symbols in {}", video.parcels, symbols,
                      folder));
  }

  void run_frames() {
    if (count == 0) count = 200;
    const std::int64_t symbols = write_corpus(options, count, folder, threads);
    if (!quiet) say(fmt::format("{} simulated frames with {} symbols in {}", count, symbols, folder));
  }

  ExitStatus run() {
    options.seed = seed;
    is_video ? run_video() : run_frames();
    if (!manifest.empty()) write_manifest(folder, manifest);
    return ExitStatus::kFinished;
  }
};

}  // namespace

Action synth_command(Arguments& arguments) {
  const auto command = std::make_shared<Synth>();
  Synth& own = *command;
  arguments.required("OUT", own.folder, "The folder for the frames and their labels.csv");
  arguments.choice("--preset", {"nominal", "hard", "empty", "shapes", "thermal", "field"},
                   &own.options.preset, "Default: nominal");
  arguments.number("--count", own.count, 1, 10'000'000,
                   "Frames (default: 200), or a video's parcels (default: 8)");
  arguments.text("--manifest", "FILE", own.manifest, "Also write the numbers as a manifest for reconcile");
  arguments.flag("--film", own.is_video, "Render one video of a moving belt, film.mp4");
  arguments.number("--step", own.video.step, 1, 10'000,
                   "Pixels that a video's belt moves between frames (default: 57.3)");
  arguments.number("--lamps", own.video.lamps, 0, 20, "Reflections that stand still in a video's picture");
  declare_range(arguments, "--parcel-heights", own.video.heights, {0, 0.6},
                "In a video, as a share of the camera's height");
  arguments.number("--lean", own.video.lean, -45, 45,
                   "Degrees by which a video's camera looks along the belt");
  declare_range(arguments, "--speeds", own.video.speeds, {0, 4},
                "Each parcel's own in a video, as a share of the step");
  arguments.number("--seed", own.seed, 0, std::numeric_limits<int>::max(), "Default: 1");
  arguments.parsed(
      "--size", "WxH",
      [&own](const std::string& text) {
        set_size(own.options, text);
        own.has_size = true;
      },
      "Default: 2048x1536, and 1280x720 for a video");
  arguments.parsed(
      "--symbologies", "LIST", [&own](const std::string& list) { set_symbologies(own.options, list); },
      "Taken in turn (default: a parcel carrier's mix)");
  declare_range(arguments, "--symbols", own.options.symbols, {0, 20}, "Symbols on a label");
  for (const Knob& knob : kKnobs)
    declare_range(arguments, knob.name, own.options.conditions.*knob.range, knob.limits, knob.help);
  declare_threads(arguments, own.threads);
  arguments.flag("-q,--quiet", own.quiet, "No summary on standard error");
  return [command] { return command->run(); };
}

}  // namespace beltscan::cli
