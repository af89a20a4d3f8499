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
using Cursor = SkipTables::Cursor;

constexpr State kStateMask = (1U << SkipTables::kStateBits) - 1;

constexpr std::uint32_t bits_passed(Cursor cursor) {
  return (cursor & ~SkipTables::kParity) >> SkipTables::kStateBits;
}

// During a walk, a lane's cursor counts from this bit.
constexpr std::uint32_t origin_of(const Lane& lane) {
  return lane.position & ~7U;
}

// A lane that starts in the middle of a code meets bits that are none, and must go on until it falls into
// step.
HWY_NOINLINE Cursor step_slowly(const SkipTables& tables, const std::uint8_t* data, Cursor cursor,
                                Lane& lane) {
  const std::uint32_t position = origin_of(lane) + bits_passed(cursor);
  const Skip skip = tables.skip_one(cursor & kStateMask, bits_at(data, position));
  if (skip.bits != 0) return SkipTables::step_of(skip);
  lane.note_fault(position);
  return SkipTables::step_of({1, 64});
}

// Every look-up logs its cursor. Storing only the ends of blocks would make each store's address wait for a
// look-up, and on processors that do not guess past stores, every other lane's loads with it.
constexpr std::size_t kLogSize = 96 * std::size_t{kLooksPerRound};
using Log = std::array<Cursor, kLogSize + kSpareEntries>;

HWY_INLINE void move_lane(Log& log, std::size_t count, Cursor last, Lane& lane) {
  const hn::CappedTag<std::uint32_t, kSpareEntries> words;
  const auto parity = hn::Set(words, SkipTables::kParity);
  const auto origin = hn::Set(words, origin_of(lane));
  hn::StoreU(hn::Set(words, last), words, &log[count]);
  std::uint32_t* next = lane.next_end;
  for (std::size_t first = 0; first < count; first += hn::Lanes(words)) {
    const auto cursors = hn::LoadU(words, &log[first + 1]);
    const auto positions =
        hn::Add(origin, hn::ShiftRight<SkipTables::kStateBits>(hn::AndNot(parity, cursors)));
    next += store_where(words, positions,
                        hn::TestBit(hn::Xor(cursors, hn::LoadU(words, &log[first])), parity), next);
  }
  lane.next_end = next;
  lane.position = origin_of(lane) + bits_passed(last);
  lane.state = last & kStateMask;
}

template <std::size_t... kLane>
HWY_NOINLINE void walk_lanes(const SkipTables& tables, const std::uint8_t* data, Lane* const* lanes,
                             std::size_t looks, std::index_sequence<kLane...> /*each*/) {
  const SkipTables::Machine& machine = tables.machine();
  const std::array origins = {data + lanes[kLane]->position / 8 ...};
  std::array cursors = {(lanes[kLane]->position % 8 << SkipTables::kStateBits | lanes[kLane]->state)...};
  std::array<Log, sizeof...(kLane)> logs;
  // Where the window settles nothing, a lane stands still until the round's last look-up.
  const auto look_up = [&](std::size_t lane, std::uint64_t bits, std::size_t look, bool is_last) HWY_ATTR
      __attribute__((always_inline)) {
    const State state = cursors[lane] & kStateMask;
    Cursor step =
        machine
            .steps[static_cast<std::uint32_t>(bits >> (64 - SkipTables::kWindowBits)) + machine.table[state]];
    logs[lane][look] = cursors[lane] += machine.turn[state];
    if (is_last && HWY_UNLIKELY(step == 0)) step = step_slowly(tables, data, cursors[lane], *lanes[lane]);
    cursors[lane] += step;
    return bits << (step >> SkipTables::kStateBits);
  };
  for (std::size_t look = 0; look < looks; look += kLooksPerRound) {
    // The lanes take turns, so that the processor always has one at hand that is not waiting.
    std::array bits = {bits_at(origins[kLane], bits_passed(cursors[kLane]))...};
    ((bits[kLane] = look_up(kLane, bits[kLane], look, false)), ...);
    ((bits[kLane] = look_up(kLane, bits[kLane], look + 1, false)), ...);
    (look_up(kLane, bits[kLane], look + 2, true), ...);
  }
  (move_lane(logs[kLane], looks, cursors[kLane] + machine.turn[cursors[kLane] & kStateMask], *lanes[kLane]),
   ...);
}

