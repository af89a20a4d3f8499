#include "batch/passes/segment_json.h"

#include <nlohmann/json.hpp>

#include "batch/output/escapes.h"
#include "core/numbers.h"

namespace beltscan {
namespace {

using SegmentJson = nlohmann::json;

// One list of each type's members serves both ways. A member that is added later needs a default on reading.
template <typename Coder>
void members(Coder& code, Point& point) {
  code("x", point.x)("y", point.y);
}
template <typename Coder>
void members(Coder& code, Field& field) {
  code("id", field.id)("title", field.title)("value", field.value);
}
template <typename Coder>
void members(Coder& code, Tracking& tracking) {
  code("carrier", tracking.carrier)("number", tracking.number)("shipper", tracking.shipper);
}
template <typename Coder>
void members(Coder& code, Symbol& symbol) {
  code("symbology", symbol.symbology)("text", symbol.text)("raw", symbol.raw)("aim_id", symbol.aim_id);
  code("fields", symbol.fields)("profile", symbol.profile)("addon", symbol.addon)("flags", symbol.flags);
  code("corners", symbol.corners)("angle", symbol.angle)("module_px", symbol.module_px);
  code("confidence", symbol.confidence)("tracking", symbol.tracking)("risk", symbol.risk);
  code.require(static_cast<std::size_t>(symbol.symbology) < kSymbologyCount &&
               static_cast<std::size_t>(symbol.profile.value_or(Profile{})) < kProfileCount);
}
template <typename Coder>
void members(Coder& code, Unread& unread) {
  code("corners", unread.corners)("reason", unread.reason).require(unread.reason <= Reason::kPrintFault);
}
template <typename Coder>
void members(Coder& code, Pass::Frame& frame) {
  code("file", frame.file)("page", frame.page)("time", frame.time);
}
template <typename Coder>
void members(Coder& code, Pass& pass) {
  code("first", pass.first)("last", pass.last)("frames_seen", pass.frames_seen)("frames_read",
                                                                                pass.frames_read);
}
template <typename Coder>
void members(Coder& code, FrameResult& row) {
  code("file", row.file)("page", row.page)("width", row.width)("height", row.height)("symbols", row.symbols);
  code("unread", row.unread)("detail", row.detail)("time", row.time)("pass", row.pass);
}
template <typename Coder>
void members(Coder& code, Tally::Vote& vote) {
  code("row", vote.row)("reads", vote.reads).require(vote.row.symbols.size() == 1);
}
template <typename Coder>
void members(Coder& code, Tally& tally) {
  code("pass", tally.pass)("first_frame", tally.first_frame)("last_frame", tally.last_frame)("votes",
                                                                                             tally.votes);
  code("unread", tally.unread)("reasons", tally.reasons)("doubt", tally.doubt)("max_risk", tally.max_risk);
  code.require(!tally.votes.empty() || !tally.unread.unread.empty());
}
template <typename Coder>
void members(Coder& code, Instant& when) {
  code("frame", when.frame)("tick", when.tick)("travel_x", when.travel_x)("travel_y", when.travel_y);
  code("breaks", when.breaks)("gaps", when.gaps);
}
template <typename Coder>
void members(Coder& code, Waypoint& point) {
  code("when", point.when)("outline", point.outline)("velocity", point.velocity)("is_read", point.is_read);
}
template <typename Coder>
void members(Coder& code, Viewpoint& view) {
  code("size", view.size)("is_video", view.is_video)("flow", view.flow)("is_conveyor", view.is_conveyor);
}
template <typename Coder>
void members(Coder& code, PassPart& part) {
  Path& path = part.track.path;
  code("tally", part.track.tally)("points", path.points)("distance", path.distance)("milestone",
                                                                                    path.milestone);
  code("frames_in_view", part.track.frames_in_view)("edges", part.track.edges);
  code("is_only_spared", part.track.is_only_spared)("view", part.view).require(!path.points.empty());
}
template <typename Coder>
void members(Coder& code, Rows& rows) {
  Totals& totals = rows.totals;
  code("ok", totals.ok)("no_read", totals.no_read)("errors", totals.errors)("not_enabled",
                                                                            totals.not_enabled);
  code("symbols", totals.symbols)("unread", totals.unread);
}
template <typename Coder>
void members(Coder& code, LooseEnd& end) {
  code("rows_before", end.rows_before)("own", end.own)("is_at_start", end.is_at_start)("is_at_end",
                                                                                       end.is_at_end);
  code("with_past", end.with_past)("is_handed_on", end.is_handed_on);
}
template <typename Coder>
void members(Coder& code, Miniature& picture) {
  code("width", picture.width)("height", picture.height)("pixels", picture.pixels);
  code.require(picture.width >= 0 &&
               std::int64_t{picture.width} * picture.height == std::ssize(picture.pixels));
}
template <typename Coder>
void members(Coder& code, VideoEnds& ends) {
  code("first_picture", ends.first_picture)("last_picture", ends.last_picture)("name_time", ends.name_time);
  code("own_time", ends.own_time)("seconds", ends.seconds)("last", ends.last)("view", ends.view);
}
template <typename Coder>
void members(Coder& code, Segment::Span& span) {
  code("empty_row", span.empty_row)("has_symbols", span.has_symbols)
      .require(!span.empty_row || span.empty_row->pass);
}
template <typename Coder>
void members(Coder& code, Segment& segment) {
  code("ends", segment.ends)("loose_ends", segment.loose_ends)("last_rows", segment.last_rows)("own",
                                                                                               segment.own);
  code("previous", segment.previous)("next", segment.next)("past", segment.past);
}

template <typename Value>
constexpr bool kIsPlain = std::is_arithmetic_v<Value> || std::is_enum_v<Value>;
template <typename Value>
constexpr bool kIsOptional = requires(Value value) {
  value.has_value();
};

struct MemberWriter {
  template <typename Value>
  static SegmentJson json_of(Value& value) {
    if constexpr (kIsPlain<Value>) {
      return value;
    } else if constexpr (std::is_same_v<Value, std::string>) {
      return escape_file_name(value);
    } else if constexpr (kIsOptional<Value>) {
      return value ? json_of(*value) : SegmentJson();
    } else if constexpr (std::ranges::range<Value>) {
      SegmentJson list = SegmentJson::array();
      for (auto& one : value) list.push_back(json_of(one));
      return list;
    } else {
      MemberWriter writer;
      members(writer, value);
      return std::move(writer.object);
    }
  }

