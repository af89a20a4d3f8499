#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "beltscan/symbology.h"

// Makes symbols for testing. Text is UTF-8, written as a Symbol's `text` is; check digits may be left off.
// Text that a symbology cannot hold throws UsageError.
namespace beltscan {

struct Pattern {
  struct Row {
    std::vector<bool> dark;  // one for each module
    int height = 1;          // modules
  };

  Symbology symbology = Symbology::kCode128;
  std::string text;  // what a reader reports
  std::vector<Row> rows;
  std::vector<int> values;  // of Code 128 and GS1-128, from start to stop

  [[nodiscard]] int width() const { return static_cast<int>(rows.front().dark.size()); }
  [[nodiscard]] int height() const;
};

// A Code 128 or GS1-128 is the shortest that holds the text. An add-on follows a `+`.
Pattern encode(Symbology symbology, std::string_view text);
Pattern encode(Profile profile, std::string_view text);

// Where a Code 128 font keeps the values that are not ASCII.
enum class Code128Font : std::uint8_t { kCommon, kUncommon, kBarcodesoft };
std::string font_string(const std::vector<int>& values, Code128Font font);

// The bytes of an image file, quiet zones included.
std::string to_png(const Pattern& pattern, int module_px);
std::string to_svg(const Pattern& pattern, int module_px);

}  // namespace beltscan
