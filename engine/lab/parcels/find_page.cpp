#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <numeric>

#include "beltscan/version.h"
#include "core/geometry.h"
#include "lab/parcels/frame_clock.h"
#include "lab/parcels/page_pieces.h"
#include "lab/pictures.h"
#include "lab/stored_frames.h"
#include "media/image/loader.h"

namespace beltscan {
namespace {

// With these, a page stays small enough to send by mail.
constexpr std::size_t kMostPictured = 60;
constexpr std::size_t kMostNamed = 2000;
constexpr int kFrameSide = 1100;  // pixels
constexpr int kCloseUpSide = 800;

constexpr std::string_view kSightingStyle = R"(
section{break-inside:avoid} p{margin:0 0 6px;overflow-wrap:anywhere} code{font:600 15px ui-monospace,monospace}
.views{display:grid;grid-template-columns:repeat(auto-fit,minmax(min(320px,100%),1fr));gap:12px}
svg{width:100%;height:360px;display:block;background:#20252d} .gone{padding:14px;background:#eef1f5;border-radius:4px}
polygon{fill:none;stroke:#ff5a2c;stroke-width:2;vector-effect:non-scaling-stroke} .tile b{font-size:19px;overflow-wrap:anywhere}
)";

// The outline stands a little off the symbol, so that it hides neither a bar nor the printed number.
Corners widened(Corners corners) {
  constexpr float kMargin = 0.04F;
  constexpr float kShareAcross = 0.1F;
  const Point along = (corners[1] - corners[0]) * kMargin;
  const Point across = Point{-along.y, along.x} * kShareAcross;
  return {corners[0] - along - across, corners[1] + along - across, corners[2] + along + across,
          corners[3] - along + across};
}

std::string svg_of(const PagePicture& picture, const FrameResult& frame) {
  std::string outlines;
  for (const Symbol& symbol : frame.symbols)
    outlines +=
        fmt::format(R"(<polygon points="{}"/>)", svg_points(picture.outline_of(widened(symbol.corners))));
  return svg_picture(picture, outlines);
}

// Where there are too many, they are spread evenly from the first to the last.
bool is_pictured(std::size_t index, std::size_t count) {
  if (count <= kMostPictured || index == 0) return true;
  return index * (kMostPictured - 1) / (count - 1) != (index - 1) * (kMostPictured - 1) / (count - 1);
}

// For each sighting, its pictures or why there are none.
std::vector<std::string> views_of(std::span<const Sightings::One> found, const std::string& images) {
  const auto gone = [](std::string_view words) {
    return fmt::format(R"(<p class="gone">{}</p>)", shown(words));
  };
  std::vector<std::string> views(found.size());
  std::vector<FrameName> frames;
  std::vector<std::size_t> owners;
  for (std::size_t index = 0; index < found.size(); ++index) {
    if (!is_pictured(index, found.size())) continue;
    const auto& [frame, results] = found[index];
    if (auto path = find_stored(frame.file, {images, std::filesystem::path(results).parent_path()})) {
      frames.push_back({std::move(*path), frame.page});
      owners.push_back(index);
    } else {
      views[index] = gone(
          "The image was not found. If it has moved, --images names the folder that its path starts from.");
    }
  }
  ImageLoader loader(false);
  const std::vector<std::string> causes = visit_frames(frames, [&](std::size_t index, const Page& page) {
    const FrameResult& frame = found[owners[index]].frame;
    PageInfo info;
    const GreyView pixels = page.load(loader, info).all_pixels();
    const std::string whole = svg_of(whole_picture(pixels, kFrameSide), frame);
    views[owners[index]] =
        fmt::format(R"(<div class="views">{}{}</div>)", whole,
                    svg_of(picture_around(pixels, frame.symbols.at(0).corners, kCloseUpSide), frame));
  });
  for (std::size_t index = 0; index < frames.size(); ++index) {
    if (!causes[index].empty()) views[owners[index]] = gone("The image cannot be shown: " + causes[index]);
  }
  return views;
}

bool has_date(const ParcelPlace& place) {
  return place.time.find('T') != std::string::npos;
}

std::string sighting_section(std::size_t index, const Sightings::One& one, const ParcelPlace& place,
                             const std::string& views) {
  const FrameResult& frame = one.frame;
  std::string html;
  for (const Symbol& symbol : frame.symbols) {
    std::string flags;
    for (const std::string& flag : symbol.flags) flags += ", " + flag;
    html += fmt::format("<p><code>{}</code> ({}{})</p>", shown(symbol.text), name_of(symbol.symbology),
                        shown(flags));
  }
  return section(fmt::format("{}. {}{}", index + 1, shown(place.camera),
                             place.time.empty() ? "" : ", " + time_in_words(place)),
                 html + views,
                 fmt::format("<p>{}{}; from {}</p>", shown(frame.file),
                             frame.page > 0 ? fmt::format(", page {}", frame.page) : "", shown(one.results)));
}

std::string summary_tiles(const Sightings& sightings, std::span<const ParcelPlace> places) {
  std::string html =
      tile(grouped(std::ssize(sightings.found)), sightings.found.size() == 1 ? "sighting" : "sightings");
  if (const auto& tracking = sightings.found[0].frame.symbols.at(0).tracking)
    html += tile(tracking->carrier, shown("number " + tracking->number +
                                          (tracking->shipper ? ", shipper " + *tracking->shipper : "")));
  std::vector<const ParcelPlace*> timed;
  for (const ParcelPlace& place : places) {
    if (has_date(place)) timed.push_back(&place);
  }
  if (!timed.empty()) {
    const auto [first, last] = std::ranges::minmax(timed, {}, &ParcelPlace::time);
    html += tile(time_in_words(*first), "first read, by " + shown(first->camera));
    html += tile(time_in_words(*last), "last read, by " + shown(last->camera));
  }
  return R"(<div class="row" style="--least:250px">)" + html + "</div>\n";
}

}  // namespace

std::string sightings_page(const FindOptions& options, const Sightings& sightings) {
  FrameClock clock(options.pattern, options.images);
  std::vector<ParcelPlace> places;
  places.reserve(sightings.found.size());
  for (const auto& [frame, results] : sightings.found) {
    places.push_back(
        clock.place_of(frame.file, frame.page, clock.time_of({frame.file, frame.page, frame.time}, results)));
  }
  const std::string title = "Sightings of " + options.number;
  std::string html = page_start(title, kSightingStyle) + "<h1>" + shown(title) + "</h1>\n";
  html += places.empty() ? section("Not found", "<p>No symbol in these results matches the number.</p>")
                         : summary_tiles(sightings, places);
  const auto named = std::span(sightings.found).first(std::min(places.size(), kMostNamed));
  if (places.size() > kMostPictured)
    html += section("This page is cut", fmt::format("<p>It names the first {} sightings, and has the "
                                                    "pictures of {} of those. The CSV has them all.</p>",
                                                    grouped(std::ssize(named)), kMostPictured));
  const std::vector<std::string> views = views_of(named, options.images);
  std::vector<std::size_t> order(named.size());
  std::iota(order.begin(), order.end(), 0);
  // Without a date, the order of the results is the better guess at what came first.
  if (std::ranges::all_of(places, has_date))
    std::ranges::stable_sort(order, {}, [&](std::size_t index) { return places[index].time; });
  for (std::size_t turn = 0; turn < order.size(); ++turn)
    html += sighting_section(turn, named[order[turn]], places[order[turn]], views[order[turn]]);
  ParcelNotes notes = sightings.notes;
  for (std::string& warning : clock.warnings()) notes.warnings.push_back(std::move(warning));
  return fmt::format(
      "{}{}<p class=\"note\">Made by beltscan {}. Times are those of the cameras' "
      "clocks.</p></body></html>\n",
      html, notes_section(notes), version());
}

}  // namespace beltscan