using Grey = GreySkipTable;
static_assert(kLogSize / kLooksPerRound * kMaxBitsPerRound < Grey::kPositionMask);

// A grey lane has passed a DC code, so it is beyond its first bit, and its cursor is not zero.
constexpr std::uint32_t grey_origin_of(const Lane& lane) {
  return (lane.position - 1) & ~7U;
}

// Returns the length of the DC code at `position`. Bits that are no code count as one.
std::uint32_t pass_dc(const SkipTables& tables, const std::uint8_t* data, std::uint32_t position,
                      Lane& lane) {
  const HuffmanCode::Symbol symbol = tables.luma_dc().decode(bits_at(data, position));
  if (symbol.length == 0) lane.note_fault(position);
  return std::max(symbol.bits(), 1U);
}

// Passes the codes that begin in a window one by one, for a long code or a full block.
[[gnu::cold]] HWY_NOINLINE Cursor step_grey_slowly(const SkipTables& tables, const std::uint8_t* data,
                                                   Cursor cursor, Lane& lane) {
  const std::uint32_t origin = grey_origin_of(lane);
  std::uint32_t passed = cursor & Grey::kPositionMask;
  std::uint32_t coefficients = cursor / Grey::kCoefficient;
  for (const std::uint32_t end = passed + Grey::kWindowBits; passed < end;) {
    const HuffmanCode::Symbol symbol = tables.luma_ac().decode(bits_at(data, origin + passed));
    if (symbol.length == 0) lane.note_fault(origin + passed);
    passed += std::max(symbol.bits(), 1U);
    coefficients += symbol.coefficients();
    if (symbol.ends_block() || coefficients >= Grey::kAcCoefficients) {
      const std::uint32_t dc_bits = pass_dc(tables, data, origin + passed, lane);
      return (passed + dc_bits) | dc_bits << Grey::kDcShift;
    }
  }
  return passed | coefficients * Grey::kCoefficient;
}

HWY_INLINE void move_grey_lane(Log& log, std::size_t count, Cursor last, Lane& lane) {
  const hn::CappedTag<std::uint32_t, kSpareEntries> words;
  const auto origin = hn::Set(words, grey_origin_of(lane));
  hn::StoreU(hn::Zero(words), words, &log[count]);
  std::uint32_t* next = lane.next_end;
  for (std::size_t first = 0; first < count; first += hn::Lanes(words)) {
    const auto cursors = hn::LoadU(words, &log[first]);
    const auto dc_bits = hn::ShiftRight<Grey::kDcShift>(hn::And(cursors, hn::Set(words, Grey::kDcMask)));
    const auto positions = hn::Add(origin, hn::And(cursors, hn::Set(words, Grey::kPositionMask)));
    next += store_where(words, hn::Sub(positions, dc_bits), hn::Ne(dc_bits, hn::Zero(words)), next);
  }
  lane.next_end = next;
  lane.position = grey_origin_of(lane) + (last & Grey::kPositionMask);
  lane.state = 1 + last / Grey::kCoefficient;
}

