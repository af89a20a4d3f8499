#pragma once

#include <cstdint>
#include <string_view>

namespace beltscan {

// The FNV-1a hash of all that was added. Run files store it to tell runs apart. It is no defence against
// forgery.
struct Fingerprint {
  std::uint64_t value = 0xCBF29CE484222325;

  void add(std::string_view bytes) {
    for (const char byte : bytes) value = (value ^ static_cast<unsigned char>(byte)) * 0x100000001B3;
  }
  bool operator==(const Fingerprint&) const = default;
};

}  // namespace beltscan
