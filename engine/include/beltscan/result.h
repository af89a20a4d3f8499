#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "beltscan/symbology.h"
#include "beltscan/tracking.h"

namespace beltscan {

// In pixels of the image as stored; the top left pixel covers (0, 0) to (1, 1).
struct Point {
  float x = 0;
  float y = 0;
};

// From the top left of the symbol as it is read, clockwise.
using Corners = std::array<Point, 4>;

struct Field {
  std::string id;
  std::string title;
  std::string value;
};

struct Symbol {
  Symbology symbology = Symbology::kCode128;
  std::string text;  // UTF-8
  std::string raw;   // as a scanner sends it
  std::string aim_id;
  std::vector<Field> fields;
  std::optional<Profile> profile;
  std::string addon;
  std::vector<std::string> flags;
  Corners corners{};
  float angle = 0;  // start to stop, in degrees clockwise from the x axis, from 0 up to 360
  float module_px = 0;
  float confidence = 0;                // from 0 to 1; it orders reads, and is not a probability
  std::optional<Tracking> tracking{};  // where the text is a carrier's tracking number
  // The estimated probability that the text is wrong. Results from CSV files and from earlier releases lack
  // it.
  std::optional<float> risk{};
};

enum class Reason : std::uint8_t {
  kCutOff,
  kTooSmall,
  kBlur,
  kLowContrast,
  kGlare,
  kDamaged,
  kCheckFailed,
  kUnknown,
  kNotEnabled,  // whole and valid, but the options exclude it
  kBudget,      // the frame's work ran out before it was tried
  kPrintFault,  // ink is missing along the whole height of some bars
};

// Something like a symbol that was seen and not read.
struct Unread {
  Corners corners{};
  Reason reason = Reason::kUnknown;
};

enum class Status : std::uint8_t { kOk, kNoRead, kNoCode, kError };

// One symbol's way past the camera. The frame that has it is its best sighting, and has that symbol alone.
struct Pass {
  struct Frame {
    std::string file;
    int page = 0;
    std::optional<double> time{};
  };

  Frame first;
  Frame last;
  int frames_seen = 0;
  int frames_read = 0;
};

struct FrameResult {
  std::string file;  // the path's own bytes, which need not be UTF-8
  int page = 0;
  Status status = Status::kNoCode;
  int width = 0;
  int height = 0;
  std::vector<Symbol> symbols;  // by their centres, y first
  std::vector<Unread> unread;
  std::string detail;            // an error or a warning, in words
  std::optional<double> time{};  // of a video's frame: seconds from its start
  std::optional<Pass> pass{};
};

std::string_view name_of(Status status);
std::string_view name_of(Reason reason);

}  // namespace beltscan