template <std::size_t... kLane>
HWY_NOINLINE void walk_grey_lanes(const SkipTables& tables, const std::uint8_t* data, Lane* const* lanes,
                                  std::size_t looks, std::index_sequence<kLane...> /*each*/) {
  for (Lane* lane : {lanes[kLane]...}) {
    if (lane->state != 0) continue;
    lane->position += pass_dc(tables, data, lane->position, *lane);
    lane->state = 1;
  }
  const Grey& table = *tables.grey();
  const std::array origins = {data + grey_origin_of(*lanes[kLane]) / 8 ...};
  std::array cursors = {((lanes[kLane]->position - grey_origin_of(*lanes[kLane])) |
                         (lanes[kLane]->state - 1) * Grey::kCoefficient)...};
  std::array<Log, sizeof...(kLane)> logs;
  const auto next_bits = [&](std::size_t lane) HWY_ATTR __attribute__((always_inline)) {
    // Without a mask, because the bit above the position is never set.
    return bits_at(origins[lane], static_cast<std::uint16_t>(cursors[lane]));
  };
  const auto look_up = [&](std::size_t lane, std::uint64_t bits, std::size_t look) HWY_ATTR
      __attribute__((always_inline)) {
    const std::size_t window = bits >> (64 - Grey::kWindowBits);
    const Cursor step = table.steps[window];
    Cursor& cursor = cursors[lane];
    if (HWY_UNLIKELY(__builtin_add_overflow(cursor, step, &cursor))) {
      logs[lane][look] = cursor = step_grey_slowly(tables, data, cursor - step, *lanes[lane]);
      if ((cursor & Grey::kDcMask) != 0) cursor &= Grey::kPositionMask;
      return next_bits(lane);
    }
    logs[lane][look] = cursor;
    cursor &= static_cast<Cursor>(table.kept[window]);
    return bits << step % 64;
  };
  for (std::size_t look = 0; look < looks; look += kLooksPerRound) {
    std::array bits = {next_bits(kLane)...};
    ((bits[kLane] = look_up(kLane, bits[kLane], look)), ...);
    ((bits[kLane] = look_up(kLane, bits[kLane], look + 1)), ...);
    (look_up(kLane, bits[kLane], look + 2), ...);
  }
  (move_grey_lane(logs[kLane], looks, cursors[kLane], *lanes[kLane]), ...);
}

template <std::size_t kMost>
HWY_INLINE void walk_some(const SkipTables& tables, const std::uint8_t* data, std::span<Lane* const> lanes,
                          std::size_t looks) {
  if (lanes.size() == kMost) {
    const auto each = std::make_index_sequence<kMost>();
    return tables.grey() != nullptr ? walk_grey_lanes(tables, data, lanes.data(), looks, each)
                                    : walk_lanes(tables, data, lanes.data(), looks, each);
  }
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

void add_up_dcs(const SkipTables& tables, const std::uint8_t* data, const JpegLayout& layout,
                const std::uint32_t* begins, std::size_t mcus, std::int16_t* dcs) {
  const std::size_t luma_blocks = layout.components[0].blocks;
  const std::size_t blocks_per_mcu = layout.blocks_per_mcu;
  std::uint32_t dc = 0;
  const auto add = [&](std::uint32_t begin) HWY_ATTR __attribute__((always_inline)) {
    dc += tables.luma_difference(bits_at(data, begin));
    *dcs++ = static_cast<std::int16_t>(dc);
  };
  if (luma_blocks == 1) {
#pragma GCC unroll 4
    for (std::size_t mcu = 0; mcu < mcus; ++mcu) add(begins[mcu * blocks_per_mcu]);
    return;
  }
  for (; mcus > 0; --mcus, begins += blocks_per_mcu) {
    for (std::size_t block = 0; block < luma_blocks; ++block) add(begins[block]);
  }
}

}  // namespace beltscan::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace beltscan {

HWY_EXPORT(walk);
HWY_EXPORT(add_up_dcs);

void add_up_dcs(const SkipTables& tables, const std::uint8_t* data, const JpegLayout& layout,
                const std::uint32_t* begins, std::size_t mcus, std::int16_t* dcs) {
  HWY_DYNAMIC_DISPATCH(add_up_dcs)(tables, data, layout, begins, mcus, dcs);
}

void walk(const SkipTables& tables, const std::uint8_t* data, std::span<Lane* const> lanes,
          std::uint32_t rounds) {
  HWY_DYNAMIC_DISPATCH(walk)(tables, data, lanes, rounds);
}

}  // namespace beltscan
#endif
