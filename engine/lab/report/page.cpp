#include "lab/report/page.h"

#include <fmt/core.h>

#include <algorithm>

#include "batch/output/markup.h"
#include "lab/report/camera_sections.h"
#include "lab/report/charts.h"

namespace beltscan {
namespace {

constexpr std::string_view kStyle = R"(
svg{width:100%;display:block} svg text{font-size:12px;fill:#566173} .chart rect{fill:#2f6fb3} .chart line{stroke:#dde2e9}
.chart polyline{fill:none;stroke:#2f6fb3;stroke-width:2} .chart circle{fill:#2f6fb3}
.crops{display:grid;grid-template-columns:repeat(auto-fill,minmax(210px,1fr));gap:12px}
figure{margin:0} figure svg,.gone{height:160px;background:#20252d;color:#aab} .gone{display:grid;place-items:center}
figure polygon{fill:none;stroke:#ff5a2c;stroke-width:2;vector-effect:non-scaling-stroke} figcaption{overflow-wrap:anywhere}
small{font-size:12px;font-weight:400;color:#566173;margin-left:5px;white-space:nowrap} .wide{overflow-x:auto} .wide td.bar{width:14%}
.note small::before,.tile span small::before{content:'('} .note small::after,.tile span small::after{content:')'}
figcaption b{display:block} em{font:600 12px system-ui,sans-serif;color:#fff;background:#b3261e;border-radius:4px;padding:1px 6px;white-space:nowrap}
.alerts{border-left:6px solid #b3261e} .quiet{border-left:6px solid #2e7d4f} .alerts h2{color:#b3261e}
.alert{display:grid;grid-template-columns:190px 1fr;gap:0 12px;padding:7px 0;border-top:1px solid #dde2e9;overflow-wrap:anywhere}
.alert h3{font-size:15px;margin:0} .alert p{margin:0 0 2px} .remedy{color:#566173}
.camera{display:grid;grid-template-columns:190px minmax(0,1fr);gap:0 12px;margin-bottom:8px;overflow-wrap:anywhere}
.camera .crops{margin-top:4px} .camera figure svg,.camera .gone{height:110px} .timeline{height:47px}
.axis{position:relative;height:18px} .axis span{position:absolute;font-size:12px;color:#566173;white-space:nowrap;border-left:1px solid #aab;padding-left:3px}
.legend{font-size:13px;color:#566173;margin-bottom:6px} .legend i{display:inline-block;width:11px;height:11px;margin:0 4px 0 12px} .legend i:first-child{margin-left:0}
.read{fill:#2f6fb3;background:#2f6fb3} .unread{fill:#f0a030;background:#f0a030} .empty{fill:#cfd5de;background:#cfd5de}
.damaged{fill:#3b2a4d;background:#3b2a4d} .spell{fill:#b3261e;background:#b3261e}
@media(max-width:700px){.alert,.camera{grid-template-columns:minmax(0,1fr)} .axis span:nth-child(even){display:none}}
)";

std::string alerts_of_one_kind(std::span<const Alert> alerts) {
  constexpr std::size_t kMostListed = 30;
  std::string html;
  for (const Alert& alert : alerts.first(std::min(alerts.size(), kMostListed)))
    html += fmt::format("<p>{}{}</p>", alert.camera ? "<b>" + shown(*alert.camera) + ":</b> " : "",
                        shown(alert.detail));
  if (alerts.size() > kMostListed)
    html += fmt::format("<p>And {} more, which --summary lists.</p>", alerts.size() - kMostListed);
  const AlertWords& words = words_for(alerts.front().kind);
  return fmt::format(R"(<div class="alert"><h3>{}</h3><div>{}<p class="remedy">{}</p></div></div>)"
                     "\n",
                     words.heading, html, markup_text(words.remedy));
}

std::string alert_section(const PageContent& content) {
  std::string html;
  for (auto first = content.alerts.begin(); first != content.alerts.end();) {
    const auto end = std::find_if(first, content.alerts.end(),
                                  [&](const Alert& alert) { return alert.kind != first->kind; });
    html += alerts_of_one_kind({first, end});
    first = end;
  }
  for (const std::string& warning : content.warnings)
    html += "<div class=\"note\">Note: " + shown(warning) + ".</div>";
  const std::size_t count = content.alerts.size();
  if (count == 0) return "<section class=\"quiet\"><b>No alerts.</b>" + html + "</section>\n";
  return fmt::format("<section class=\"alerts\"><h2>{} alert{}</h2>{}</section>\n", count,
                     count == 1 ? "" : "s", html);
}

std::string tiles(const NightFigures& night, const NightFigures* previous) {
  const Totals& totals = night.all.totals;

  const auto rate = [&](const auto& of) {
    return percent(of(night)) + (previous != nullptr ? change_of(of(night), of(*previous)) : "");
  };
  const auto count = [&](std::int64_t Totals::*member) {
    return grouped(totals.*member) +
           (previous != nullptr ? change_of(totals.*member, previous->all.totals.*member) : "");
  };
  std::string html =
      tile(rate([](const NightFigures& one) { return one.all.totals.read_rate(); }),
           fmt::format("read rate: {} of {} {}", grouped(totals.ok), grouped(totals.with_symbols()),
                       night.is_by_symbol ? "symbols that went by" : "frames that show a symbol"));
  if (night.parcels > 0) {
    html += tile(rate([](const NightFigures& one) { return one.parcel_rate(); }),
                 fmt::format("by parcel: {} of {} read, {} unread", grouped(night.parcels_read),
                             grouped(night.parcels), grouped(night.parcels - night.parcels_read)));
  }
  html += night.is_by_symbol ? tile(count(&Totals::no_code), "videos and folders with no symbol")
                             : tile(count(&Totals::frames), fmt::format("frames, {} of them with no symbol",
                                                                        count(&Totals::no_code)));
  html += tile(count(&Totals::symbols),
               fmt::format("symbols read, and {} seen but not read", count(&Totals::unread)));
  html += tile(rate([](const NightFigures& one) { return one.all.print_fault_rate(); }),
               fmt::format("print faults: {} symbols, read or not", grouped(night.all.print_faults)));
  html += tile(count(&Totals::errors),
               fmt::format("errors, and {} frames cut short or damaged", count(&Totals::damaged)));
  return R"(<div class="row" style="--least:185px">)" + html + "</div>\n";
}

std::string count_table(const Counts& counts, const Counts* before, std::string_view style) {
  const auto rows = by_count(counts, before);
  if (rows.empty()) return "<p>None.</p>";
  std::string html = fmt::format("<table class=\"{}\">", style);
  for (const auto& [name, count] : rows) {
    html += fmt::format("<tr><td>{}<td>{}{}{}", shown(name), grouped(count),
                        change_of(count, count_before(before, name)),
                        bar_cell(static_cast<double>(count) /
                                 static_cast<double>(std::max<std::int64_t>(rows[0].second, 1))));
  }
  return html + "</table>";
}

std::string gallery(const PageContent& content) {
  if (content.no_reads.empty()) return {};
  std::string html = R"(<div class="crops">)";
  for (const GalleryCrop& crop : content.no_reads) html += figure_of(crop);
  return section("No-reads", html + "</div>",
                 fmt::format("{} of {}, from all through the run.", content.no_reads.size(),
                             grouped(content.statistics->night.all.totals.unread)));
}

std::string error_table(const Statistics& statistics) {
  if (statistics.first_errors.empty()) return {};
  std::string html = "<table class=\"words\">";
  for (const auto& [file, detail] : statistics.first_errors)
    html += fmt::format("<tr><td>{}<td>{}", shown(file), shown(detail));
  return section("Errors", html + "</table>",
                 fmt::format("The first {} of {}.", statistics.first_errors.size(),
                             grouped(statistics.night.all.totals.errors)));
}

}  // namespace

std::string report_page(const PageContent& content, std::string_view title) {
  const Statistics& statistics = *content.statistics;
  const NightFigures* previous = content.previous;
  std::string html = fmt::format(
      "{}<h1>{}{}</h1>\n", page_start(title, kStyle), shown(title),
      previous != nullptr
          ? "<small>Small figures are changes since the previous night; those of rates are in points.</small>"
          : "");
  html += alert_section(content) + tiles(statistics.night, previous) + camera_timelines(content) +
          camera_table(content) + read_rate_chart(statistics);
  html += R"(<div class="row" style="--least:300px">)";
  html += section("Symbologies", count_table(statistics.night.symbologies,
                                             previous != nullptr ? &previous->symbologies : nullptr, "good"));
  html += section("Why symbols were not read",
                  count_table(statistics.night.all.reasons,
                              previous != nullptr ? &previous->all.reasons : nullptr, "bad"));
  return html + module_chart(statistics) + "</div>\n" + gallery(content) + error_table(statistics) +
         "</body></html>\n";
}

}  // namespace beltscan
