#include "lab/report/page.h"

#include <fmt/chrono.h>
#include <fmt/format.h>

#include <algorithm>

#include "batch/output/markup.h"
#include "lab/pictures.h"

namespace beltscan {
namespace {

constexpr std::string_view kStyle = R"(<style>
body{font:15px/1.4 system-ui,sans-serif;color:#1c2430;background:#f3f5f8;max-width:1180px;margin:0 auto;padding:16px}
h1{font-size:22px;margin:8px 0 14px;overflow-wrap:anywhere} h2{font-size:16px;margin:0 0 8px}
section,.tile{background:#fff;border:1px solid #dde2e9;border-radius:8px;padding:12px 16px;margin-bottom:12px;min-width:0}
.row{display:grid;grid-template-columns:repeat(auto-fit,minmax(min(var(--least),100%),1fr));column-gap:12px}
.tile b{display:block;font-size:28px} .note,.tile span,figcaption{color:#566173;font-size:13px}
table{border-collapse:collapse;width:100%} td,th{padding:3px 8px 3px 0;text-align:right;font-variant-numeric:tabular-nums}
th{color:#566173;font-weight:500;font-size:13px} td:first-child,th:first-child,.words td{text-align:left;overflow-wrap:anywhere}
td.bar{width:32%} td.bar div{height:11px;background:#2f6fb3;border-radius:2px} .bad td.bar div{background:#c8502d}
svg{width:100%;display:block} svg text{font-size:12px;fill:#566173} .chart rect{fill:#2f6fb3} .chart line{stroke:#dde2e9}
.chart polyline{fill:none;stroke:#2f6fb3;stroke-width:2} .chart circle{fill:#2f6fb3}
.crops{display:grid;grid-template-columns:repeat(auto-fill,minmax(210px,1fr));gap:12px}
figure{margin:0} figure svg,.gone{height:160px;background:#20252d;color:#aab} .gone{display:grid;place-items:center}
figure polygon{fill:none;stroke:#ff5a2c;stroke-width:2;vector-effect:non-scaling-stroke} figcaption{overflow-wrap:anywhere}
</style>
)";

constexpr std::size_t kLongestText = 300;  // bytes of a name or message

std::string shown(std::string_view text) {
  return text.size() <= kLongestText ? markup_text(text)
                                     : "…" + markup_text(text.substr(text.size() - kLongestText));
}

std::string grouped(std::int64_t number) {
  std::string digits = std::to_string(number);
  for (auto place = std::ssize(digits) - 3; place > 0; place -= 3) digits.insert(place, 1, ',');
  return digits;
}

// Rounded down, so that 100% means every one.
std::string percent(std::optional<double> rate) {
  return rate ? fmt::format("{:.2f}%", std::floor(*rate * 100 + 1e-6) / 100) : "–";
}

std::string section(std::string_view heading, std::string_view body, std::string_view note = "") {
  return fmt::format("<section><h2>{}</h2>{}<div class=\"note\">{}</div></section>\n", heading, body, note);
}

std::string bar_cell(double share) {
  return fmt::format(R"(<td class="bar"><div style="width:{:.1f}%"></div></td>)", 100 * share);
}

std::string tiles(const Statistics& statistics) {
  const Totals& totals = statistics.totals;
  const auto tile = [](const std::string& figure, const std::string& words) {
    return fmt::format(R"(<div class="tile"><b>{}</b><span>{}</span></div>)", figure, words);
  };
  std::string html =
      tile(percent(totals.read_rate()), fmt::format("read rate: {} of {} frames that show a symbol",
                                                    grouped(totals.ok), grouped(totals.with_symbols())));
  if (const auto all = std::ssize(statistics.parcels); all > 0) {
    const auto read = std::count_if(statistics.parcels.begin(), statistics.parcels.end(),
                                    [](const auto& parcel) { return parcel.second.read; });
    html += tile(
        percent(100 * static_cast<double>(read) / static_cast<double>(all)),
        fmt::format("by parcel: {} of {} read, {} unread", grouped(read), grouped(all), grouped(all - read)));
  }
  html +=
      tile(grouped(totals.frames), fmt::format("frames, {} of them with no symbol", grouped(totals.no_code)));
  html += tile(grouped(totals.symbols),
               fmt::format("symbols read, and {} seen but not read", grouped(totals.unread)));
  return R"(<div class="row" style="--least:190px">)" + html + tile(grouped(totals.errors), "errors") +
         "</div>\n";
}

std::string camera_table(const Statistics& statistics) {
  std::vector<std::pair<std::string, Totals>> rows(statistics.cameras.begin(), statistics.cameras.end());
  std::stable_sort(rows.begin(), rows.end(), [](const auto& a, const auto& b) {
    return a.second.read_rate().value_or(101) < b.second.read_rate().value_or(101);
  });
  std::string html = "<table><tr><th>camera<th>frames<th>ok<th>no-read<th>no-code<th>errors<th>read rate<th>";
  for (const auto& [name, totals] : rows) {
    html += fmt::format("<tr><td>{}<td>{}<td>{}<td>{}<td>{}<td>{}<td>{}{}", shown(name),
                        grouped(totals.frames), grouped(totals.ok), grouped(totals.no_read),
                        grouped(totals.no_code), grouped(totals.errors), percent(totals.read_rate()),
                        bar_cell(totals.read_rate().value_or(0) / 100));
  }
  return section("By camera, worst first", html + "</table>",
                 statistics.unmatched > 0 ? fmt::format("{} frames have paths that do not fit the pattern.",
                                                        grouped(statistics.unmatched))
                                          : "");
}

std::string count_table(const std::map<std::string, std::int64_t>& counts, std::string_view style) {
  if (counts.empty()) return "<p>None.</p>";
  std::vector<std::pair<std::string, std::int64_t>> rows(counts.begin(), counts.end());
  std::stable_sort(rows.begin(), rows.end(),
                   [](const auto& a, const auto& b) { return a.second > b.second; });
  std::string html = fmt::format("<table class=\"{}\">", style);
  for (const auto& [name, count] : rows) {
    html += fmt::format("<tr><td>{}<td>{}{}", shown(name), grouped(count),
                        bar_cell(static_cast<double>(count) / static_cast<double>(rows[0].second)));
  }
  return html + "</table>";
}

std::string time_chart(const Statistics& statistics) {
  const bool timed = !statistics.by_time.bins.empty();
  const Series& series = timed ? statistics.by_time : statistics.by_order;
  const auto label = [&](std::int64_t place) {
    if (!timed) return "frame " + grouped(place + 1);
    return fmt::format(fmt::runtime(statistics.has_dates ? "{:%d %b %H:%M}" : "{:%H:%M}"),
                       fmt::gmtime(static_cast<std::time_t>(60 * place)));
  };
  double lowest = 95;
  for (const auto& [place, totals] : series.bins)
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
  for (const auto& [place, totals] : series.bins) {
    const std::int64_t first = series.bins.begin()->first;
    const double x =
        100 + 970 * static_cast<double>(place - first) /
                  static_cast<double>(std::max(series.bins.rbegin()->first - first, series.width));
    if (x >= labelled_to) {
      svg += fmt::format(R"(<text x="{:.0f}" y="166" text-anchor="middle">{}</text>)", x, label(place));
      labelled_to = x + 130;
    }
    const auto rate = totals.read_rate();
    if (!rate) continue;
    points += fmt::format("{:.0f},{:.1f} ", x, y_of(*rate));
    svg +=
        fmt::format(R"(<circle cx="{:.0f}" cy="{:.1f}" r="3.5"><title>{}: {} of {} frames</title></circle>)",
                    x, y_of(*rate), label(place), percent(rate), grouped(totals.with_symbols()));
  }
  return section(
      "Read rate over time",
      fmt::format(
          R"(<svg class="chart" viewBox="0 0 1130 174" role="img" aria-label="Read rate over time">{}<polyline points="{}"/></svg>)",
          svg, points),
      timed ? fmt::format("Each point is {} min.", series.width)
            : "In the order of the results: give --pattern a {time} to see it by the clock.");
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

std::string gallery(const Statistics& statistics, const std::vector<Crop>& crops) {
  if (crops.empty()) return {};
  std::string html = R"(<div class="crops">)";
  for (const Crop& crop : crops) {
    const std::string picture =
        crop.jpeg.empty()
            ? R"(<div class="gone">image not found</div>)"
            : fmt::format(
                  R"(<svg viewBox="0 0 {0} {1}"><image width="{0}" height="{1}" href="{2}"/><polygon points="{3}"/></svg>)",
                  crop.width, crop.height, data_url(crop.jpeg), svg_points(crop.outline));
    html += fmt::format("<figure>{}<figcaption><b>{}</b> {}{}</figcaption></figure>\n", picture,
                        name_of(crop.source.unread.reason), shown(crop.source.file),
                        crop.source.page > 0 ? fmt::format(", page {}", crop.source.page) : "");
  }
  return section(
      "No-reads", html + "</div>",
      fmt::format("{} of {}, from all through the run.", crops.size(), grouped(statistics.totals.unread)));
}

std::string error_table(const Statistics& statistics) {
  if (statistics.first_errors.empty()) return {};
  std::string html = "<table class=\"words\">";
  for (const auto& [file, detail] : statistics.first_errors)
    html += fmt::format("<tr><td>{}<td>{}", shown(file), shown(detail));
  return section(
      "Errors", html + "</table>",
      fmt::format("The first {} of {}.", statistics.first_errors.size(), grouped(statistics.totals.errors)));
}

}  // namespace

std::string report_page(const Statistics& statistics, const std::vector<Crop>& crops,
                        std::string_view title) {
  return fmt::format(
      "{0}<title>beltscan: {1}</title></head><body>\n<h1>{1}</h1>\n{2}{3}{4}<div class=\"row\" "
      "style=\"--least:300px\">{5}{6}{7}</div>\n{8}{9}</body></html>\n",
      std::string(kPageHead).append(kStyle), shown(title), tiles(statistics), time_chart(statistics),
      camera_table(statistics), section("Symbologies", count_table(statistics.symbologies, "good")),
      section("Why symbols were not read", count_table(statistics.reasons, "bad")), module_chart(statistics),
      gallery(statistics, crops), error_table(statistics));
}

}  // namespace beltscan
