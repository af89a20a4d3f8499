#include "lab/page_markup.h"

#include <fmt/core.h>

#include <cmath>

#include "batch/output/markup.h"

namespace beltscan {
namespace {

constexpr std::size_t kLongestText = 300;  // bytes of a name or message

constexpr std::string_view kCommonStyle = R"(
body{font:15px/1.4 system-ui,sans-serif;color:#1c2430;background:#f3f5f8;max-width:1180px;margin:0 auto;padding:16px}
h1{font-size:22px;margin:8px 0 14px;overflow-wrap:anywhere} h1 small{white-space:normal;margin-left:14px} h2{font-size:16px;margin:0 0 8px}
section,.tile{background:#fff;border:1px solid #dde2e9;border-radius:8px;padding:12px 16px;margin-bottom:12px;min-width:0}
.row{display:grid;grid-template-columns:repeat(auto-fit,minmax(min(var(--least),100%),1fr));column-gap:12px}
.tile b{display:block;font-size:24px} .note,.tile span,figcaption{color:#566173;font-size:13px}
table{border-collapse:collapse;width:100%} td,th{padding:3px 8px 3px 0;text-align:right;font-variant-numeric:tabular-nums}
th{color:#566173;font-weight:500;font-size:13px} td:first-child,th:first-child,.words td{text-align:left;overflow-wrap:anywhere}
td.bar{width:32%} td.bar div{height:11px;background:#2f6fb3;border-radius:2px} .bad td.bar div{background:#c8502d})";

}  // namespace

std::string page_start(std::string_view title, std::string_view own_style) {
  return fmt::format("{}<style>{}{}</style>\n<title>beltscan: {}</title></head><body>\n", kPageHead,
                     kCommonStyle, own_style, shown(title));
}

std::string shown(std::string_view text) {
  return text.size() <= kLongestText ? markup_text(text)
                                     : "…" + markup_text(text.substr(text.size() - kLongestText));
}

std::string grouped(std::int64_t number) {
  std::string digits = std::to_string(number);
  for (auto place = std::ssize(digits) - 3; place > 0; place -= 3) digits.insert(place, 1, ',');
  return digits;
}

std::string percent(std::optional<double> rate) {
  return rate ? fmt::format("{:.2f}%", std::floor(*rate * 100 + 1e-6) / 100) : "–";
}

std::string section(std::string_view heading, std::string_view body, std::string_view note) {
  return fmt::format("<section><h2>{}</h2>{}<div class=\"note\">{}</div></section>\n", heading, body, note);
}

std::string tile(std::string_view figure, std::string_view words) {
  return fmt::format(R"(<div class="tile"><b>{}</b><span>{}</span></div>)", figure, words);
}

std::string bar_cell(double share) {
  return fmt::format(R"(<td class="bar"><div style="width:{:.1f}%"></div></td>)", 100 * share);
}

}  // namespace beltscan
