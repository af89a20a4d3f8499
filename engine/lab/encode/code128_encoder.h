#pragma once

#include <string_view>
#include <vector>

namespace beltscan {

// The values, from start to stop, of the shortest Code 128 for Latin-1 `data`. With `gs1`, FNC1 comes first
// and stands for each GS.
std::vector<int> shortest_code128(std::string_view data, bool gs1);

}  // namespace beltscan
