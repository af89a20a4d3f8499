#include "media/skim/walk.h"

#include <algorithm>
#include <utility>

#include "media/skim/entropy_data.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "media/skim/walk.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/compress-inl.h"

HWY_BEFORE_NAMESPACE();
namespace beltscan::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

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

// Every look-up logs its position, marked if a block ended there. Storing only the ends would make each
// store's address wait for a look-up, and on processors that do not guess past stores, every other lane's
// loads with it.
constexpr std::size_t kLogSize = 96 * std::size_t{kLooksPerRound};
using Log = std::array<std::uint32_t, kLogSize + kSpareEntries>;

HWY_INLINE void keep_block_ends(Log& log, std::size_t count, Lane& lane) {
  const hn::CappedTag<std::uint32_t, kSpareEntries> words;
  const auto mark = hn::Set(words, SkipTables::kEndsBlock);
  hn::StoreU(hn::Zero(words), words, &log[count]);
  std::uint32_t* next = lane.next_end;
  for (std::size_t first = 0; first < count; first += hn::Lanes(words)) {
    const auto entries = hn::LoadU(words, &log[first]);
    next += store_where(words, hn::AndNot(mark, entries), hn::TestBit(entries, mark), next);
  }
  lane.next_end = next;
}

template <std::size_t... kLane>
HWY_NOINLINE void walk_lanes(const SkipTables& tables, const std::uint8_t* data, Lane* const* lanes,
                             std::size_t looks, std::index_sequence<kLane...> /*each*/) {
  const SkipTables::Machine& machine = tables.machine();
  std::array positions = {lanes[kLane]->position...};
  std::array states = {lanes[kLane]->state...};
  std::array<Log, sizeof...(kLane)> logs;
  // Where the window settles nothing, a lane stands still until the round's last look-up.
  const auto look_up = [&](std::size_t lane, std::uint64_t bits, std::size_t look, bool is_last) HWY_ATTR
      __attribute__((always_inline)) {
    const Skip& skip = machine.skips[static_cast<std::uint32_t>(bits >> (64 - SkipTables::kWindowBits)) +
                                     machine.table[states[lane]]];
    std::uint32_t passed = skip.bits;
    std::uint32_t advance = skip.advance;
    if (is_last && HWY_UNLIKELY(passed == 0)) {
      const Skip slow = skip_slowly(tables, data, positions[lane], states[lane], *lanes[lane]);
      passed = slow.bits;
      advance = slow.advance;
    }
    positions[lane] += passed;
    states[lane] = machine.next[states[lane]] + advance;
    logs[lane][look] = positions[lane] + machine.mark[states[lane]];
    return bits << passed;
  };
  for (std::size_t look = 0; look < looks; look += kLooksPerRound) {
    // The lanes take turns, so that the processor always has one at hand that is not waiting.
    std::array bits = {bits_at(data, positions[kLane])...};
    ((bits[kLane] = look_up(kLane, bits[kLane], look, false)), ...);
    ((bits[kLane] = look_up(kLane, bits[kLane], look + 1, false)), ...);
    (look_up(kLane, bits[kLane], look + 2, true), ...);
  }
  ((lanes[kLane]->position = positions[kLane]), ...);
  ((lanes[kLane]->state = states[kLane]), ...);
  (keep_block_ends(logs[kLane], looks, *lanes[kLane]), ...);
}

template <std::size_t kMost>
HWY_INLINE void walk_some(const SkipTables& tables, const std::uint8_t* data, std::span<Lane* const> lanes,
                          std::size_t looks) {
  if (lanes.size() == kMost)
    return walk_lanes(tables, data, lanes.data(), looks, std::make_index_sequence<kMost>());
  if constexpr (kMost > 1) walk_some<kMost - 1>(tables, data, lanes, looks);
}

void walk(const SkipTables& tables, const std::uint8_t* data, std::span<Lane* const> lanes,
          std::uint32_t rounds) {
  for (std::size_t left = kLooksPerRound * std::size_t{rounds}; left > 0;) {
    const std::size_t looks = std::min(left, kLogSize);
    walk_some<kLanes>(tables, data, lanes, looks);
    left -= looks;
  }
}

}  // namespace beltscan::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace beltscan {

HWY_EXPORT(walk);

void walk(const SkipTables& tables, const std::uint8_t* data, std::span<Lane* const> lanes,
          std::uint32_t rounds) {
  HWY_DYNAMIC_DISPATCH(walk)(tables, data, lanes, rounds);
}

}  // namespace beltscan
#endif
