// A scan with many restart intervals gives each lane an interval at a time. One without is cut into pieces at
// arbitrary bits: a Huffman stream falls into step by itself, so each lane soon finds true blocks, and the
// lane before it says from where on.

#include "media/skim/block_index.h"

#include <algorithm>
#include <utility>

namespace beltscan {
namespace {

constexpr std::uint32_t kFewestRounds = 3;
constexpr std::uint32_t kRoundsToJoin = 16;
constexpr std::uint32_t kMaxOverrun = 128;  // rounds
constexpr std::size_t kSpareBlocks = std::size_t{kLooksPerRound} * kMaxOverrun + 2 + kSpareEntries;
static_assert(kMaxOverrun * kMaxBitsPerRound / 8 + 8 < EntropyData::kSlackBytes);

// Rounds that as a rule pass no more than `bits`, and that never overrun them by more than kMaxOverrun.
std::uint32_t rounds_for(std::uint32_t bits) {
  return std::min(bits / (2 * kUsualBitsPerRound), bits / kMaxBitsPerRound + kMaxOverrun);
}

// An interval ends with up to seven bits of padding.
bool ends_at(std::uint32_t position, std::uint32_t end) {
  return position <= end && end - position < 8;
}

}  // namespace

void BlockIndex::make_room(std::size_t blocks) {
  capacity_ = blocks;
  for (Scratch<std::uint32_t>& found : found_) found.make_room(blocks + kSpareBlocks);
}

void BlockIndex::start_lane(std::size_t lane, std::uint32_t position) {
  found_[lane][0] = position;
  lanes_[lane] = {position, 0, &found_[lane][1]};
}

// Until each lane has reached its limit, or is full.
void BlockIndex::walk_pieces(const std::array<std::uint32_t, kLanes>& limits) {
  const auto safe_rounds = [&](std::size_t lane) -> std::uint32_t {
    if (lanes_[lane].position >= limits[lane] || blocks_in(lane) >= capacity_) return 0;
    const auto room = static_cast<std::uint32_t>(capacity_ - blocks_in(lane));
    const std::uint32_t bits = limits[lane] - lanes_[lane].position;
    return std::max(kFewestRounds, std::min(rounds_for(bits), room / kLooksPerRound));
  };
  while (true) {
    std::array<Lane*, kLanes> going{};
    std::size_t count = 0;
    std::uint32_t rounds = ~0U;
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      if (safe_rounds(lane) == 0) continue;
      rounds = std::min(rounds, safe_rounds(lane));
      going[count++] = &lanes_[lane];
    }
    if (count == 0) return;
    walk(*tables_, data_->bytes(), std::span(going).first(count), rounds);
  }
}

bool BlockIndex::join_pieces(std::size_t blocks, std::size_t blocks_per_mcu) {
  begins_.clear();
  begins_.reserve(blocks + 1);
  std::size_t lane = 0;
  std::size_t from = 0;  // the first of its entries that is known to be true
  const auto take = [&](std::size_t to) {
    const Lane& taken = lanes_[lane];
    begins_.insert(begins_.end(), &found_[lane][from], &found_[lane][to]);
    return taken.last_fault == Lane::kNoFault || taken.last_fault < found_[lane][from] ||
           taken.first_fault >= found_[lane][to];
  };
  for (std::size_t next = 1; next < kLanes; ++next) {
    const std::uint32_t* first = found_[next].data();
    const std::uint32_t* last = lanes_[next].next_end;
    // A lane that has not fallen into step by its end is passed over.
    while (blocks_in(lane) < capacity_ && lanes_[lane].position < std::min(last[-1], data_->bits())) {
      const std::size_t count = blocks_in(lane);
      const std::uint32_t* same = std::lower_bound(first, last, found_[lane][count]);
      if (count >= from && same != last && *same == found_[lane][count] &&
          (same - first) % blocks_per_mcu == count % blocks_per_mcu) {
        if (!take(count)) return false;
        lane = next;
        from = same - first;
        break;
      }
      walk(*tables_, data_->bytes(), std::array{&lanes_[lane]}, kRoundsToJoin);
    }
  }
  while (blocks_in(lane) < capacity_ && lanes_[lane].position < data_->bits())
    walk(*tables_, data_->bytes(), std::array{&lanes_[lane]}, kRoundsToJoin);
  if (begins_.size() > blocks || from + blocks - begins_.size() > blocks_in(lane)) return false;
  const std::size_t to = from + blocks - begins_.size();
  segment_ends_.assign(1, found_[lane][to]);
  const bool is_whole = take(to) && ends_at(segment_ends_[0], data_->bits());
  begins_.push_back(segment_ends_[0]);
  return is_whole;
}

