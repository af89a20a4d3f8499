#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "beltscan/symbology.h"

// Simulated conveyor frames with known contents. The same options give the same frames.
namespace beltscan {

// Each frame draws its own value, evenly between the two.
struct Range {
  double min = 0;
  double max = 0;
};

// The defaults are those of a well set-up camera.
struct Conditions {
  Range module{2, 3};         // pixels
  Range angle{0, 360};        // degrees
  Range blur{0.4, 0.7};       // the lens's standard deviation, in pixels
  Range motion{1, 1.6};       // pixels that the belt moves, along x, during the exposure
  Range noise{1.5, 2.5};      // standard deviation, in grey levels
  Range exposure{0.8, 1.1};   // 1 makes paper about 210
  Range tilt{0, 0.06};        // how much nearer the label's near corner is than its middle, as a share
  Range ink{-0.1, 0.15};      // modules added to each bar
  Range glare;                // a streak's brightness; at 1, ink is as bright as paper
  Range wrinkle;              // modules by which folds move the bars
  Range damage;               // scratches across each symbol
  Range blot;                 // the width, in modules, of a stripe of paint over a symbol's full height
  Range quality{75, 90};      // JPEG
  Range height;               // of the bars, in modules; 0 means from 24 to 56
  Range length;               // characters of each symbol, which is then a Code 128; 0 means a usual content
  Range gap;                  // modules of bare paper between a label's symbols; 0 means text and a rule
  Range light{1, 1};          // the share of the lamps' light that reaches the labels
  Range fade;                 // how far the ink has gone towards the paper's colour, from 0 to 1
  Range labels{1, 1};         // in a frame, as far as they fit
  Range clutter;              // panels of lettering that lie under them
  Range dead_dots;            // runs of them in the print head, for each symbol
  Range dead_width{0.25, 1};  // of each run, in modules; it is whole dots, of which a module has 3 or 4
  Range weak;                 // stretches of the head that print grey, for each symbol
  Range tear;                 // the share of each symbol that is torn off, so that cardboard shows
  Range roughness{};          // uneven ink: the standard deviation of each bar's edges, in modules
  Range quiet_zone{};         // modules of paper before other print beside a symbol; 0 means no such print
  Range curve{};              // degrees of a bottle's round that a label covers, up to 160
  Range shading{};            // the share of the light that a soft shadow takes from a part of the label
  Range overhang{};           // the share of a label that may lie outside the frame
  Range gamma{1, 1};          // of the camera's tone curve; a phone has about 2.2
  Range sharpening{};         // the gain of the camera's unsharp mask
  Range streaks{};            // dark or light lines along the bars, over the whole height of a label
  Range digits{};             // in each ITF, Code 39 and Codabar; 0 means a usual content
  Range shear{};              // modules by which the bars' tops lean, for each module of their height
  Range fold{1, 1};           // how many times shorter a label seems beyond the box's edge that it lies over
  Range echo{};               // the share of the light that comes from a second exposure, a few pixels later
};

enum class Preset : std::uint8_t {
  kNominal,  // one frame in eight has no symbol
  kHard,     // each frame has one stress, which its tag names
  kEmpty,    // labels, lettering and belt, with no symbol
  kShapes,   // sharp and whole symbols, each frame in one odd shape or setting, which its tag names
  kThermal,  // each frame has one fault of a worn label printer, which its tag names
  kField,    // each frame has two or three milder faults at once, which its tags name
};

struct SynthOptions {
  Preset preset = Preset::kNominal;
  std::uint64_t seed = 1;
  int width = 2048;
  int height = 1536;
  Range symbols{1, 3};                 // on a label, as far as they fit the frame
  std::vector<Symbology> symbologies;  // taken in turn; empty means a parcel carrier's mix
  Conditions conditions;
};

struct SynthFrame {
  struct Label {
    Symbology symbology;
    std::string text;
  };

  std::vector<std::uint8_t> jpeg;
  std::vector<Label> labels;
  std::string tag;
};

// Throws UsageError where a symbol cannot fit the frame.
SynthFrame render_frame(const SynthOptions& options, int index);

// Renders frames and their labels.csv into `folder`, which is new, empty, or was made by this function.
// Returns the number of symbols. `threads` is as in Batch.
std::int64_t write_corpus(const SynthOptions& options, int count, const std::string& folder, int threads = 0);

struct FilmOptions {
  int parcels = 8;
  double step = 57.3;  // pixels that the belt moves between frames
  int lamps = 0;       // whose reflections stand still in the picture, each across the whole belt
  Range heights{};     // of the parcels, as a share of the camera's height above the belt; at most 0.6
  double lean = 0;     // degrees by which the camera looks along the belt, from -45 to 45
  Range speeds{1, 1};  // each parcel's own, as a share of `step`; it changes now and then, and 0 is a stop
};

// The same for one video of a moving belt, film.mp4, whose labels.csv has a row for each symbol that goes by.
// It needs the video module.
std::int64_t write_film(const SynthOptions& options, const FilmOptions& film, const std::string& folder);

// Writes a manifest for `reconcile`, with each number in the folder's labels.csv once, as people type it.
// Throws Error.
void write_manifest(const std::string& folder, const std::string& path);

}  // namespace beltscan
