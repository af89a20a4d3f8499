#include "lab/report/charts.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "lab/report/page_parts.h"

namespace beltscan {

std::string read_rate_chart(const Statistics& statistics) {
  const bool is_timed = statistics.times.has_value();
  const TimeBins clock(statistics.times.value_or(std::pair(0, 0)));
  const std::size_t frames = statistics.table.frames().size();
  const std::size_t frames_a_bin = frames / TimeBins::kMost + 1;
  std::vector<Totals> bins(is_timed ? clock.count : (frames + frames_a_bin - 1) / frames_a_bin);
  std::size_t index = 0;
  for (const FrameTable::Camera& camera : statistics.table.cameras()) {
    for (const FrameRow& frame : camera.frames) {
      if (!is_timed || frame.second != FrameRow::kNoTime)
        add_frame(bins[is_timed ? clock.bin_of(frame.second) : index++ / frames_a_bin], frame);
    }
  }
  const auto label = [&](std::size_t place) {
    const auto bin = static_cast<std::int64_t>(place);
    return is_timed ? moment_in_words(statistics.moment_at(clock.start + bin * clock.width))
                    : (statistics.night.is_by_symbol ? "symbol " : "frame ") +
                          grouped(bin * static_cast<std::int64_t>(frames_a_bin) + 1);
  };
  double lowest = 95;
  for (const Totals& totals : bins)
    lowest = std::min(lowest, 5 * std::floor(totals.read_rate().value_or(100) / 5));
  const auto y_of = [&](double rate) { return 12 + 130 * (100 - rate) / (100 - lowest); };
  std::string svg;
  for (const double rate : {100.0, (100 + lowest) / 2, lowest}) {
    svg += fmt::format(
        R"(<line x1="56" x2="1120" y1="{0:.0f}" y2="{0:.0f}"/><text x="50" y="{1:.0f}" text-anchor="end">{2}%</text>)",
        y_of(rate), y_of(rate) + 4, rate);
  }
  std::string points;
  double labelled_to = 0;
  for (std::size_t place = 0; place < bins.size(); ++place) {
    const Totals& totals = bins[place];
    const double x = 100 + 970 * static_cast<double>(place) /
                               static_cast<double>(std::max<std::size_t>(bins.size() - 1, 1));
    if (x >= labelled_to) {
      svg += fmt::format(R"(<text x="{:.0f}" y="166" text-anchor="middle">{}</text>)", x, label(place));
      labelled_to = x + 130;
    }
    const auto rate = totals.read_rate();
    if (!rate) continue;
    points += fmt::format("{:.0f},{:.1f} ", x, y_of(*rate));
    svg += fmt::format(R"(<circle cx="{:.0f}" cy="{:.1f}" r="3.5"><title>{}: {} of {}</title></circle>)", x,
                       y_of(*rate), label(place), percent(rate), grouped(totals.with_symbols()));
  }
  return section(
      "Read rate over time",
      fmt::format(
          R"(<svg class="chart" viewBox="0 0 1130 174" role="img" aria-label="Read rate over time">{}<polyline points="{}"/></svg>)",
          svg, points),
      is_timed ? fmt::format("Each point is {} min.", clock.width / 60)
               : "By camera and name: give --pattern a {time} to see it by the clock.");
}

std::string module_chart(const Statistics& statistics) {
  const auto most = static_cast<double>(
      std::max<std::int64_t>(*std::max_element(statistics.modules.begin(), statistics.modules.end()), 1));
  std::string svg;
  for (std::size_t bin = 0; bin < Statistics::kModuleBins; ++bin) {
    const double height = 100 * static_cast<double>(statistics.modules[bin]) / most;
    const double size = static_cast<double>(bin) * Statistics::kModuleBin;
    svg += fmt::format(
        R"(<rect x="{}" y="{:.1f}" width="12" height="{:.1f}"><title>from {} px: {}</title></rect>)",
        8 + 13 * bin, 104 - height, height, size, grouped(statistics.modules[bin]));
    if (bin % 4 == 0)
      svg += fmt::format(R"(<text x="{}" y="120" text-anchor="middle">{}{}</text>)", 8 + 13 * bin, size,
                         bin + 1 == Statistics::kModuleBins ? "+" : "");
  }
  return section(
      "Module size",
      fmt::format(R"(<svg class="chart" viewBox="0 0 340 126" role="img" aria-label="Module size">{}</svg>)",
                  svg),
      "Pixels in a narrow bar, of the symbols read.");
}

}  // namespace beltscan
