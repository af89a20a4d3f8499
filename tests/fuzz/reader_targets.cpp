#include <algorithm>
#include <cmath>
#include <map>

#include "beltscan/formats.h"
#include "core/symbology/row_matcher.h"
#include "targets.h"

namespace beltscan::fuzz {
namespace {

DecodeOptions options_from(std::uint8_t bits) {
  DecodeOptions options;
  options.set_symbologies((bits & 1) != 0 ? "all,code32,pzn,usps-tray" : "default");
  options.polarity = (bits & 2) != 0 ? Polarity::kBoth : Polarity::kDark;
  options.full_ascii = options.telepen_numeric = options.join_appended = (bits & 4) != 0;
  if ((bits & 8) != 0) {
    for (const char* rule : {"code39", "codabar", "itf", "code11=2", "msi=mod1110"}) options.set_check(rule);
  }
  if ((bits & 16) != 0) options.set_length("itf=10");
  if (bits >> 5 >= 6) options.effort = bits >> 5 == 6 ? Effort::kFast : Effort::kMax;
  return options;
}

bool are_finite(const Corners& corners) {
  return std::ranges::all_of(corners, [](Point point) { return std::isfinite(point.x + point.y); });
}

}  // namespace

// Five bytes give the options, the width, how often each row is repeated and how far each repeat is shifted.
// With repeats, a few bytes make stripes, and a change to one changes a whole bar.
bool feed_pixels(Bytes input) {
  constexpr std::size_t kHeader = 5;
  constexpr int kMostPixels = 30'000;
  constexpr std::uint8_t kKeptOptions = 0b1110'0011;
  if (input.size() <= kHeader) return true;
  const Bytes rows = input.subspan(kHeader);
  const int width = std::min(1 + (input[1] | input[2] << 8) % 1024, count_of(rows));
  const int repeats = 1 + input[3];
  const int height = std::min(count_of(rows) / width * repeats, kMostPixels / width);
  std::vector<std::uint8_t> pixels(static_cast<std::size_t>(width) * height);
  for (int y = 0; y < height; ++y) {
    const Bytes row = rows.subspan(static_cast<std::size_t>(y / repeats) * width, width);
    std::ranges::rotate_copy(row, row.begin() + y % repeats * input[4] / 128 % width,
                             &pixels[static_cast<std::size_t>(y) * width]);
  }
  // Kept, as a new one first paints its characters.
  static std::map<std::uint8_t, Decoder> decoders;
  const std::uint8_t kind = input[0] & kKeptOptions;
  const FrameResult result = decoders.try_emplace(kind, options_from(kind))
                                 .first->second.decode({pixels.data(), width, height, width});
  const auto is_placed = [](const auto& one) { return are_finite(one.corners); };
  return result.status != Status::kError && std::ranges::all_of(result.symbols, is_placed) &&
         std::ranges::all_of(result.unread, is_placed) && !Formatter{Format::kJson}.frame(result).empty();
}

// A byte of options, then one for each run.
bool feed_widths(Bytes input) {
  if (input.size() < 2) return true;
  std::vector<float> widths;
  for (const std::uint8_t byte : input.subspan(1)) widths.push_back(0.1F + static_cast<float>(byte) / 8);
  if (widths.size() % 2 == 0) widths.pop_back();
  const DecodeOptions options = options_from(input[0]);
  RowMatcher matcher(options, true);
  return std::ranges::all_of(matcher.match({widths}), [&](const Match& match) {
    return match.first >= 0 && match.last < count_of(widths) && match.modules > 0;
  });
}

}  // namespace beltscan::fuzz
