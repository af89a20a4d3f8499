#pragma once

#include <array>

#include "media/scratch.h"
#include "media/skim/entropy_data.h"
#include "media/skim/walk.h"

namespace beltscan {

// Where each block of a scan lies, found by skimming it.
class BlockIndex {
 public:
  // Returns false if the scan does not hold exactly the blocks that the layout calls for.
  bool build(const JpegLayout& layout, const EntropyData& data, const SkipTables& tables);

  // The first bit of each block in the order of the scan, and then roughly where the last one ends.
  [[nodiscard]] const std::uint32_t* begins() const { return begins_.data(); }

 private:
  void make_room(std::size_t blocks);
  void start_lane(std::size_t lane, std::uint32_t position);
  [[nodiscard]] std::size_t blocks_in(std::size_t lane) const {
    return lanes_[lane].next_end - found_[lane].data() - 1;
  }
  void walk_pieces(const std::array<std::uint32_t, kLanes>& limits);
  bool join_pieces(std::size_t blocks, std::size_t blocks_per_mcu);
  bool walk_segments(std::size_t first);
  bool close_segment(std::size_t lane, std::size_t segment, std::size_t blocks);

  const EntropyData* data_ = nullptr;
  const SkipTables* tables_ = nullptr;
  std::array<Lane, kLanes> lanes_;
  std::array<Scratch<std::uint32_t>, kLanes> found_;  // each lane's start, and then its blocks' ends
  std::size_t capacity_ = 0;                          // blocks that a lane may find
  std::vector<std::uint32_t> begins_;
  std::vector<std::uint32_t> segment_ends_;
  std::size_t blocks_per_segment_ = 1;
};

}  // namespace beltscan
