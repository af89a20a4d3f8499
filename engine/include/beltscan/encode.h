#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "beltscan/symbology.h"

// Makes symbols for testing. All functions here are safe to call from any thread.
namespace beltscan {

// The bars and spaces of a symbol, module by module, without its quiet zones.
struct Pattern {
  // A slice of the symbol from top to bottom in which the bars do not change. Most symbols have one.
  struct Row {
    std::vector<bool> dark;  // for each module from left to right, whether it is part of a bar
    int height = 1;          // in modules
  };

  Symbology symbology = Symbology::kCode128;
  std::string text;         // what a reader gives as Symbol::text
  std::vector<Row> rows;    // from top to bottom, all of one width
  std::vector<int> values;  // the symbol characters of a Code 128 or GS1-128, from start to stop; else empty

  // The size in modules. There must be at least one row.
  [[nodiscard]] int width() const { return static_cast<int>(rows.front().dark.size()); }
  [[nodiscard]] int height() const;
};

// Encodes UTF-8 text that is written as in Symbol::text. Check digits may be left off, and an add-on follows
// a
// "+". A Code 128 or a GS1-128 is the shortest that holds the text.
//
// Throws UsageError if the text is empty, is longer than 1000 bytes, or does not suit the symbology or
// profile.
Pattern encode(Symbology symbology, std::string_view text);
Pattern encode(Profile profile, std::string_view text);

// The layouts of Code 128 fonts. They differ in where they keep the value 0 and the values from 95 on.
enum class Code128Font : std::uint8_t { kCommon, kUncommon, kBarcodesoft };

// The UTF-8 text that such a font draws as the symbol with these Pattern::values.
std::string font_string(const std::vector<int>& values, Code128Font font);

// The bytes of an image file that shows the pattern with its quiet zones. `module_px` is the X-dimension in
// pixels, and must be at least 1. to_png throws if the picture would have more than kMaxPixels.
std::string to_png(const Pattern& pattern, int module_px);
std::string to_svg(const Pattern& pattern, int module_px);

}  // namespace beltscan
