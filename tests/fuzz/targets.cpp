#include "targets.h"

#include <sys/mman.h>

#include <algorithm>

#include "batch/output/escapes.h"
#include "batch/run_file.h"
#include "core/gs1/element_string.h"
#include "core/locate/chooser.h"
#include "core/locate/locator.h"
#include "core/symbology/databar_expanded_bits.h"
#include "lab/eval/baseline.h"
#include "lab/eval/matching.h"
#include "lab/report/page.h"
#include "media/containers/motion_jpeg.h"
#include "media/image/jpeg.h"
#include "media/image/loader.h"
#include "media/skim/skimmed_jpeg.h"

namespace beltscan::fuzz {
namespace {

// Larger frames find nothing new, and slow the fuzzer down.
constexpr std::int64_t kLargestFrame = 400'000;

// The path of a file in memory that holds `input`.
std::string as_file(Bytes input) {
  static File file(::memfd_create("input", 0), "input");
  file.truncate(0);
  file.write(text_of(input));
  return "/proc/self/fd/" + std::to_string(file.descriptor());
}

bool feed_image(Bytes input) {
  const ImageFormat format = format_by_content(input);
  if (format != ImageFormat::kBmp && format != ImageFormat::kPnm) return true;
  static ImageLoader loader(false);
  PageInfo page;
  const Image& image = loader.load(input, 0, page);
  return image.width() > 0 && image.height() > 0;
}

bool feed_film(Bytes input) {
  const auto read = [rest = input](std::span<std::uint8_t> buffer) mutable {
    const std::size_t count = std::min({buffer.size(), rest.size(), std::size_t{97}});
    std::copy_n(rest.begin(), count, buffer.begin());
    rest = rest.subspan(count);
    return count;
  };
  const ListingRules rules;
  ItemStream frames(open_motion_jpeg(Stream(read), {"film", &rules}));
  std::size_t total = 0;
  for (Item item; frames.next(every_item, item);) total += item.bytes ? item.bytes->size() : 0;
  return total <= input.size();
}

bool feed_gs1(Bytes input) {
  std::vector<int> characters;
  for (std::size_t i = 0; i + 1 < input.size() && characters.size() < 21; i += 2)
    characters.push_back((input[i] << 8 | input[i + 1]) % 4096);
  decode_expanded_bits(characters);
  const gs1::Elements elements = gs1::parse(text_of(input));
  return (!elements.valid || !elements.fields.empty()) &&
         unescape_file_name(escape_file_name(text_of(input))) == text_of(input);
}

bool feed_labels(Bytes input) {
  std::vector<std::string> warnings;
  for (const auto& [file, frame] : load_labels(as_file(input), warnings)) {
    const Label& label = frame.labels.back();
    if (!matches(label, {label.symbology, label.text, {}}, false)) return false;
    matches(frame.labels.front(), {label.symbology, label.text + '+', {}}, true);
  }
  return true;
}

bool feed_results(Bytes input) {
  Statistics statistics("{camera}/{time}_{parcel}.*", 4);
  read_results(as_file(input), [&](const StoredFrame& frame) { statistics.add(frame); });
  statistics.settle();
  const std::vector<Alert> alerts = find_alerts(statistics, &statistics.night, false);
  return report_page({&statistics, &statistics.night, alerts}, "fuzz").find("<script") == std::string::npos;
}

bool feed_run_file(Bytes input) {
  RunFileReader reader(as_file(input));
  for (Checkpoint checkpoint; reader.next(checkpoint);) continue;
  return reader.whole_bytes() <= 2 * std::ssize(input);
}

}  // namespace

Skim compare_skim(Bytes file) {
  const auto layout = read_layout(file);
  if (!layout || std::int64_t{layout->width} * layout->height > kLargestFrame) return Skim::kDeclined;
  static GreyBuffer frame;
  static GreyBuffer whole;
  static SkimmedJpeg skimmed(frame);
  PageInfo page;
  if (!skimmed.open(file, false, page)) return Skim::kDeclined;
  if (std::min(layout->width, layout->height) >= 2 * kTileSize) {
    Chooser chooser;
    chooser.start(skimmed, Polarity::kBoth);
    while (chooser.next_lead()) continue;
    while (const auto stripes = chooser.next_stripes()) chooser.keep(*stripes);
    Locator().locate(skimmed, &chooser.chosen());
  }
  // In scattered parts first, as the readers ask.
  for (int row = 0; row * 8 < layout->height; row += 2)
    skimmed.make(std::array{PartialImage::Cell{row * 5 % ((layout->width + 7) / 8), row}});
  const GreyView pixels = skimmed.all_pixels();
  if (!load_jpeg(file, whole).warning.empty()) return Skim::kDifferent;
  for (int y = 0; y < pixels.height; ++y) {
    if (!std::equal(pixels.row(y), pixels.row(y) + pixels.width, whole.row(y))) return Skim::kDifferent;
  }
  return Skim::kSame;
}

bool feed(std::string_view target, Bytes input) {
  try {
    if (target == "skim") return compare_skim(input) != Skim::kDifferent;
    if (target == "images") return feed_image(input);
    if (target == "film") return feed_film(input);
    if (target == "gs1") return feed_gs1(input);
    if (target == "labels") return feed_labels(input);
    if (target == "results") return feed_results(input);
    if (target == "baseline") return Baseline(as_file(input)).compare({}).lost.empty();
    return target == "run" && feed_run_file(input);
  } catch (const Error&) {
    return true;  // a refusal is a right answer
  }
}

}  // namespace beltscan::fuzz
