#pragma once

#include <bit>
#include <cstdint>
#include <random>
#include <string>
#include <string_view>

#include "beltscan/synth.h"

namespace beltscan {

// The standard's distributions differ between libraries, and a seed must give the same frames everywhere.
class Random {
 public:
  Random(std::uint64_t seed, std::uint64_t stream) : engine_(seed * 0x9E3779B97F4A7C15 + stream) {}

  std::uint64_t bits() { return engine_(); }
  float between(double min, double max) {
    return static_cast<float>(min + (max - min) * static_cast<double>(bits() >> 11) * 0x1p-53);
  }
  float in(Range range) { return between(range.min, range.max); }
  // Draws nothing if the range is one value. So a condition that is off leaves a seed's other draws as they
  // are.
  float in_unless_fixed(Range range) {
    return range.min == range.max ? static_cast<float>(range.min) : in(range);
  }
  int integer(int min, int max) {
    return min + static_cast<int>(bits() % static_cast<std::uint64_t>(max - min + 1));
  }
  // The ones in 64 random bits are as good as normal, with a deviation of 4.
  float normal() { return static_cast<float>(std::popcount(bits()) - 32) / 4; }
  bool chance(double probability) { return between(0, 1) < probability; }

  std::string text(std::string_view alphabet, int min_length, int max_length) {
    std::string text(integer(min_length, max_length), ' ');
    for (char& letter : text) letter = alphabet[bits() % alphabet.size()];
    return text;
  }
  std::string digits(int length) { return text("0123456789", length, length); }

 private:
  std::mt19937_64 engine_;
};

}  // namespace beltscan
