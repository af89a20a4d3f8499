#include <fmt/core.h>

#include <algorithm>

#include "batch/output/markup.h"
#include "beltscan/explain.h"
#include "core/geometry.h"
#include "lab/pictures.h"

namespace beltscan {
namespace {

using Candidate = Explanation::Candidate;

constexpr std::string_view kStyle = R"(<style>
body{font:15px/1.4 system-ui,sans-serif;color:#1c2430;background:#f3f5f8;margin:16px}
h1{font-size:20px;margin:0;overflow-wrap:anywhere} p{margin:4px 0 10px} small,label{color:#566173;font-size:13px}
.read{--c:#14a04b} .unread{--c:#f0421d} .dismissed{--c:#3d8bff} label{margin-right:14px}
main{display:grid;grid-template-columns:3fr 2fr;gap:14px;align-items:start;margin-top:8px}
#frame{position:sticky;top:8px;width:100%;max-height:94vh;background:#20252d;border-radius:6px}
@media(max-width:800px){main{grid-template-columns:1fr} #frame{position:static}}
polygon{fill:transparent;stroke:var(--c);stroke-width:2.5;vector-effect:non-scaling-stroke}
.dismissed polygon{stroke-width:1} a:hover polygon,a:target polygon{fill:#ffd40055;stroke:#ffd400}
#frame text{fill:#fff;stroke:var(--c);stroke-width:.35em;paint-order:stroke;font-weight:600;text-anchor:middle}
#gaps{fill:#8a4dff;opacity:.28} ol{list-style:none;margin:0;padding:0;min-width:0}
li{display:grid;grid-template-columns:150px 1fr;gap:2px 10px;background:#fff;border:1px solid #dde2e9;border-left:5px solid var(--c);
border-radius:6px;padding:6px;margin-bottom:6px;overflow-wrap:anywhere} li:target{background:#fff6c9}
li svg{width:150px;height:64px;background:#20252d} li a{color:var(--c);font-weight:600} code{white-space:pre-wrap}
details{font-size:13px;grid-column:1/-1;overflow-x:auto;overflow-wrap:normal} summary{cursor:pointer} td+td,th+th{text-align:right;padding-left:10px;white-space:nowrap}
#show-dismissed:not(:checked)~main .dismissed,#show-gaps:not(:checked)~main #gaps{display:none}
</style>
)";

constexpr std::size_t kMostCrops = 300;  // a browser draws the whole picture for each

std::string summary(const Explanation& explanation) {
  const FrameResult& result = explanation.result;
  std::string text = fmt::format("<b>{}</b>", name_of(result.status));
  if (result.status != Status::kError) {
    const auto dismissed = std::count_if(explanation.candidates.begin(), explanation.candidates.end(),
                                         [](const Candidate& one) { return one.outcome == "dismissed"; });
    text += fmt::format(": {} read, {} seen and not read, {} dismissed, in {} × {} pixels.",
                        result.symbols.size(), result.unread.size(), dismissed, result.width, result.height);
  }
  if (result.status != Status::kError && explanation.candidates.empty())
    text += " Nothing in it has stripes.";
  return text + ' ' + markup_text(result.detail);
}

std::string switches(const Explanation& explanation) {
  const auto box = [](std::string_view id, const std::string& words) {
    return fmt::format(R"(<input type="checkbox" id="{0}" checked><label for="{0}">{1}</label>)", id, words);
  };
  double area = 0;
  for (const Corners& gap : explanation.never_decompressed) area += length_of(gap) * height_of(gap);
  return box("show-dismissed", "dismissed candidates (blue)") +
         (area > 0 ? box("show-gaps",
                         fmt::format("never decompressed (violet): {:.0f}% of the frame",
                                     100 * area / explanation.result.width / explanation.result.height))
                   : "<small>All of the frame was decompressed.</small>");
}

std::string overlay(const Explanation& explanation) {
  const int width = explanation.result.width;
  const int height = explanation.result.height;
  std::string svg = fmt::format(
      R"(<svg id="frame" viewBox="0 0 {0} {1}" font-size="{2:.1f}" role="img" aria-label="The frame"><image id="picture" width="{0}" height="{1}" preserveAspectRatio="none" href="{3}"/><path id="gaps" d=")",
      width, height, std::max(width, height) / 60.0, data_url(explanation.picture));
  for (const Corners& gap : explanation.never_decompressed)
    svg += fmt::format("M{} {}H{}V{}H{}z", gap[0].x, gap[0].y, gap[2].x, gap[2].y, gap[0].x);
  svg += "\"/>\n";
  // The first in the list matter most, so they are drawn last and on top.
  for (std::size_t number = explanation.candidates.size(); number > 0; --number) {
    const Candidate& candidate = explanation.candidates[number - 1];
    const Point middle = centre_of(candidate.corners);
    svg += fmt::format(
        R"(<a id="place-{0}" class="{1}" href="#row-{0}"><title>{0}: {2}</title><polygon points="{3}"/>{4}</a>)",
        number, candidate.outcome, candidate.rule, svg_points(candidate.corners),
        candidate.outcome == "dismissed"
            ? ""
            : fmt::format(R"(<text x="{:.0f}" y="{:.0f}">{}</text>)", middle.x, middle.y, number));
  }
  return svg + "</svg>\n";
}

// The candidate turned upright.
std::string crop(const Corners& box) {
  const Point middle = centre_of(box);
  const float margin = 0.1F * std::max(length_of(box), height_of(box)) + 4;
  const Point half = {length_of(box) / 2 + margin, height_of(box) / 2 + margin};
  return fmt::format(
      R"svg(<svg viewBox="{:.0f} {:.0f} {:.0f} {:.0f}"><g transform="rotate({:.1f} {:.0f} {:.0f})"><use href="#picture"/><polygon points="{}" style="stroke-width:1"/></g></svg>)svg",
      middle.x - half.x, middle.y - half.y, 2 * half.x, 2 * half.y, -degrees_of(axis_of(box)), middle.x,
      middle.y, svg_points(box));
}

// A table with a row for each measurement, and a column of factors for each kind of error.
std::string details(const Explanation::Reading& reading) {
  const auto& risk = reading.symbol.risk;
  std::string html =
      fmt::format("<details><summary>{}: {} <code>{}</code>, {}</summary><table><tr><th><th>Measured",
                  reading.method, name_of(reading.symbol.symbology), markup_text(reading.symbol.text),
                  risk ? fmt::format("risk {:.2g}", *risk) : "whose check fails");
  std::string bases = "<tr><td>The odds at best<td>";
  std::string checks = "<tr><td>The share that gets through the check<td>";
  std::string data = "<tr><td>What its data says<td>";
  for (const Explanation::Odds& odds : reading.odds) {
    html += "<th>" + odds.kind;
    bases += fmt::format("<td>{:.2g}", odds.base);
    checks += fmt::format("<td>× {:.2g}", odds.through_check);
    data += fmt::format("<td>× {:.2g}", reading.data_factor);
  }
  html += bases + checks + (reading.data_factor == 1 ? "" : data);
  for (const Explanation::Measurement& one : reading.measurements) {
    html += fmt::format("<tr><td>{}<td>{:.3g}", markup_text(one.meaning), one.value);
    for (const Explanation::Odds& odds : reading.odds) {
      const auto factor = std::ranges::find(odds.factors, one.name, &std::pair<std::string, float>::first);
      html += factor == odds.factors.end() || factor->second == 1
                  ? "<td>"
                  : fmt::format("<td>× {:.3g}", factor->second);
    }
  }
  return html + "</table></details>";
}

std::string row(const Candidate& candidate, std::size_t number) {
  std::string what = candidate.reason ? fmt::format(" <b>{}</b>", name_of(*candidate.reason)) : "";
  if (candidate.reading) {
    what += fmt::format(" {}{} <code>{}</code>", candidate.outcome == "read" ? "" : "(not given) ",
                        name_of(candidate.reading->symbology), markup_text(candidate.reading->text));
  }
  const std::string measure = candidate.unit.empty()
                                  ? ""
                                  : fmt::format(": {:.3g} against a limit of {:.3g} ({})", candidate.measured,
                                                candidate.limit, candidate.unit);
  std::string readings;
  for (const Explanation::Reading& reading : candidate.readings) readings += details(reading);
  return fmt::format(
      R"(<li id="row-{0}" class="{1}">{2}<div><a href="#place-{0}">{0} {1}</a>{3}<br>{4}<br><small>Stage {5}, rule {6}{7}</small></div>{8}</li>)"
      "\n",
      number, candidate.outcome, number <= kMostCrops ? crop(candidate.corners) : "<div></div>", what,
      markup_text(candidate.meaning), candidate.stage, candidate.rule, measure, readings);
}

}  // namespace

std::string Explanation::html() const {
  std::string page = fmt::format(
      "{0}{1}<title>beltscan: {2}</title></head><body>\n<h1>{2}</h1><p>{3}</p>\n", kPageHead, kStyle,
      markup_text(result.file) + (result.page > 0 ? fmt::format(", page {}", result.page) : ""),
      summary(*this));
  if (result.status != Status::kError) {
    page += switches(*this) + "<main>" + overlay(*this) + "<ol>\n";
    for (std::size_t index = 0; index < candidates.size(); ++index) page += row(candidates[index], index + 1);
    page += "</ol></main>";
  }
  return page + "</body></html>\n";
}

}  // namespace beltscan
