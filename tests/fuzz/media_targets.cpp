#include <zlib.h>

#include <algorithm>

#include "core/locate/chooser.h"
#include "core/locate/locator.h"
#include "media/containers/containers.h"
#include "media/containers/motion_jpeg.h"
#include "media/image/jpeg.h"
#include "media/pages.h"
#include "media/skim/skimmed_jpeg.h"
#include "targets.h"

namespace beltscan::fuzz {
namespace {

// Larger frames, and more of them, find nothing new and slow the fuzzer down.
constexpr std::int64_t kLargestFrame = 400'000;
constexpr int kMostPages = 12;

// Or nearly every change would end at a check sum.
void mend_png_checks(std::vector<std::uint8_t>& file) {
  for (std::size_t at = 8; at + 12 <= file.size();) {
    const std::size_t size =
        std::size_t{file[at]} << 24 | file[at + 1] << 16 | file[at + 2] << 8 | file[at + 3];
    if (size > file.size() - at - 12) return;
    const auto sum = ::crc32_z(0, &file[at + 4], size + 4);
    at += size + 8;
    for (int shift = 24; shift >= 0; shift -= 8) file[at++] = static_cast<std::uint8_t>(sum >> shift);
  }
}

bool has_pixels(Image& image) {
  const GreyView view = image.all_pixels();
  // The sanitizer checks that they are there.
  [[maybe_unused]] const volatile std::uint8_t last = view.row(view.height - 1)[view.width - 1];
  return view.width > 0 && view.height > 0;
}

}  // namespace

bool feed_image(Bytes input) {
  std::vector<std::uint8_t> file(input.begin(), input.end());
  if (format_by_content(file) == ImageFormat::kPng) mend_png_checks(file);
  static ImageLoader loader(false);
  PageInfo page;
  for (int pages = 0; pages == 0 || (page.next_page != 0 && pages < kMostPages); ++pages) {
    if (!has_pixels(loader.load(file, page.next_page, page))) return false;
  }
  return true;
}

bool feed_motion_jpeg(Bytes input) {
  const auto read = [rest = input](std::span<std::uint8_t> buffer) mutable {
    const std::size_t count = std::min({buffer.size(), rest.size(), std::size_t{97}});
    std::copy_n(rest.begin(), count, buffer.begin());
    rest = rest.subspan(count);
    return count;
  };
  const ListingRules rules;
  ItemStream frames(open_motion_jpeg(Stream(read), {"video", &rules}));
  std::size_t total = 0;
  for (Item item; frames.next(every_item, item);) total += item.bytes ? item.bytes->size() : 0;
  return total <= input.size();
}

// The first byte chooses the name, since that decides what a file without a known start is tried as.
bool feed_container(Bytes input) {
  constexpr std::array kNames = {"a", "a.tar", "a.zip", "a.mjpeg", "a.h264", "a.mp4"};
  if (input.empty()) return true;
  static ImageLoader loader(false);
  ItemStream items = items_in_image(kNames.at(input[0] % kNames.size()), input.subspan(1));
  int pages = 0;
  bool holds = true;
  for (Item item; holds && pages++ < kMostPages && items.next(every_item, item);) {
    holds = item.kind != Item::Kind::kError || !item.error.empty();
    if (!item.clip) continue;
    visit_pages(item, {}, [&](const Page& page) {
      PageInfo info;
      holds = page.picture == nullptr || has_pixels(page.load(loader, info));
      return holds && pages++ < kMostPages;
    });
  }
  return holds;
}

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
    while (chooser.next_seed()) continue;
    while (const auto stripes = chooser.next_stripes()) chooser.keep(*stripes);
    Locator().locate(skimmed, &chooser.chosen());
  }
  // In scattered parts first, as the readers ask.
  for (int row = 0; row * 8 < layout->height; row += 2)
    skimmed.make(std::array{Cell{row * 5 % ((layout->width + 7) / 8), row}});
  const GreyView pixels = skimmed.all_pixels();
  if (!load_jpeg(file, whole).warning.empty()) return Skim::kDifferent;
  for (int y = 0; y < pixels.height; ++y) {
    if (!std::equal(pixels.row(y), pixels.row(y) + pixels.width, whole.row(y))) return Skim::kDifferent;
  }
  return Skim::kSame;
}

}  // namespace beltscan::fuzz
