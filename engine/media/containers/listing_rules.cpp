#include "media/containers/listing_rules.h"

#include <fnmatch.h>

#include <algorithm>

namespace beltscan {
namespace {

bool matches_an_end_of(const std::string& glob, const std::string& path) {
  for (std::size_t start = 0; ::fnmatch(glob.c_str(), &path[start], 0) != 0; ++start) {
    start = path.find('/', start);
    if (start == std::string::npos) return false;
  }
  return true;
}

}  // namespace

std::string ListingRules::on_disk(const std::string& name) const {
  return folder.empty() || name.empty() || name == "-" || name[0] == '/' ? name : folder + '/' + name;
}

Item ListingRules::file_item(const std::string& name) const {
  Item item = {Item::Kind::kFile, name};
  if (!folder.empty()) item.path = on_disk(name);
  return item;
}

bool ListingRules::excludes(const std::string& path, std::size_t from) const {
  if (exclude.empty()) return false;
  for (std::size_t end = path.find('/', from);; end = path.find('/', end + 1)) {
    const std::string part = path.substr(0, end);
    if (std::ranges::any_of(exclude, [&](const std::string& glob) { return matches_an_end_of(glob, part); }))
      return true;
    if (end == std::string::npos) return false;
  }
}

}  // namespace beltscan