  template <typename Value>
  MemberWriter& operator()(const char* key, Value& value) {
    object[key] = json_of(value);
    return *this;
  }
  void require(bool /*holds*/) {}

  SegmentJson object;
};

struct MemberReader {
  template <typename Value>
  static void take(const SegmentJson& json, Value& value) {
    if constexpr (std::is_same_v<Value, bool>) {
      json.get_to(value);
    } else if constexpr (kIsPlain<Value>) {
      // Small enough that sums of them cannot overflow.
      constexpr double kLargest = sizeof(Value) == 8 ? 1e14 : 1e9;
      require(std::abs(json.get<double>()) < kLargest &&
              (std::is_floating_point_v<Value> || json.is_number_integer()));
      json.get_to(value);
    } else if constexpr (std::is_same_v<Value, std::string>) {
      value = unescape_file_name(json.get<std::string>());
    } else if constexpr (kIsOptional<Value>) {
      if (!json.is_null()) take(json, value.emplace());
    } else if constexpr (std::ranges::range<Value>) {
      if constexpr (requires { value.resize(0); }) value.resize(json.size());
      for (std::size_t index = 0; index < value.size(); ++index) take(json.at(index), value[index]);
    } else {
      MemberReader reader = {&json};
      members(reader, value);
    }
  }

  template <typename Value>
  MemberReader& operator()(const char* key, Value& value) {
    take(object->at(key), value);
    return *this;
  }
  static void require(bool holds) {
    if (!holds) throw std::invalid_argument("not a segment");
  }

  const SegmentJson* object;
};

}  // namespace

std::string segment_json(Segment& segment, std::span<const RowsPlace> places) {
  SegmentJson json = MemberWriter::json_of(segment);
  json["places"] = std::vector(places.begin(), places.end());
  return json.dump(-1, ' ', true);
}

std::optional<std::vector<RowsPlace>> parse_segment(std::string_view text, Segment& segment) {
  try {
    const SegmentJson json = SegmentJson::parse(text);
    MemberReader::take(json, segment);
    const SegmentJson& list = json.at("places");
    std::vector<RowsPlace> places(segment.loose_ends.size() + 1);
    for (std::size_t index = 0; index < places.size(); ++index) {
      MemberReader::take(list.at(index).at(0), places[index].first);
      MemberReader::take(list.at(index).at(1), places[index].second);
    }
    return places;
  } catch (const SegmentJson::exception&) {
    return std::nullopt;
  } catch (const std::invalid_argument&) {
    return std::nullopt;
  }
}

}  // namespace beltscan
