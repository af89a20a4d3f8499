#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "beltscan/symbology.h"
#include "beltscan/tracking.h"

// What a frame gives. These are plain values: threads may share one as long as none of them changes it.
// docs/formats.md shows how they are written to files.
namespace beltscan {

// A position in pixels of the image as it is stored. The top left pixel covers (0, 0) to (1, 1).
struct Point {
  float x = 0;
  float y = 0;
};

// The outline of a symbol's bars. It starts at the top left of the symbol as it is read, and runs clockwise.
using Corners = std::array<Point, 4>;

// One part of a structured text: a GS1 element string, or a part that a profile defines.
struct Field {
  std::string id;     // the GS1 Application Identifier, such as "421", or the profile's name for the part
  std::string title;  // a short name for people, such as "SHIP TO POST"
  std::string value;
};

// A symbol that was read.
struct Symbol {
  Symbology symbology = Symbology::kCode128;

  // The content for people, in UTF-8. GS1 data has its identifiers in brackets.
  std::string text;

  // The content as a scanner sends it. GS1 data has GS separators and no brackets.
  std::string raw;

  // The symbology identifier of ISO/IEC 15424, such as "]C1".
  std::string aim_id;

  // The parts of GS1 data or of a profile. It is empty for plain text.
  std::vector<Field> fields;

  // The profile that the text fits, if there is one.
  std::optional<Profile> profile;

  // The 2 or 5 digits beside an EAN or a UPC. It is empty if there are none.
  std::string addon;

  // Any of "message-append", "reader-init", "gs1-invalid", "print-fault", "repaired" and "fused".
  std::vector<std::string> flags;

  Corners corners{};

  // The direction from start to stop, in degrees clockwise from the x axis, from 0 up to 360.
  float angle = 0;

  // The X-dimension: the mean width of a module, in pixels.
  float module_px = 0;

  // A score from 0 to 1 that puts reads in order. It is not a probability, and `risk` is the better guide.
  float confidence = 0;

  // The carrier's tracking number, if the text is one.
  std::optional<Tracking> tracking{};

  // The estimated probability that the text is wrong, as docs/risk.md explains. Symbols that come from a CSV
  // file or from an earlier release's results have none.
  std::optional<float> risk{};
};

// The reader's best estimate of why a symbol was not read. docs/camera.md gives a remedy for each.
enum class Reason : std::uint8_t {
  kCutOff,       // The bars run into the edge of the frame.
  kTooSmall,     // The narrow bars are finer than the pixels resolve.
  kBlur,         // The narrow bars have lost their contrast.
  kLowContrast,  // Bars and paper are nearly the same grey.
  kGlare,        // A part of the symbol is washed out.
  kDamaged,      // The bars are interrupted or torn off.
  kCheckFailed,  // Characters were read, but their check does not hold.
  kUnknown,      // No other reason applies, or two readings conflict.
  kNotEnabled,   // The symbol is whole and valid, but the options exclude it.
  kBudget,       // The work allowed for the frame ran out before the symbol was tried.
  kPrintFault,   // Ink is missing along the whole height of some bars.
};

// Something that looks like a symbol, and was not read.
struct Unread {
  Corners corners{};  // which corner comes first is not known without a read
  Reason reason = Reason::kUnknown;
};

// What a frame gave as a whole.
enum class Status : std::uint8_t {
  kOk,      // At least one symbol was read.
  kNoRead,  // At least one symbol was seen, and none was read.
  kNoCode,  // Nothing like a symbol was seen.
  kError,   // The frame could not be read, and `detail` says why.
};

// One symbol's way past the camera, as find_passes gives it. The FrameResult that holds a Pass is the frame
// with the best view of the symbol, and lists that symbol alone.
struct Pass {
  // Names a frame as FrameResult does.
  struct Frame {
    std::string file;
    int page = 0;
    std::optional<double> time{};
  };

  Frame first;          // the first frame that showed the symbol
  Frame last;           // the last frame that showed it
  int frames_seen = 0;  // how many frames showed it
  int frames_read = 0;  // how many of those read it; 0 if it was read only by fusing them
};

// The result of one frame.
struct FrameResult {
  // The path as it was given or walked. These are its own bytes, which need not be UTF-8. A Decoder leaves it
  // empty.
  std::string file;

  // The frame's number in a TIFF or a video, counted from 0.
  int page = 0;

  Status status = Status::kNoCode;

  // The frame's size in pixels, or 0 where it is not known.
  int width = 0;
  int height = 0;

  // The symbols that were read, sorted by their centres from top to bottom and then from left to right.
  std::vector<Symbol> symbols;

  // The symbols that were seen and not read. A frame with Status::kOk may have some too.
  std::vector<Unread> unread;

  // An error or a warning, in words. It is empty if there is neither.
  std::string detail;

  // For a frame of a video, the seconds from the video's start.
  std::optional<double> time{};

  // Only the results of find_passes have this.
  std::optional<Pass> pass{};
};

// The names that results files use, such as "no-read" and "cut-off". They last as long as the program. These
// functions are safe to call from any thread.
std::string_view name_of(Status status);
std::string_view name_of(Reason reason);

}  // namespace beltscan
