#pragma once

#include <string>
#include <vector>

namespace beltscan {

// Warnings of one kind. A whole column may have the same fault, so only the first few are given in full.
class CappedWarnings {
 public:
  void add(std::string warning) {
    if (++count_ <= kMost) first_.push_back(std::move(warning));
  }

  // `rest` follows the count of the others, as in "and 12 more rows have no number".
  void append_to(std::vector<std::string>& warnings, std::string_view rest) const {
    warnings.insert(warnings.end(), first_.begin(), first_.end());
    if (count_ > kMost) warnings.push_back(("and " + std::to_string(count_ - kMost) + " more ").append(rest));
  }

 private:
  static constexpr std::size_t kMost = 20;

  std::vector<std::string> first_;
  std::size_t count_ = 0;
};

}  // namespace beltscan
