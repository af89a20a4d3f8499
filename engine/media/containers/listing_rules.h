#pragma once

#include <string>
#include <vector>

#include "media/containers/source.h"

namespace beltscan {

// What a run makes an item of.
struct ListingRules {
  std::vector<std::string> exclude;  // globs
  // As the first release counted, for a shard that it began: a TIFF is one item, side files and previews are
  // frames, and what it did not notice takes no number.
  bool first_numbering = false;
  bool times_only = false;  // a video is one clip, which has the times of its frames and cannot be played
  bool numbers_by_value = false;  // in the order of a folder's names, so that 9 comes before 10
  std::string folder{};           // that relative paths start from; empty for the working directory

  // The path by which to open a file of this name.
  [[nodiscard]] std::string on_disk(const std::string& name) const;
  [[nodiscard]] Item file_item(const std::string& name) const;

  // Whether a glob matches the path from any of its parts on, up to its end or to a folder's that lies past
  // `from`.
  [[nodiscard]] bool excludes(const std::string& path, std::size_t from = std::string::npos) const;
};

}  // namespace beltscan
