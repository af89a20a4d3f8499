#pragma once

#include <vector>

#include "core/judge/found.h"
#include "core/judge/measures.h"

namespace beltscan {

// How a reading was made.
enum class Method : std::uint8_t { kScanlines, kMerged, kBlurFit, kInkFit, kBlurredInkFit, kBarHeights };
inline constexpr std::array<std::string_view, 6> kMethodNames = {
    "scanlines", "merged", "blur-fit", "ink-fit", "blurred-ink-fit", "bar-heights"};

inline std::string_view name_of(Method method) {
  return kMethodNames.at(static_cast<std::size_t>(method));
}

struct Measurement {
  Measure measure;
  float value;
};

// What was measured of a reading. Each measure is there once at most.
using Evidence = std::vector<Measurement>;

// A text that some stage has proposed for a place, whether or not it is then given. Where a fit's characters
// make no symbol, the text is empty and the check does not hold.
struct Reading {
  Found found;
  Method method = Method::kScanlines;
  Evidence evidence{};
  // The widths of a fit's characters, as in "211214 123122". Those of one that the check chose are "?".
  std::string characters{};
};

}  // namespace beltscan
