#pragma once

#include <string>
#include <vector>

namespace beltscan {

// What a run makes an item of.
struct ListingRules {
  std::vector<std::string> exclude;  // globs
  // As the first release counted, for a shard that it began: a TIFF is one item, side files and previews are
  // frames, and what it did not notice takes no number.
  bool first_numbering = false;
  bool times_only = false;  // a film is one clip, which has the times of its frames and cannot be played
  bool numbers_by_value = false;  // in the order of a folder's names, so that 9 comes before 10

  // Whether a glob matches the path from any of its parts on, up to its end or to a folder's that lies past
  // `from`.
  [[nodiscard]] bool excludes(const std::string& path, std::size_t from = std::string::npos) const;
};

}  // namespace beltscan
