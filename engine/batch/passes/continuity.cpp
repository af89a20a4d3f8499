#include "batch/passes/continuity.h"

#include "core/numbers.h"

namespace beltscan {
namespace {

constexpr int kMiniatureSide = 40;
constexpr double kDay = 86400;
// Grey levels, and a share of the pictures' contrast, by which they may differ.
constexpr float kFlicker = 1.25F;  // a factor
constexpr float kLeastMisfit = 1;
constexpr float kMisfitOfContrast = 0.3F;

std::pair<float, float> mean_and_deviation(const Miniature& picture) {
  const auto count = static_cast<float>(picture.pixels.size());
  float sum = 0;
  for (const std::uint8_t grey : picture.pixels) sum += grey;
  float deviations = 0;
  for (const std::uint8_t grey : picture.pixels)
    deviations += std::abs(static_cast<float>(grey) - sum / count);
  return {sum / count, deviations / count};
}

// How far `grey` lies outside the greys of a pixel and of its neighbour `right` and `below` before it.
float misfit_at(const Miniature& picture, float gain, int x, int y, int right, int below, float grey) {
  const auto at = [&](int column, int row) {
    return gain * static_cast<float>(picture.pixels[std::clamp(row, 0, picture.height - 1) * picture.width +
                                                    std::clamp(column, 0, picture.width - 1)]);
  };
  const auto [least, most] = std::minmax({at(x, y), at(x - right, y - below)});
  return std::max({least - grey, grey - most, 0.F});
}

// Whether some step leaves a mean difference within `allowed`. Each pixel may have stayed, or have moved by
// that step, give or take a half.
bool some_step_fits(const Miniature& earlier, const Miniature& later, float gain, float allowed) {
  struct Change {
    int x;
    int y;
    float grey;
    float misfit;  // if it has stayed
  };
  std::vector<Change> changes;
  for (int y = 0; y < later.height; ++y) {
    for (int x = 0; x < later.width; ++x) {
      const float grey = later.pixels[y * later.width + x];
      changes.push_back({x, y, grey, misfit_at(earlier, gain, x, y, 0, 0, grey)});
    }
  }
  // The greatest changes rule a wrong step out soonest.
  std::ranges::stable_sort(changes, std::greater(), &Change::misfit);
  const auto fits = [&](int across, int down) {
    const int right = std::clamp(across, -1, 1);
    const int below = std::clamp(down, -1, 1);
    float left = allowed * static_cast<float>(changes.size());
    return std::ranges::all_of(changes, [&](const Change& change) {
      left -= std::min(change.misfit, misfit_at(earlier, gain, change.x - across + right,
                                                change.y - down + below, right, below, change.grey));
      return left >= 0;
    });
  };
  for (int down = -later.height / 2; down <= later.height / 2; ++down) {
    for (int across = -later.width / 2; across <= later.width / 2; ++across) {
      if (fits(across, down)) return true;
    }
  }
  return false;
}

}  // namespace

Miniature miniature_of(const Thumbnail& frame) {
  const int side = (std::max(frame.width(), frame.height()) - 1) / kMiniatureSide + 1;
  Miniature picture = {frame.width() / side, frame.height() / side};
  picture.pixels.resize(static_cast<std::size_t>(picture.width) * picture.height);
  if (!picture.pixels.empty())
    take_means({frame.row(0), frame.width(), frame.height(), frame.width()}, side, picture.width,
               picture.pixels);
  return picture;
}

std::optional<double> seconds_between(const VideoEnds& earlier, const VideoEnds& later) {
  if (earlier.name_time && later.name_time && *earlier.name_time != *later.name_time) {
    const double seconds = *later.name_time - *earlier.name_time - earlier.seconds;
    // A time without a date starts again at midnight.
    return *later.name_time < kDay ? std::remainder(seconds, kDay) : seconds;
  }
  // A tool that cuts a video gives every part the time of the whole, or starts each one's clock afresh.
  constexpr double kSameTime = 0.5;
  if (!earlier.own_time || !later.own_time || std::abs(*later.own_time - *earlier.own_time) < kSameTime)
    return std::nullopt;
  // Some recorders note the time at which they close a file.
  const double by_starts = *later.own_time - *earlier.own_time - earlier.seconds;
  const double by_ends = *later.own_time - *earlier.own_time - later.seconds;
  return std::abs(by_starts) <= std::abs(by_ends) ? by_starts : by_ends;
}

bool picture_goes_on(const Miniature& earlier, const Miniature& later, bool share_a_symbol) {
  if (earlier.width != later.width || earlier.height != later.height || later.pixels.empty()) return false;
  const auto [mean_before, contrast_before] = mean_and_deviation(earlier);
  const auto [mean_after, contrast_after] = mean_and_deviation(later);
  const float allowed = kLeastMisfit + (share_a_symbol ? 2.F : 1.F) * kMisfitOfContrast *
                                           std::min(contrast_before, contrast_after);
  const float flicker = std::clamp(mean_after / std::max(mean_before, 1.F), 1 / kFlicker, kFlicker);
  return some_step_fits(earlier, later, 1, allowed) || some_step_fits(earlier, later, flicker, allowed);
}

}  // namespace beltscan
