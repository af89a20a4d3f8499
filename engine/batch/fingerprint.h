#pragma once

#include <cstdint>
#include <string_view>

namespace beltscan {

// FNV-1a of all that was added. It tells runs apart, and is no defence against forgery. Run files store it.
struct Fingerprint {
  std::uint64_t value = 0xCBF29CE484222325;

  void add(std::string_view bytes) {
    for (const char byte : bytes) value = (value ^ static_cast<unsigned char>(byte)) * 0x100000001B3;
  }
  bool operator==(const Fingerprint&) const = default;
};

}  // namespace beltscan
