// The picture of an evaluation's risks: two charts side by side.

#include <fmt/core.h>

#include <algorithm>

#include "lab/eval/risk_bins.h"

namespace beltscan {
namespace {

// Pixels of each chart's area, whose origin is its bottom left corner.
constexpr double kChartWidth = 360;
constexpr double kChartHeight = 250;

// From 0 to a round number, in five steps.
struct Scale {
  explicit Scale(double most) {
    for (int count = 0; 5 * step < most; ++count) step *= count % 3 == 1 ? 2.5 : 2;
  }
  [[nodiscard]] double share_of(double value) const { return value / (5 * step); }

  double step = 1;
};

std::string svg_text(double x, double y, std::string_view anchor, std::string_view words) {
  return fmt::format(R"(<text x="{:.0f}" y="{:.0f}" text-anchor="{}">{}</text>)", x, y, anchor, words);
}

std::string framed(double left, std::string_view title, std::string_view below, const Scale& ys,
                   const std::string& body) {
  std::string grid;
  for (int line = 0; line <= 5; ++line) {
    const double y = -kChartHeight * line / 5;
    grid += fmt::format(R"(<path d="M0 {:.0f}h{}" stroke="#dde2e9"/>)", y, kChartWidth) +
            svg_text(-6, y + 4, "end", fmt::format("{:.0f}", line * ys.step));
  }
  return fmt::format("<g transform=\"translate({} {})\">{}<g font-weight=\"600\">{}</g>{}{}</g>\n", left,
                     kChartHeight + 50, grid, svg_text(0, -kChartHeight - 22, "start", title),
                     svg_text(kChartWidth / 2, 38, "middle", below), body);
}

std::string limits_chart(const std::vector<RiskBin>& limits) {
  const Scale xs(static_cast<double>(limits.back().wrong));
  const Scale ys(static_cast<double>(limits.back().right));
  std::string body;
  for (int tick = 0; tick <= 5; ++tick)
    body += svg_text(kChartWidth * tick / 5, 18, "middle", fmt::format("{:.0f}", tick * xs.step));
  std::string points;
  std::pair labelled(-kChartWidth, 0.0);
  for (const RiskBin& limit : limits) {
    const double x = kChartWidth * xs.share_of(static_cast<double>(limit.wrong));
    const double y = -kChartHeight * ys.share_of(static_cast<double>(limit.right));
    points += fmt::format("{:.1f},{:.1f} ", x, y);
    body += fmt::format(
        R"(<circle cx="{:.1f}" cy="{:.1f}" r="3.5" fill="#2f6fb3"><title>{:g}: {} right, {} wrong</title></circle>)",
        x, y, limit.up_to, limit.right, limit.wrong);
    if (x < labelled.first + 50 && y > labelled.second - 13) continue;
    body += svg_text(x + 6, y + 13, "start", fmt::format("{:g}", limit.up_to));
    labelled = {x, y};
  }
  body += fmt::format(R"(<polyline points="{}" fill="none" stroke="#2f6fb3"/>)", points);
  return framed(70, "Right reads, as the limit on risk moves", "wrong reads", ys, body);
}

std::string calibration_chart(const std::vector<RiskBin>& decades) {
  double most = 0;
  for (const RiskBin& decade : decades)
    most = std::max({most, decade.expected_wrong, static_cast<double>(decade.wrong)});
  const Scale ys(most);
  const double slot = kChartWidth / static_cast<double>(decades.size());
  std::string body;
  double middle = slot / 2;
  for (const RiskBin& decade : decades) {
    const auto bar = [&](double left, double count, std::string_view colour, std::string_view words) {
      return fmt::format(R"(<path d="M{:.1f} 0v{:.1f}h18V0z" fill="{}"><title>{:.1f} {}</title></path>)",
                         left, -kChartHeight * ys.share_of(count), colour, count, words);
    };
    body += bar(middle - 18, decade.expected_wrong, "#9aa7b8", "expected") +
            bar(middle, static_cast<double>(decade.wrong), "#c8502d", "found") +
            svg_text(middle, 18, "middle", fmt::format("{:g}", decade.up_to));
    middle += slot;
  }
  return framed(540, "Wrong reads: expected (grey) and found (red)", "decade of risk, up to", ys, body);
}

}  // namespace

std::string evaluation_plot(const Evaluation& evaluation) {
  const std::string charts =
      evaluation.by_risk.empty()
          ? svg_text(465, 175, "middle",
                     "No read has a risk. CSV results and those of other readers lack it.")
          : limits_chart(by_limit(evaluation.by_risk)) + calibration_chart(by_decade(evaluation.by_risk));
  return fmt::format(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 930 350\" font-family=\"sans-serif\" "
      "font-size=\"13\" "
      "fill=\"#1c2430\"><rect width=\"930\" height=\"350\" fill=\"#fff\"/>\n{}</svg>\n",
      charts);
}

}  // namespace beltscan
