#pragma once

#include <array>
#include <optional>
#include <vector>

#include "core/image.h"

namespace beltscan {

// A Huffman table as a JPEG file defines it.
struct HuffmanSpec {
  std::array<std::uint8_t, 16> counts{};  // of the codes of each length
  std::vector<std::uint8_t> symbols;

  bool operator==(const HuffmanSpec&) const = default;
};

// What the skim needs of a JPEG's header. An MCU has its luma blocks first, row by row.
struct JpegLayout {
  static constexpr int kMostBlocksPerMcu = 10;

  struct Component {
    HuffmanSpec dc;
    HuffmanSpec ac;
    int blocks = 1;  // in an MCU

    bool operator==(const Component&) const = default;
  };

  int width = 0;
  int height = 0;
  int luma_columns = 1;  // blocks in an MCU
  int luma_rows = 1;
  int mcu_columns = 0;
  int mcu_rows = 0;
  int blocks_per_mcu = 0;
  int restart_interval = 0;  // MCUs, or 0
  std::vector<Component> components;
  std::array<std::uint16_t, 64> luma_quantisers{};  // row by row
  std::size_t data_offset = 0;

  [[nodiscard]] std::size_t blocks() const {
    return static_cast<std::size_t>(mcu_columns) * mcu_rows * blocks_per_mcu;
  }
};

// Returns nothing unless the file is a sequential Huffman JPEG of 8 bits in one scan, in grey or YCbCr, with
// luma at full size.
std::optional<JpegLayout> read_layout(Bytes file);

}  // namespace beltscan
