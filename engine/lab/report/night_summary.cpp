#include "lab/report/night_summary.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "batch/output/escapes.h"
#include "batch/text_file.h"
#include "beltscan/error.h"

namespace beltscan {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kFormatVersion = 1;
constexpr std::size_t kMostBytes = std::size_t{64} << 20;
constexpr std::array<std::pair<const char*, std::int64_t Totals::*>, 9> kTotals = {
    {{"frames", &Totals::frames},
     {"ok", &Totals::ok},
     {"no_read", &Totals::no_read},
     {"not_enabled", &Totals::not_enabled},
     {"no_code", &Totals::no_code},
     {"errors", &Totals::errors},
     {"damaged", &Totals::damaged},
     {"symbols", &Totals::symbols},
     {"unread", &Totals::unread}}};

Json json_of(const Counts& counts) {
  Json object = Json::object();
  for (const auto& [name, count] : counts) object[escape_file_name(name)] = count;
  return object;
}

void put_figures(const Figures& figures, Json& object) {
  for (const auto& [key, member] : kTotals) object[key] = figures.totals.*member;
  const auto rate = figures.totals.read_rate();
  object["read_rate_percent"] = rate ? Json(*rate) : Json();
  object["print_faults"] = figures.print_faults;
  object["reasons"] = json_of(figures.reasons);
}

std::int64_t count_in(const Json& value) {
  constexpr std::int64_t kMost = std::int64_t{1} << 48;
  if (!value.is_number_unsigned() || value > kMost) throw std::invalid_argument("a count is none");
  return value;
}

Counts counts_in(const Json& object) {
  Counts counts;
  for (const auto& [name, count] : object.items()) counts[unescape_file_name(name)] = count_in(count);
  return counts;
}

Figures figures_in(const Json& object) {
  Figures figures;
  for (const auto& [key, member] : kTotals) figures.totals.*member = count_in(object.at(key));
  figures.print_faults = count_in(object.at("print_faults"));
  figures.reasons = counts_in(object.at("reasons"));
  return figures;
}

}  // namespace

std::string night_summary(const Statistics& statistics, const std::vector<Alert>& alerts) {
  const auto time = [&](std::int64_t second) {
    return second != FrameRow::kNoTime ? Json(moment_for_programs(statistics.moment_at(second))) : Json();
  };
  const NightFigures& night = statistics.night;
  Json summary = {{"format_version", kFormatVersion}};
  summary["rows"] = statistics.row_word();
  put_figures(night.all, summary);
  summary["container_errors"] = night.container_errors;
  summary["parcels"] = night.parcels;
  summary["parcels_read"] = night.parcels_read;
  summary["symbologies"] = json_of(night.symbologies);
  summary["cameras"] = Json::array();
  for (const FrameTable::Camera& camera : statistics.table.cameras()) {
    if (!camera.is_real) continue;
    Json object = {{"camera", escape_file_name(camera.name)},
                   {"lasting_name", escape_file_name(statistics.lasting_name_of(camera))},
                   {"from", time(camera.frames.front().second)},
                   {"to", time(camera.frames.back().second)}};
    put_figures(statistics.figures_of(camera), object);
    summary["cameras"].push_back(std::move(object));
  }
  summary["alerts"] = Json::array();
  for (const Alert& alert : alerts) {
    const AlertWords& words = words_for(alert.kind);
    summary["alerts"].push_back({{"camera", alert.camera ? Json(escape_file_name(*alert.camera)) : Json()},
                                 {"kind", words.name},
                                 {"from", time(alert.from)},
                                 {"to", time(alert.to)},
                                 {"detail", escape_file_name(alert.detail)},
                                 {"remedy", words.remedy}});
  }
  return summary.dump(2, ' ', true, Json::error_handler_t::replace) + '\n';
}

NightFigures read_night_summary(const std::string& path) {
  TextFile file(path);
  std::string text;
  for (int byte = file.get(); byte != TextFile::kEnd && text.size() < kMostBytes; byte = file.get())
    text += static_cast<char>(byte);
  try {
    const Json summary = Json::parse(text);
    if (summary.at("format_version") > kFormatVersion)
      throw Error(path + " is from a later release of beltscan");
    NightFigures night;
    for (const Json& camera : summary.at("cameras"))
      night.cameras[unescape_file_name(camera.at("lasting_name").get<std::string>())] = figures_in(camera);
    night.is_by_symbol = summary.at("rows") == "passes";
    night.all = figures_in(summary);
    night.symbologies = counts_in(summary.at("symbologies"));
    night.parcels = count_in(summary.at("parcels"));
    night.parcels_read = count_in(summary.at("parcels_read"));
    return night;
  } catch (const Error&) {
    throw;
  } catch (const std::exception&) {
    throw Error(fmt::format("{} is not what 'beltscan report --summary' writes, or is damaged", path));
  }
}

}  // namespace beltscan
