#pragma once

#include <array>
#include <span>
#include <string_view>

namespace beltscan::code128 {

// Symbol values with a meaning of their own. Code A is FNC4 in set A, and Code B is FNC4 in set B.
inline constexpr int kFnc3 = 96;
inline constexpr int kFnc2 = 97;
inline constexpr int kShift = 98;
inline constexpr int kCodeC = 99;
inline constexpr int kCodeB = 100;
inline constexpr int kCodeA = 101;
inline constexpr int kFnc1 = 102;
inline constexpr int kStartA = 103;
inline constexpr int kStartB = 104;
inline constexpr int kStartC = 105;
inline constexpr int kStop = 106;

// Bars and spaces by value. A bar of two modules follows the stop.
inline constexpr std::array<std::string_view, 107> kPatterns = {
    "212222", "222122", "222221", "121223", "121322", "131222", "122213", "122312", "132212", "221213",
    "221312", "231212", "112232", "122132", "122231", "113222", "123122", "123221", "223211", "221132",
    "221231", "213212", "223112", "312131", "311222", "321122", "321221", "312212", "322112", "322211",
    "212123", "212321", "232121", "111323", "131123", "131321", "112313", "132113", "132311", "211313",
    "231113", "231311", "112133", "112331", "132131", "113123", "113321", "133121", "313121", "211331",
    "231131", "213113", "213311", "213131", "311123", "311321", "331121", "312113", "312311", "332111",
    "314111", "221411", "431111", "111224", "111422", "121124", "121421", "141122", "141221", "112214",
    "112412", "122114", "122411", "142112", "142211", "241211", "221114", "413111", "241112", "134111",
    "111242", "121142", "121241", "114212", "124112", "124211", "411212", "421112", "421211", "212141",
    "214121", "412121", "111143", "111341", "131141", "114113", "114311", "411113", "411311", "113141",
    "114131", "311141", "411131", "211412", "211214", "211232", "233111"};

// The check symbol for a start symbol and the data after it.
constexpr int check_value(std::span<const int> values) {
  std::size_t sum = values.front();
  for (std::size_t place = 1; place < values.size(); ++place) sum += place * values[place];
  return static_cast<int>(sum % 103);
}

}  // namespace beltscan::code128
