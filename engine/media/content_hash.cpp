#include "media/content_hash.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <algorithm>

namespace beltscan {

std::uint64_t content_hash(std::string_view bytes, std::uint64_t seed) {
  return std::max<std::uint64_t>(XXH3_64bits_withSeed(bytes.data(), bytes.size(), seed), 1);
}

}  // namespace beltscan
