#pragma once

#include <string>
#include <vector>

#include "media/containers/source.h"

namespace beltscan {

// Says what a run makes an item of.
struct ListingRules {
  std::vector<std::string> exclude;  // globs
  // Counts as version 0.1 did, for a shard that it began. A TIFF is then one item, side files and previews
  // are frames, and damage that 0.1 did not notice takes no number.
  bool first_numbering = false;
  bool times_only = false;  // a video is one clip, which has the times of its frames and cannot be played
  bool numbers_by_value = false;  // sorts a folder's names so that 9 comes before 10
  std::string folder{};           // where relative paths start; empty for the working directory

  // The path by which to open a file of this name.
  [[nodiscard]] std::string on_disk(const std::string& name) const;
  [[nodiscard]] Item file_item(const std::string& name) const;

  // Whether a glob matches the path. A match may start at any part of the path. It must reach to the path's
  // end, or to the end of a folder that lies past `from`.
  [[nodiscard]] bool excludes(const std::string& path, std::size_t from = std::string::npos) const;
};

}  // namespace beltscan
