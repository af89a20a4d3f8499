#include "batch/passes/line_scan.h"

#include "core/numbers.h"

namespace beltscan {
namespace {

constexpr int kBin = 4;  // pixels along a line, which are averaged against noise
// Grey levels.
constexpr float kNoise = 5;
constexpr float kEdge = 20;
constexpr float kLeastAgreement = 0.75F;  // a share of a line; a bar's edge may lie right on the seam
constexpr int kEdgesOfAParcel = 2;
constexpr int kEdgesOfASymbol = 8;

Corners rectangle(Point from, Point to) {
  return {from, {to.x, from.y}, to, {from.x, to.y}};
}

std::vector<float> line_of(Image& image, bool is_row, int index) {
  const auto place = static_cast<float>(index);
  const GreyView& view =
      image.pixels(is_row ? rectangle({0, place}, {static_cast<float>(image.width()), place + 1})
                          : rectangle({place, 0}, {place + 1, static_cast<float>(image.height())}));
  std::vector<float> line((is_row ? view.width : view.height) / kBin);
  for (int at = 0; at < kBin * count_of(line); ++at)
    line[at / kBin] += static_cast<float>(is_row ? view.row(index)[at] : view.row(at)[index]) / kBin;
  return line;
}

}  // namespace

Borders::Borders(Image& image)
    : size_{static_cast<float>(image.width()), static_cast<float>(image.height())} {
  if (std::min(image.width(), image.height()) < 2 * kBin) return;
  for (const bool is_row : {true, false}) {
    const int last = (is_row ? image.height() : image.width()) - 1;
    sides_[is_row ? 0 : 2] = {line_of(image, is_row, last), line_of(image, is_row, last - 1)};
    sides_[is_row ? 1 : 3] = {line_of(image, is_row, 0), line_of(image, is_row, 1)};
  }
}

std::optional<int> Borders::edges_into(const Borders& after, std::size_t side) const {
  const Side& end = sides_[side];
  const Side& start = after.sides_[side ^ 1];
  if (end.outer.empty() || end.outer.size() != start.outer.size()) return std::nullopt;
  int agreeing = 0;
  int edges = 0;
  int running_on = 0;
  int last_edge = -kBin;
  for (int at = 0; at < count_of(end.outer); ++at) {
    const float nearby =
        std::max(std::abs(end.outer[at] - end.inner[at]), std::abs(start.outer[at] - start.inner[at]));
    agreeing += std::abs(end.outer[at] - start.outer[at]) <= kNoise + 2 * nearby ? 1 : 0;
    const auto slope = [&](const Side& line) { return line.outer[at] - line.outer[std::max(at - 2, 0)]; };
    const float steeper = std::max(std::abs(slope(end)), std::abs(slope(start)));
    // The sides of the belt run through every line of any camera.
    const bool stands = std::max(std::abs(slope(sides_[side ^ 1]) - slope(end)),
                                 std::abs(slope(after.sides_[side]) - slope(start))) < steeper / 2;
    // An edge that runs nearly along the lines is elsewhere in each of them.
    const auto is_steady = [&](const Side& line) {
      return std::abs(slope(line) - (line.inner[at] - line.inner[std::max(at - 2, 0)])) < steeper / 3;
    };
    if (steeper < kEdge || stands || !is_steady(end) || !is_steady(start) || at < last_edge + 3) continue;
    last_edge = at;
    ++edges;
    running_on += std::abs(slope(end) - slope(start)) < 0.6F * steeper ? 1 : 0;
  }
  if (static_cast<float>(agreeing) < kLeastAgreement * static_cast<float>(end.outer.size()))
    return std::nullopt;
  return 3 * running_on >= 2 * edges ? running_on : 0;
}

void Borders::correct(Motion& motion, const Borders& after, bool seem_to_overlap) const {
  const std::array<Point, 4> steps = {{{0, -size_.y}, {0, after.size_.y}, {-size_.x, 0}, {after.size_.x, 0}}};
  int most = (seem_to_overlap ? kEdgesOfASymbol : kEdgesOfAParcel) - 1;
  for (std::size_t side = 0; side < steps.size(); ++side) {
    const auto edges = edges_into(after, side);
    if (edges) motion.may_abut.push_back(steps[side]);
    if (edges > most) std::tie(most, motion) = std::pair(*edges, Motion{steps[side], 1, false, true});
  }
}

// Copies what the picture takes of a strip whose origin is at `place`.
void Stitcher::paste(Image& strip, Point place) {
  const int left = nearest(place.x - origin_.x);
  const int top = nearest(place.y - origin_.y);
  const int from = std::max(-left, 0);
  const int to = std::min(strip.width(), buffer_.width() - left);
  const int first = std::max(-top, 0);
  const int past = std::min(strip.height(), buffer_.height() - top);
  const GreyView& view = strip.pixels(rectangle({static_cast<float>(from), static_cast<float>(first)},
                                                {static_cast<float>(to), static_cast<float>(past)}));
  for (int y = first; y < past; ++y)
    std::copy(view.row(y) + from, view.row(y) + to, buffer_.row(top + y) + left + from);
}

int Stitcher::stitch(Image& strip, Point step, int reach, const Earlier& earlier) {
  const Point back = unit(step);
  const int across = nearest(std::abs(back.x));
  const int down = nearest(std::abs(back.y));
  const bool is_before = back.x + back.y < 0;
  buffer_.resize(strip.width() + across * reach, strip.height() + down * reach);
  origin_ = is_before ? back * static_cast<float>(reach) : Point{};
  paste(strip, {});
  Borders later(strip);
  Point place;
  int found = 0;
  for (std::size_t count = 1; found < reach; ++count) {
    Image* image = earlier(count);
    if (image == nullptr) break;
    const Borders borders(*image);
    Motion motion;
    borders.correct(motion, later, false);
    const auto joint = motion.abutting_step(back);
    if (!joint) break;
    paste(*image, place = place + *joint);
    found += across * image->width() + down * image->height();
    later = borders;
  }
  const int lacking = std::max(reach - found, 0);
  view_ = {buffer_.row(is_before ? down * lacking : 0) + (is_before ? across * lacking : 0),
           buffer_.width() - across * lacking, buffer_.height() - down * lacking, buffer_.width()};
  if (is_before) origin_ = back * static_cast<float>(reach - lacking);
  return reach - lacking;
}

}  // namespace beltscan
