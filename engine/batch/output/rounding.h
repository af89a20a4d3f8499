#pragma once

#include <cmath>

// The precision of the numbers in every format.
namespace beltscan {

inline long written_coordinate(float value) {
  return std::lround(value);
}
inline double written_angle(float degrees) {
  return static_cast<double>(std::lround(degrees * 10) % 3600) / 10;
}
inline double written_hundredths(float value) {
  return static_cast<double>(std::lround(value * 100)) / 100;
}

}  // namespace beltscan
