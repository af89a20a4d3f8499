#pragma once

#include <cstdint>
#include <string_view>

namespace beltscan {

// An XXH3 hash that is never 0. Run files store it.
std::uint64_t content_hash(std::string_view bytes, std::uint64_t seed = 0);

}  // namespace beltscan