bool BlockIndex::close_segment(std::size_t lane, std::size_t segment, std::size_t blocks) {
  const std::uint32_t end = found_[lane][blocks];
  std::copy_n(found_[lane].data(), blocks, &begins_[segment * blocks_per_segment_]);
  segment_ends_[segment] = end;
  return lanes_[lane].first_fault >= end && ends_at(end, data_->segments()[segment + 1]);
}

// Walks up to kLanes intervals from `first` on. Neighbours are about equally long, so a lane that is done
// just idles.
bool BlockIndex::walk_segments(std::size_t first) {
  const std::vector<std::uint32_t>& starts = data_->segments();
  std::array<Lane*, kLanes> all{};
  std::ranges::transform(lanes_, all.begin(), [](Lane& lane) { return &lane; });
  std::array<std::size_t, kLanes> wanted{};
  for (std::size_t lane = 0; lane < kLanes && first + lane < segment_ends_.size(); ++lane) {
    wanted[lane] = std::min(blocks_per_segment_, begins_.size() - 1 - (first + lane) * blocks_per_segment_);
    start_lane(lane, starts[first + lane]);
  }
  while (true) {
    std::uint32_t bits_left = 0;
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const bool is_done = wanted[lane] > 0 && blocks_in(lane) >= wanted[lane];
      if (is_done && !close_segment(lane, first + lane, std::exchange(wanted[lane], 0))) return false;
      if (wanted[lane] == 0) {
        start_lane(lane, starts[first]);
      } else if (lanes_[lane].position < starts[first + lane + 1]) {
        bits_left = std::max(bits_left, starts[first + lane + 1] - lanes_[lane].position);
      } else {
        return false;
      }
    }
    if (bits_left == 0) return true;
    walk(*tables_, data_->bytes(), all, std::min(bits_left / kUsualBitsPerRound + 1, kMaxOverrun));
  }
}

bool BlockIndex::build(const JpegLayout& layout, const EntropyData& data, const SkipTables& tables) {
  data_ = &data;
  tables_ = &tables;
  const std::size_t blocks = layout.blocks();
  const std::size_t interval = static_cast<std::size_t>(layout.restart_interval) * layout.blocks_per_mcu;
  blocks_per_segment_ = interval == 0 ? blocks : std::min(interval, blocks);
  // A block takes two bits at least, so a small file cannot make us allocate much.
  if (data.segments().size() - 1 != (blocks - 1) / blocks_per_segment_ + 1 || blocks > data.bits() / 2)
    return false;
  make_room(blocks_per_segment_);
  if (blocks_per_segment_ < blocks) {
    begins_.resize(blocks + 1);
    begins_.back() = data.bits();
    segment_ends_.resize(data.segments().size() - 1);
    for (std::size_t first = 0; first < segment_ends_.size(); first += kLanes) {
      if (!walk_segments(first)) return false;
    }
    return true;
  }
  std::array<std::uint32_t, kLanes> limits{};
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    start_lane(lane, lane == 0 ? 0 : limits[lane - 1]);
    limits[lane] = static_cast<std::uint32_t>(std::uint64_t{data.bits()} * (lane + 1) / kLanes);
  }
  walk_pieces(limits);
  return join_pieces(blocks, layout.blocks_per_mcu);
}

}  // namespace beltscan
