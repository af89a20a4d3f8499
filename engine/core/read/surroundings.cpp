#include "core/read/surroundings.h"

#include "core/judge/gates.h"
#include "core/read/end_greys.h"
#include "core/read/trailing_bars.h"
#include "core/scan/outline.h"
#include "core/scan/streaks.h"

namespace beltscan {
namespace {

// How many times as high as its other characters the start and the stop of a Code 128 are. The rows of a
// Codablock F share those two, and differ in the third character and in the check.
float measure_rows(const Reading& reading, const Sampler& sampler) {
  const Corners& box = reading.corners;
  const float module = reading.module;
  float rows = 0;
  for (const float share : {0.2F, 0.8F}) {
    const Point start = between(box[0], box[3], share);
    const Point stop = between(box[1], box[2], share);
    const Axes axes = {start, unit(stop - start), unit(box[3] - box[0] + box[2] - box[1])};
    const auto height_at = [&](float from) {
      const Interval window = {from * module, (from + 11) * module};
      const BarEnds bar = follow_bars(sampler, axes, window, window.middle(), module / 2);
      return length(bar.bottom - bar.top);
    };
    const float modules = reading.match.modules;
    rows = std::max(rows, std::min(height_at(0), height_at(modules - 12)) /
                              std::max(std::min(height_at(22), height_at(modules - 24)), module));
  }
  return rows;
}

// Whole modules of frame beyond its nearer end, up to a full quiet zone.
float measure_room(const Reading& reading, const Sampler& sampler) {
  constexpr float kFullQuietZone = 10;
  const Corners& box = reading.corners;
  const Point step = axis_of(box) * reading.module;
  float room = kFullQuietZone;
  while (room > 0 && !(sampler.in_frame(between(box[0], box[3], 0.5F) - step * room) &&
                       sampler.in_frame(between(box[1], box[2], 0.5F) + step * room)))
    --room;
  return room;
}

void measure_beyond_ends(Reading& reading, const Sampler& sampler, ScanlineReader& reader) {
  const Match& match = reading.match;
  const bool has_sure_ends = traits_of(match.symbology).has_unique_stop && !reading.is_fitted();
  if (reading.is_fitted()) reading.evidence.push_back({Measure::kRoom, measure_room(reading, sampler)});
  measure_ends(reading, !has_sure_ends, sampler);
  const int lines = count_trailing_bars(reading, may_be_a_part(match) && !has_sure_ends, sampler, reader);
  reading.evidence.push_back({Measure::kTrailingBars, static_cast<float>(lines)});
}

}  // namespace

void measure_surroundings(Reading& reading, const Sampler& sampler, ScanlineReader& reader) {
  using enum Measure;
  const Match& match = reading.match;
  const Corners& box = reading.corners;
  Evidence& evidence = reading.evidence;
  evidence.push_back({kXDimension, reading.module});
  // The whole symbol that a piece belongs to has a check, and no quiet zones.
  if (match.piece) return;

  evidence.insert(evidence.end(), {{kLength, match.modules}, {kWedge, wedge_of(box)}});
  if (!fills_frame(reading, sampler)) evidence.push_back({kHeight, height_of(box) / reading.module});
  if (!is_checked(match)) evidence.push_back({kStreak, measure_streak(sampler, box, reading.module)});
  if (may_be_a_part(match) || reading.is_fitted()) measure_beyond_ends(reading, sampler, reader);
  if (match.may_be_a_row) evidence.push_back({kRows, measure_rows(reading, sampler)});
}

bool fills_frame(const Reading& reading, const Sampler& sampler) {
  return !sampler.in_frame(reading.corners[0], reading.module) &&
         !sampler.in_frame(reading.corners[3], reading.module);
}

}  // namespace beltscan
