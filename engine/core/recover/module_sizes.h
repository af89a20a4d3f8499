#pragma once

#include <limits>
#include <span>
#include <vector>

// Finds the size of the module at each place of a row of edges, without reading them. A *pair* is a bar and a
// space together, which bar growth leaves alone, and which can only have a few widths in modules.
namespace beltscan {

// Sizes are counted in steps above the smallest module that is sought. Each step adds this to the logarithm
// of the size.
inline constexpr double kSizeStep = 0.025;
inline constexpr int kSteepestBend = 3;  // steps from one pair to the next; more is a fold

float factor_of_steps(float steps);
int steps_of_factor(float factor);

// An X-dimension for each pair, with its cost. Costs are negative logarithms of probabilities: edges at
// random cost about nothing, and true ones cost less than that.
struct SizePath {
  std::vector<int> sizes;  // in steps
  float cost = std::numeric_limits<float>::max();
};

struct FreePath : SizePath {
  float level_cost = std::numeric_limits<float>::max();  // the cost of the best path that keeps one size
};

// Finds the best path that bends a little at a time, or jumps at a fold. `pairs` holds the pairs' widths in
// steps, and must not be empty.
FreePath fit_freely(std::span<const int> pairs);

// Finds the best path that a cylinder could give. Unlike a free path, it stays right at the ends, where blur
// has taken edges away. `shares` are the places of the pairs, from 0 to 1.
SizePath fit_cylinder(std::span<const int> pairs, std::span<const float> shares);

}  // namespace beltscan
