#pragma once

#include <span>

#include "media/skim/skip_tables.h"

namespace beltscan {

// One place in a scan that is being walked.
struct Lane {
  std::uint32_t position = 0;  // bits
  SkipTables::State state{};
  // The position after each block that ends is written here. kSpareEntries from there on are scratch.
  std::uint32_t* next_end = nullptr;
  // The positions of the first and the last bits that were no code.
  std::uint32_t first_fault = kNoFault;
  std::uint32_t last_fault = kNoFault;

  static constexpr std::uint32_t kNoFault = ~0U;
};

// Each look-up waits for the one before it, so one loop takes this many independent lanes in little more time
// than it takes one.
inline constexpr std::size_t kLanes = 4;

inline constexpr std::size_t kSpareEntries = 16;

// A round is two look-ups.
inline constexpr std::uint32_t kMaxBitsPerRound = 62;
inline constexpr std::uint32_t kMaxBlocksPerRound = 2;

// Walks one lane, or kLanes of them.
void walk(const SkipTables& tables, const std::uint8_t* data, std::span<Lane> lanes, std::uint32_t rounds);

}  // namespace beltscan
