#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include "media/skim/grey_skip_table.h"

namespace beltscan {

// A state machine that walks a scan without decoding it. One look-up of 12 bits passes all the codes that
// begin in those bits and whose lengths they settle. A second says whether the block has ended, and which
// table comes next.
class SkipTables {
 public:
  static constexpr int kWindowBits = GreySkipTable::kWindowBits;
  static constexpr int kMaxSkipBits = GreySkipTable::kMaxSkipBits;

  struct Skip {
    std::uint8_t bits = 0;     // 0 where the window does not settle it
    std::uint8_t advance = 0;  // coefficients; 64 more where the block ends
  };

  // Where a walk is in its MCU. It indexes `Machine`, and begins at 0.
  using State = std::uint32_t;
  static constexpr int kStateBits = 11;

  // A state with a count of bits above it, so that a lane needs one register for both, and one addition moves
  // both on. The top bit flips at each block's end.
  using Cursor = std::uint32_t;
  static constexpr Cursor kParity = 1U << 31;
  static constexpr Cursor step_of(Skip skip) { return Cursor{skip.bits} << kStateBits | skip.advance; }

  // The tables are all in one struct, so that one register finds them. They are separate arrays, because a
  // load costs less than a shift and a mask.
  struct Machine {
    static constexpr std::size_t kStatesPerBlock = 144;
    using ByState = std::array<std::uint32_t, JpegLayout::kMostBlocksPerMcu * kStatesPerBlock>;

    std::array<std::uint16_t, 9 << kWindowBits> steps;  // of skips
    ByState table;                                      // where its steps begin
    ByState turn;                                       // the step to the next block, if this one has ended
  };
  static_assert(Machine::ByState().size() <= 1U << kStateBits && kMaxSkipBits < 1 << (16 - kStateBits));

  // Builds the tables, and reuses those that the last frames had too.
  void build(const std::vector<JpegLayout::Component>& components);

  // A scan of one component has the first of these two, and any other scan has the second.
  [[nodiscard]] const GreySkipTable* grey() const { return components_.size() == 1 ? grey_.get() : nullptr; }
  [[nodiscard]] const Machine& machine() const { return *machine_; }

  [[nodiscard]] const HuffmanCode& luma_ac() const { return codes_[1]; }
  [[nodiscard]] const HuffmanCode& luma_dc() const { return codes_.front(); }

  // The DC difference of a luma block that begins with these bits.
  [[nodiscard]] int luma_difference(std::uint64_t bits) const {
    const int quick = differences_[bits >> (64 - kWindowBits)];
    if (quick == kLongDifference) [[unlikely]]
      return read_dc(luma_dc(), bits).value;
    return quick;
  }

  // Passes one code of any length.
  [[nodiscard]] Skip skip_one(State state, std::uint64_t bits) const;

 private:
  // Each component has three tables. Near a block's end, codes go one by one, because the block may fill up
  // without an end mark.
  enum Kind : std::uint8_t { kFirst, kMany, kSingle, kKinds };

  static constexpr std::int16_t kLongDifference = -32768;

  void use_codes(int component, const JpegLayout::Component& specs);
  void build_machine(const std::vector<JpegLayout::Component>& components);
  void fill(int component, Kind kind);
  void link_states(const std::vector<int>& tables_of_block);
  [[nodiscard]] Skip skip_one(int component, bool is_dc, std::uint64_t bits, int known_bits) const;

  std::vector<JpegLayout::Component> components_;
  // The specs that `codes_`, the machine's tables and the grey table were last made from.
  std::array<JpegLayout::Component, 3> coded_for_;
  std::array<JpegLayout::Component, 3> filled_for_;
  JpegLayout::Component grey_for_;
  std::vector<HuffmanCode> codes_{6, HuffmanCode({})};  // DC and AC of each component
  std::array<std::int16_t, 1 << kWindowBits> differences_{};
  std::unique_ptr<Machine> machine_;
  std::unique_ptr<GreySkipTable> grey_;
};

}  // namespace beltscan
