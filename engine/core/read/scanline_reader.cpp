#include "core/read/scanline_reader.h"

#include <algorithm>

namespace beltscan {
namespace {

constexpr float kSlightSharpening = 0.15F;  // more would ring, and put peaks inside wide elements
constexpr float kMildSharpening = 0.4F;
constexpr float kStrongSharpening = 1.4F;
constexpr float kMinSwing = 0.07F;
// Blur merges runs, but a row with fewer than this holds no symbol however it is sharpened.
constexpr int kMinRuns = 14;
constexpr float kFaintest = 10;  // grey levels

// What is much brighter than the paper in the middle of a scanline, as around a label in shade, would set the
// threshold for its first and last bars. False if nothing is.
bool dim_surroundings(const GreyProfile& profile, GreyProfile& dimmed) {
  const std::span<const float> all = profile.samples();
  const Interval middle = range_of(&all[all.size() / 3], profile.size() / 3 + 1);
  if (middle.size() < kFaintest || range_of(all.data(), profile.size()).to <= middle.at(1.5F)) return false;
  dimmed = profile;
  for (float& grey : std::span(dimmed.data(), all.size())) grey = std::min(grey, middle.to);
  dimmed.pad();
  return true;
}

}  // namespace

bool ScanlineReader::read_row(const GreyProfile& profile, const Row& row, const Axes& axes, float offset) {
  const Runs runs{row.widths, row.starts_at_frame_edge, row.ends_at_frame_edge};
  bool has_whole = false;
  for (const Match& match : matcher_.match(runs)) {
    has_whole = has_whole || !match.piece;
    ScanlineMatch hit{match, axes.at(row.bounds[match.first], offset),
                      axes.at(row.bounds[match.last + 1], offset)};
    if (match.reversed) std::swap(hit.start, hit.stop);
    const auto [first, last] =
        match.reversed ? std::pair(match.last, match.first) : std::pair(match.first, match.last);
    hit.faulty_bars =
        find_faulty_bars(profile, row, first, last,
                         traits_of(match.symbology).has_two_widths ? kLeastDepthOfTwoWidths : kLeastDepth);
    if (!match.piece) hit.outer_bar_depth = depth_of_outer_bars(profile, row, match.first, match.last);
    const auto repeats = [&](const ScanlineMatch& other) {
      return match.piece && other.match.says_the_same_as(match);
    };
    if (std::none_of(hits_.begin(), hits_.end(), repeats)) hits_.push_back(std::move(hit));
  }
  if (has_whole)
    std::stable_partition(hits_.begin(), hits_.end(), [](const ScanlineMatch& s) { return !s.match.piece; });
  return has_whole;
}

std::span<const ScanlineMatch> ScanlineReader::read(const GreyProfile& profile, const Axes& axes,
                                                    float offset) {
  hits_.clear();
  samples_read_ += profile.size();
  if (!read_in_each_way(profile, axes, offset) && dim_surroundings(profile, dimmed_))
    read_in_each_way(dimmed_, axes, offset);
  return hits_;
}

bool ScanlineReader::read_in_each_way(const GreyProfile& profile, const Axes& axes, float offset) {
  const Row& row = edges_.by_threshold(profile, kMildSharpening);
  return count_of(row.widths) >= kMinRuns &&
         (read_row(profile, row, axes, offset) ||
          read_row(profile, edges_.by_extremes(profile, kSlightSharpening, kMinSwing), axes, offset) ||
          read_row(profile, edges_.by_threshold(profile, kStrongSharpening), axes, offset));
}

std::span<const ScanlineMatch> ScanlineReader::read(const Sampler& sampler, const Scanline& scanline) {
  if (!sampler.sample(scanline, profile_)) return {};
  return read(profile_, scanline.axes, scanline.offset);
}

}  // namespace beltscan
