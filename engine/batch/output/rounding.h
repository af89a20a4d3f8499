#pragma once

#include <cmath>

// These functions round numbers to the precision that every format has.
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
// Rounds to three significant digits.
inline double written_risk(float risk) {
  double scale = 100;
  while (risk * scale < 100 && scale < 1e20) scale *= 10;
  return std::round(risk * scale) / scale;
}

}  // namespace beltscan
