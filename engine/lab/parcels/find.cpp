#include <algorithm>

#include "beltscan/error.h"
#include "lab/parcels/number_column.h"
#include "lab/parcels/number_keys.h"
#include "lab/path_pattern.h"
#include "lab/spreadsheet.h"

namespace beltscan {
namespace {

// A stretch that every matching row holds, whichever key it matches by.
std::string_view part_of_all(const std::vector<std::string>& keys) {
  std::string_view common = keys[0];
  for (const std::string& key : keys) {
    const std::string_view number = number_in(key);
    if (number.find(common) != std::string_view::npos) continue;
    common = common.find(number) != std::string_view::npos ? number : "";
  }
  return common;
}

}  // namespace

Sightings find_number(const FindOptions& options) {
  const std::vector<std::string> keys = keys_of_typed(plain_text(options.number));
  if (keys[0].empty()) throw UsageError("the number to find is empty");
  // A fault in the pattern should not wait until all the results have been read.
  static_cast<void>(PathPattern(options.pattern));
  const auto matches = [&](const Symbol& symbol) {
    const std::vector<std::string> own = keys_of(symbol);
    return std::ranges::find_first_of(own, keys) != own.end();
  };
  Sightings sightings;
  const auto take = [&](const StoredFrame& stored, const std::string& results) {
    if (std::ranges::none_of(stored.result.symbols, matches)) return;
    FrameResult& frame = sightings.found.emplace_back(Sightings::One{stored.result, results}).frame;
    std::erase_if(frame.symbols, std::not_fn(matches));
    frame.unread.clear();
  };
  const LooseSearch search(part_of_all(keys));
  sightings.notes = ResultsFiles(options.results).read(take, &search);
  if (sightings.found.empty() && is_scientific(keys[0]))
    sightings.notes.warnings.push_back(options.number + " has been rounded; a spreadsheet does this");
  return sightings;
}

}  // namespace beltscan
