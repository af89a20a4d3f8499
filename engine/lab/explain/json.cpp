#include <nlohmann/json.hpp>

#include "batch/output/json_results.h"
#include "batch/output/rounding.h"
#include "beltscan/explain.h"
#include "core/geometry.h"

namespace beltscan {
namespace {

using Json = nlohmann::ordered_json;

double shortened(float value) {
  return std::abs(value) < 0.1F ? std::copysign(written_risk(std::abs(value)), value)
                                : std::round(double{value} * 1e4) / 1e4;
}

Json odds_json(const std::vector<Explanation::Odds>& kinds) {
  Json object = Json::object();
  for (const Explanation::Odds& odds : kinds) {
    Json& terms = object[odds.kind] = {{"base", shortened(odds.base)},
                                       {"through_check", shortened(odds.through_check)}};
    for (const auto& [name, factor] : odds.factors) terms["factors"][name] = shortened(factor);
  }
  return object;
}

Json readings_json(const std::vector<Explanation::Reading>& readings) {
  Json list = Json::array();
  for (const Explanation::Reading& reading : readings) {
    Json measurements = Json::object();
    for (const Explanation::Measurement& one : reading.measurements)
      measurements[one.name] = shortened(one.value);
    list.push_back({{"method", reading.method},
                    {"symbology", name_of(reading.symbol.symbology)},
                    {"text", reading.symbol.text},
                    {"check_holds", reading.check_holds},
                    {"risk", reading.symbol.risk ? Json(written_risk(*reading.symbol.risk)) : Json()},
                    {"measurements", std::move(measurements)},
                    {"odds", odds_json(reading.odds)},
                    {"data_factor", shortened(reading.data_factor)}});
  }
  return list;
}

}  // namespace

std::string Explanation::json() const {
  Json object = {{"format_version", 1}};
  object.update(Json::parse(json_object(result)));
  double area = 0;
  for (const Corners& gap : never_decompressed) area += length_of(gap) * height_of(gap);
  object["never_decompressed_pixels"] = std::llround(area);
  object["candidates"] = Json::array();
  for (const Candidate& candidate : candidates) {
    Json corners = Json::array();
    for (const Point corner : candidate.corners)
      corners.push_back({written_coordinate(corner.x), written_coordinate(corner.y)});
    const auto number = [&](float value) { return candidate.unit.empty() ? Json() : Json(shortened(value)); };
    const auto& reading = candidate.reading;
    object["candidates"].push_back({{"corners", std::move(corners)},
                                    {"outcome", candidate.outcome},
                                    {"stage", candidate.stage},
                                    {"rule", candidate.rule},
                                    {"measured", number(candidate.measured)},
                                    {"limit", number(candidate.limit)},
                                    {"unit", candidate.unit.empty() ? Json() : Json(candidate.unit)},
                                    {"meaning", candidate.meaning},
                                    {"symbology", reading ? Json(name_of(reading->symbology)) : Json()},
                                    {"text", reading ? Json(reading->text) : Json()},
                                    {"reason", candidate.reason ? Json(name_of(*candidate.reason)) : Json()},
                                    {"readings", readings_json(candidate.readings)}});
  }
  return object.dump(-1, ' ', true, Json::error_handler_t::replace) + '\n';
}

}  // namespace beltscan
