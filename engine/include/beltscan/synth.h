#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "beltscan/symbology.h"

// Simulated conveyor frames with known contents. The same options give the same frames. Threads may call
// these functions at once, as long as they write to different folders.
namespace beltscan {

// A range of values, from which each frame draws its own at random. The default is always 0.
struct Range {
  double min = 0;
  double max = 0;
};

// The camera, the light and the state of the labels. The defaults are those of a well set-up camera and clean
// labels. `beltscan synth --help` gives the limits within which each is meant to be used.
struct Conditions {
  Range module{2, 3};         // the X-dimension, in pixels
  Range angle{0, 360};        // the label's rotation, in degrees clockwise
  Range blur{0.4, 0.7};       // the standard deviation of the lens's point spread function, in pixels
  Range motion{1, 1.6};       // pixels that the belt moves, along x, during the exposure
  Range noise{1.5, 2.5};      // the standard deviation of the sensor's noise, in grey levels
  Range exposure{0.8, 1.1};   // the brightness; at 1, paper is about grey level 210
  Range tilt{0, 0.06};        // how much nearer the label's near corner is than its middle, as a share
  Range ink{-0.1, 0.15};      // bar growth: the modules that are added to each bar's width
  Range glare;                // the brightness of a streak of glare; at 1, ink is as bright as paper
  Range wrinkle;              // the modules by which wrinkles move the bars
  Range damage;               // the number of scratches across each symbol
  Range blot;                 // the width, in modules, of a stripe of paint over a symbol's full height
  Range quality{75, 90};      // the JPEG quality, from 1 to 100
  Range height;               // the height of the bars, in modules; 0 means from 24 to 56
  Range length;               // makes each symbol a Code 128 of this many characters; 0 means usual contents
  Range gap;                  // modules of bare paper between a label's symbols; 0 means text and a rule
  Range light{1, 1};          // the share of the lamps' light that reaches the labels
  Range fade;                 // how far the ink has gone towards the paper's colour, from 0 to 1
  Range labels{1, 1};         // the number of labels in a frame, as far as they fit
  Range clutter;              // the number of panels of lettering that lie under the labels
  Range dead_dots;            // the number of runs of dead print-head dots in each symbol
  Range dead_width{0.25, 1};  // the width of such a run in modules, rounded to dots (3 or 4 a module)
  Range weak;                 // the number of parts of each symbol that a worn head prints grey
  Range tear;                 // the share of each symbol that is torn off, so that cardboard shows
  Range roughness{};          // uneven ink: the standard deviation of each bar's edges, in modules
  Range quiet_zone{};         // modules of paper before other print beside a symbol; 0 means no such print
  Range curve{};              // degrees of a bottle's round that a label covers, up to 160
  Range shading{};            // the share of the light that a soft shadow takes from a part of the label
  Range overhang{};           // the share of a label that may lie outside the frame
  Range gamma{1, 1};          // the gamma of the camera's tone curve; a phone has about 2.2
  Range sharpening{};         // the gain of the camera's unsharp mask
  Range streaks{};            // dark or light lines along the bars, over the whole height of a label
  Range digits{};             // the number of digits in each ITF, Code 39 and Codabar; 0 means usual contents
  Range shear{};              // modules by which the bars' tops lean, for each module of their height
  Range fold{1, 1};           // how many times shorter a label seems beyond the box's edge that it lies over
  Range echo{};               // the share of the light that comes from a second exposure, a few pixels later
};

// A mix of frames. It is applied on top of the Conditions.
enum class Preset : std::uint8_t {
  kNominal,  // one frame in eight has no symbol
  kHard,     // each frame has one stress, which its tag names
  kEmpty,    // labels, lettering and belt, with no symbol
  kShapes,   // sharp and whole symbols, each frame in one odd shape or setting, which its tag names
  kThermal,  // each frame has one fault of a worn label printer, which its tag names
  kField,    // each frame has two or three milder faults at once, which its tags name
};

// What to render.
struct SynthOptions {
  Preset preset = Preset::kNominal;
  std::uint64_t seed = 1;  // another seed gives other frames of the same kind
  int width = 2048;        // the frame's size in pixels, each side from 16 to 16384
  int height = 1536;
  Range symbols{1, 3};                 // the number on a label, as far as they fit the frame
  std::vector<Symbology> symbologies;  // these are taken in turn; empty means a parcel carrier's mix
  Conditions conditions;
};

// One rendered frame, and what a reader should give for it.
struct SynthFrame {
  // One symbol in the frame, with its text as in Symbol::text.
  struct Label {
    Symbology symbology;
    std::string text;
  };

  std::vector<std::uint8_t> jpeg;  // the bytes of a JPEG file
  std::vector<Label> labels;
  std::string tag;  // the names of the preset's stresses in this frame, separated by spaces
};

// Renders the frame with this index, which does not depend on any other frame. Throws UsageError if the
// frame's size is out of range, or if a symbol cannot fit it.
SynthFrame render_frame(const SynthOptions& options, int index);

// Renders `count` frames and their labels.csv into `folder`, and returns the number of symbols. `threads` is
// as in Batch. Frames that an earlier call left in the folder are replaced.
//
// Throws UsageError as render_frame does, and if the folder holds other files. Throws Error if it cannot be
// written.
std::int64_t write_corpus(const SynthOptions& options, int count, const std::string& folder, int threads = 0);

// The belt and the camera of a simulated video.
struct FilmOptions {
  int parcels = 8;     // how many go by
  double step = 57.3;  // pixels that the belt moves between frames
  int lamps = 0;    // the number of reflections that stand still in the picture, each across the whole belt
  Range heights{};  // the parcels' heights, as a share of the camera's height above the belt; at most 0.6
  double lean = 0;  // degrees by which the camera looks along the belt, from -45 to 45
  Range speeds{1, 1};  // each parcel's speed as a share of `step`, drawn anew now and then; 0 is a stop
};

// Renders one video of a moving belt, film.mp4, into `folder`. Its labels.csv has a row for each symbol that
// goes by, and the number of those is returned.
//
// It throws as write_corpus does. It also throws UsageError if a side of the frame is odd or `film` is out of
// range, and Error if the video module cannot be loaded.
std::int64_t write_film(const SynthOptions& options, const FilmOptions& film, const std::string& folder);

// Writes a manifest for `reconcile`, with each number in the folder's labels.csv once, as people type it.
// Throws Error if the labels cannot be read or the manifest cannot be written.
void write_manifest(const std::string& folder, const std::string& path);

}  // namespace beltscan
