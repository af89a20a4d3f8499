#pragma once

#include <algorithm>
#include <span>

#include "media/skim/skip_tables.h"

namespace beltscan {

// One place in a scan that is being walked.
struct Lane {
  std::uint32_t position = 0;  // bits
  SkipTables::State state = 0;
  // The position after each block that ends is written here. kSpareEntries from there on are scratch.
  std::uint32_t* next_end = nullptr;
  // The positions of the first and the last bits that were no code.
  std::uint32_t first_fault = kNoFault;
  std::uint32_t last_fault = kNoFault;

  static constexpr std::uint32_t kNoFault = ~0U;

  void note_fault(std::uint32_t at) {
    first_fault = std::min(first_fault, at);
    last_fault = at;
  }
};

// Each look-up waits for the one before it, so one loop takes this many independent lanes in little more time
// than it takes one.
inline constexpr std::size_t kLanes = 6;

inline constexpr std::size_t kSpareEntries = 16;

// A round is three look-ups. Each ends one block at most, and may pass a window and two codes of any length.
inline constexpr std::uint32_t kLooksPerRound = 3;
inline constexpr std::uint32_t kMaxBitsPerRound = kLooksPerRound * (SkipTables::kWindowBits + 2 * 31);
inline constexpr std::uint32_t kUsualBitsPerRound = 30;

// Walks up to kLanes lanes.
void walk(const SkipTables& tables, const std::uint8_t* data, std::span<Lane* const> lanes,
          std::uint32_t rounds);

// Adds up the DC differences of `mcus` MCUs in one restart interval, and stores the DC of each luma block.
// `begins` has the first bit of every block.
void add_up_dcs(const SkipTables& tables, const std::uint8_t* data, const JpegLayout& layout,
                const std::uint32_t* begins, std::size_t mcus, std::int16_t* dcs);

}  // namespace beltscan
