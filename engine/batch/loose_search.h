#pragma once

#include <string>
#include <string_view>

namespace beltscan {

// Finds where a results file may hold a text, without parsing the file. It ignores letter case, and whatever
// may stand between the text's characters there: spaces, brackets, quotes and escapes. It may point at a
// place that does not hold the text, and never passes one that does.
class LooseSearch {
 public:
  explicit LooseSearch(std::string_view text);

  // The first place that may hold the text, or npos.
  [[nodiscard]] std::size_t first_in(std::string_view bytes) const;

 private:
  [[nodiscard]] bool may_start_in_block(const char* block) const;
  [[nodiscard]] bool starts(std::string_view bytes) const;

  std::string sought_;  // folded
};

}  // namespace beltscan
