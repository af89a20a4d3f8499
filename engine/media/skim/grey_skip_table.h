#pragma once

#include "media/skim/huffman_code.h"

namespace beltscan {

// Walks a scan that has only one component, in fewer instructions than the general machine of SkipTables. The
// mark at a block's end and the next block's DC code count as one code, so every look-up is in the same
// table.
struct GreySkipTable {
  static constexpr int kWindowBits = 12;
  static constexpr int kMaxSkipBits = 22;  // so that three windows lie in the bits of one load
  static constexpr std::uint32_t kAcCoefficients = 63;

  // A cursor has three fields, which one addition moves on. The lowest counts the bits passed, and is never
  // zero. The next is zero unless a block has just ended, and then has the length of the DC code that was
  // passed with it. The highest counts the block's AC coefficients.
  using Cursor = std::uint32_t;
  static constexpr Cursor kPositionMask = 0x7FFF;
  static constexpr int kDcShift = 16;
  static constexpr Cursor kDcMask = 31U << kDcShift;
  // A block that is full has no mark at its end. With this unit, its last coefficient overflows the cursor.
  static constexpr Cursor kCoefficient = 33U << 21;
  static_assert(~Cursor{0} / kCoefficient == kAcCoefficients - 1);
  // The step for a window that settles no code. It overflows every cursor too.
  static constexpr Cursor kUnsettled = ~Cursor{0};

  void fill(const HuffmanCode& dc, const HuffmanCode& ac);

  std::array<Cursor, 1 << kWindowBits> steps;
  // What is kept of the cursor after each step, once the sign is extended: only its position if a block has
  // ended, and otherwise all.
  std::array<std::int16_t, 1 << kWindowBits> kept;
};

}  // namespace beltscan
