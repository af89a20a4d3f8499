#include <nlohmann/json.hpp>

#include "batch/output/json_results.h"
#include "batch/output/rounding.h"
#include "beltscan/explain.h"
#include "core/geometry.h"

namespace beltscan {
namespace {

using Json = nlohmann::ordered_json;

double four_places(float value) {
  return std::round(double{value} * 1e4) / 1e4;
}

Json readings_json(const std::vector<Explanation::Reading>& readings) {
  Json list = Json::array();
  for (const Explanation::Reading& reading : readings) {
    Json measurements = Json::object();
    for (const Explanation::Measurement& one : reading.measurements)
      measurements[one.name] = four_places(one.value);
    list.push_back({{"method", reading.method},
                    {"symbology", name_of(reading.symbol.symbology)},
                    {"text", reading.symbol.text},
                    {"check_holds", reading.check_holds},
                    {"measurements", std::move(measurements)}});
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
    const auto number = [&](float value) {
      return candidate.unit.empty() ? Json() : Json(four_places(value));
    };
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
