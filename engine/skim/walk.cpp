// There are no vectors here. It is compiled for each target to get that target's shift and byte-swap
// instructions.

#include "skim/walk.h"

#include <algorithm>

#include "skim/entropy_data.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "skim/walk.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace beltscan::HWY_NAMESPACE {

using Skip = SkipTables::Skip;
using State = SkipTables::State;

// A lane that starts in the middle of a code meets bits that are none, and must go on until it falls into
// step.
HWY_NOINLINE Skip skip_slowly(const SkipTables& tables, const std::uint8_t* data, std::uint32_t position,
                              State state, Lane& lane) {
  const Skip skip = tables.skip_one(state, bits_at(data, position));
  if (skip.bits != 0) return skip;
  lane.first_fault = std::min(lane.first_fault, position);
  lane.last_fault = position;
  return {1, 64};
}

template <std::size_t kCount>
HWY_INLINE void walk_lanes(const SkipTables& tables, const std::uint8_t* data, Lane* lanes,
                           std::uint32_t rounds) {
  const Skip* skips = tables.skips();
  const State* states = tables.states();
  std::array<std::uint32_t, kCount> positions;
  std::array<const State*, kCount> current;
  std::array<std::uint32_t*, kCount> ends;
  for (std::size_t lane = 0; lane < kCount; ++lane) {
    positions[lane] = lanes[lane].position;
    current[lane] = &lanes[lane].state;
    ends[lane] = lanes[lane].next_end;
  }
  for (; rounds > 0; --rounds) {
#pragma GCC unroll 8
    for (std::size_t lane = 0; lane < kCount; ++lane) {
      std::uint64_t bits = bits_at(data, positions[lane]);
#pragma GCC unroll 2
      for (int look = 0; look < 2; ++look) {
        const State state = *current[lane];
        Skip skip = skips[state.table + (bits >> (64 - SkipTables::kWindowBits))];
        if (HWY_UNLIKELY(skip.bits == 0))
          skip = skip_slowly(tables, data, positions[lane], *current[lane], lanes[lane]);
        bits <<= skip.bits;
        positions[lane] += skip.bits;
        current[lane] = &states[state.successors + skip.advance];
        *ends[lane] = positions[lane];
        ends[lane] += current[lane]->ends_block;
      }
    }
  }
  for (std::size_t lane = 0; lane < kCount; ++lane) {
    lanes[lane].position = positions[lane];
    lanes[lane].state = *current[lane];
    lanes[lane].next_end = ends[lane];
  }
}

void walk(const SkipTables& tables, const std::uint8_t* data, std::span<Lane> lanes, std::uint32_t rounds) {
  if (lanes.size() == kLanes) return walk_lanes<kLanes>(tables, data, lanes.data(), rounds);
  for (Lane& lane : lanes) walk_lanes<1>(tables, data, &lane, rounds);
}

}  // namespace beltscan::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace beltscan {

HWY_EXPORT(walk);

void walk(const SkipTables& tables, const std::uint8_t* data, std::span<Lane> lanes, std::uint32_t rounds) {
  HWY_DYNAMIC_DISPATCH(walk)(tables, data, lanes, rounds);
}

}  // namespace beltscan
#endif
