#include "core/read/symbols.h"

#include <algorithm>

#include "core/gs1/element_string.h"
#include "core/read/join_appended.h"
#include "core/symbology/profile_table.h"
#include "core/symbology/profiles.h"
#include "core/text.h"

namespace beltscan {
namespace {

std::string utf8_of_latin1(std::string_view latin1) {
  std::string text;
  for (const char byte : latin1) append_utf8(text, static_cast<unsigned char>(byte));
  return text;
}

void split_gs1(Symbol& symbol) {
  gs1::Elements elements = gs1::parse(symbol.raw);
  if (!elements.valid) symbol.flags.emplace_back("gs1-invalid");
  // A length may fall inside a character of two bytes, which GS1 does not allow anyway.
  const auto foreign = std::ranges::find_if(elements.fields, [](const Field& field) {
    return std::ranges::any_of(field.value, [](char byte) { return (byte & 0x80) != 0; });
  });
  if (elements.is_whole && foreign == elements.fields.end()) symbol.text = elements.bracketed();
  symbol.fields.assign(elements.fields.begin(), foreign);
}

bool comes_before(const Corners& a, const Corners& b) {
  const auto key = [](const Corners& box) { return std::pair(nearest(centre_of(box).y), centre_of(box).x); };
  return key(a) < key(b);
}

}  // namespace

Symbol describe(const Reading& reading, const DecodeOptions& options) {
  const Match& match = reading.match;
  Symbol symbol;
  symbol.symbology = match.symbology;
  symbol.text = symbol.raw = utf8_of_latin1(match.data);
  symbol.aim_id = match.aim_id == "]E0" && !match.addon.empty() ? "]E3" : match.aim_id;
  symbol.addon = match.addon;
  if (auto profile = profile_of(match, options)) {
    symbol.profile = profile->id;
    symbol.fields = std::move(profile->fields);
    symbol.text = traits_of(profile->id).text_of(symbol.raw, symbol.fields);
  }
  if (match.message_append) symbol.flags.emplace_back("message-append");
  if (match.reader_init) symbol.flags.emplace_back("reader-init");
  if (reading.has_print_fault) symbol.flags.emplace_back("print-fault");
  if (reading.is_repaired) symbol.flags.emplace_back("repaired");
  if (match.is_gs1()) split_gs1(symbol);
  symbol.tracking = tracking_of(symbol.symbology, symbol.text);
  symbol.corners = reading.corners;
  symbol.angle = std::fmod(degrees_of(axis_of(reading.corners)), 360.F);
  symbol.module_px = reading.module;
  symbol.confidence = reading.confidence;
  symbol.risk = reading.risk;
  return symbol;
}

FrameResult result_of(std::span<const Candidate> candidates, const DecodeOptions& options) {
  FrameResult result;
  std::vector<Reading> readings;
  for (const Candidate& candidate : candidates) {
    if (candidate.verdict.outcome == Outcome::kRead) readings.push_back(*candidate.reading);
    if (candidate.verdict.outcome == Outcome::kUnread)
      result.unread.push_back({candidate.box, candidate.reason});
  }
  if (options.join_appended) join_appended(readings);
  const auto by_place = [](const auto& a, const auto& b) { return comes_before(a.corners, b.corners); };
  std::stable_sort(readings.begin(), readings.end(), by_place);
  std::stable_sort(result.unread.begin(), result.unread.end(), by_place);
  for (const Reading& one : readings) result.symbols.push_back(describe(one, options));
  const auto untried = std::count_if(result.unread.begin(), result.unread.end(),
                                     [](const Unread& one) { return one.reason == Reason::kBudget; });
  if (untried > 0)
    result.detail = "the work budget for this frame ran out with " + std::to_string(untried) +
                    " symbols not tried; --effort max allows more";
  result.status = result.unread.empty() ? Status::kNoCode : Status::kNoRead;
  if (!result.symbols.empty()) result.status = Status::kOk;
  return result;
}

}  // namespace beltscan
