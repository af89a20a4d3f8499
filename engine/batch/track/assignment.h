#pragma once

#include <span>
#include <vector>

namespace beltscan {

// A pair that may be made, and what it gains over leaving both of its members alone.
struct Pairing {
  std::size_t row;
  std::size_t column;
  float gain;
};

// Chooses the pairs with the greatest total gain in which no row and no column occurs twice. Returns their
// places in `pairs`, in rising order.
std::vector<std::size_t> assign(std::span<const Pairing> pairs);

}  // namespace beltscan
