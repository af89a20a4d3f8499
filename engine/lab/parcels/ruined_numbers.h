#pragma once

#include "lab/parcels/manifest.h"

namespace beltscan {

// Tells which of a manifest's missing numbers a spreadsheet has changed. It only explains: such a number
// stays missing, as several parcels may have been changed to it.
class RuinedNumbers {
 public:
  explicit RuinedNumbers(const Manifest& manifest);

  // Takes the keys of a symbol that matches no number.
  void add_stranger(const std::vector<std::string>& keys);

  // What seems to have happened to a missing number, in words; empty if nothing.
  [[nodiscard]] std::string ruin_of(std::size_t index) const;

 private:
  const Manifest* manifest_;
  std::size_t usual_digits_ = 0;  // of most of its numbers, if most are digits of one length
  // For each number, a read that a spreadsheet would turn into it.
  std::unordered_map<std::size_t, std::string> originals_;
};

}  // namespace beltscan
