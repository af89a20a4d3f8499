#include "batch/output/json_results.h"

#include <nlohmann/json.hpp>

#include "batch/output/escapes.h"
#include "batch/output/rounding.h"

namespace beltscan {
namespace {

using OrderedJson = nlohmann::ordered_json;

OrderedJson text_or_null(std::string_view text) {
  return text.empty() ? OrderedJson() : OrderedJson(text);
}

OrderedJson corners_json(const Corners& corners) {
  OrderedJson list = OrderedJson::array();
  for (const Point corner : corners)
    list.push_back({written_coordinate(corner.x), written_coordinate(corner.y)});
  return list;
}

OrderedJson tracking_json(const std::optional<Tracking>& tracking) {
  if (!tracking) return {};
  return {{"carrier", tracking->carrier},
          {"number", tracking->number},
          {"shipper", text_or_null(tracking->shipper.value_or(""))}};
}

OrderedJson symbol_json(const Symbol& symbol) {
  OrderedJson fields = OrderedJson::array();
  for (const Field& field : symbol.fields)
    fields.push_back({{"id", field.id}, {"title", field.title}, {"value", field.value}});
  return {{"symbology", name_of(symbol.symbology)},
          {"text", symbol.text},
          {"raw", symbol.raw},
          {"aim_id", symbol.aim_id},
          {"fields", std::move(fields)},
          {"profile", text_or_null(symbol.profile ? name_of(*symbol.profile) : "")},
          {"addon", text_or_null(symbol.addon)},
          {"flags", symbol.flags},
          {"corners", corners_json(symbol.corners)},
          {"angle", written_angle(symbol.angle)},
          {"module_px", written_hundredths(symbol.module_px)},
          {"confidence", written_hundredths(symbol.confidence)},
          {"tracking", tracking_json(symbol.tracking)},
          {"risk", symbol.risk ? OrderedJson(written_risk(*symbol.risk)) : OrderedJson()}};
}

}  // namespace

std::string json_object(const FrameResult& frame) {
  OrderedJson symbols = OrderedJson::array();
  for (const Symbol& symbol : frame.symbols) symbols.push_back(symbol_json(symbol));
  OrderedJson unread = OrderedJson::array();
  for (const Unread& one : frame.unread)
    unread.push_back({{"corners", corners_json(one.corners)}, {"reason", name_of(one.reason)}});
  OrderedJson object = {{"file", escape_file_name(frame.file)},
                        {"page", frame.page},
                        {"status", name_of(frame.status)},
                        {"width", frame.width},
                        {"height", frame.height},
                        {"symbols", std::move(symbols)},
                        {"unread", std::move(unread)},
                        {"detail", text_or_null(escape_file_name(frame.detail))}};
  if (frame.time) object["time"] = *frame.time;
  if (const auto& pass = frame.pass) {
    for (const auto& [end, place] :
         {std::pair<std::string, const Pass::Frame*>("first", &pass->first), {"last", &pass->last}}) {
      object[end + "_file"] = escape_file_name(place->file);
      object[end + "_page"] = place->page;
      object[end + "_time"] = place->time ? OrderedJson(*place->time) : OrderedJson();
    }
    object["frames_seen"] = pass->frames_seen;
    object["frames_read"] = pass->frames_read;
  }
  // ASCII only, so that no control character reaches a terminal.
  return object.dump(-1, ' ', true, OrderedJson::error_handler_t::replace);
}

}  // namespace beltscan
