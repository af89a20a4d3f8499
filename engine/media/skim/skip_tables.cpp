#include "media/skim/skip_tables.h"

#include <algorithm>

#include "core/numbers.h"

namespace beltscan {
namespace {

constexpr int kCoefficients = 64;
constexpr int kTableSize = 1 << SkipTables::kWindowBits;
constexpr int kMaxAdvance = 16;  // of one look-up, not counting the end of the block
constexpr int kStatesPerBlock = 2 * kCoefficients + kMaxAdvance;
static_assert(kStatesPerBlock == SkipTables::Machine::kStatesPerBlock);

}  // namespace

SkipTables::Skip SkipTables::skip_one(int component, bool is_dc, std::uint64_t bits, int known_bits) const {
  const HuffmanCode::Symbol symbol = codes_[2 * component + (is_dc ? 0 : 1)].decode(bits);
  if (symbol.length == 0 || symbol.length > known_bits) return {};
  const int size = symbol.value & 15;
  const int zeros = symbol.value >> 4;
  const bool ends_block = !is_dc && size == 0 && zeros != 15;
  return {static_cast<std::uint8_t>(symbol.length + size),
          static_cast<std::uint8_t>(ends_block ? kCoefficients : zeros + 1)};
}

SkipTables::Skip SkipTables::skip_one(State state, std::uint64_t bits) const {
  const int table = static_cast<int>(machine_->table[state]) / kTableSize;
  return skip_one(table / kKinds, table % kKinds == kFirst, bits, 16);
}

void SkipTables::fill(int component, Kind kind) {
  std::uint16_t* table = &machine_->steps[static_cast<std::size_t>(component * kKinds + kind) * kTableSize];
  for (int window = 0; window < kTableSize; ++window) {
    const std::uint64_t bits = static_cast<std::uint64_t>(window) << (64 - kWindowBits);
    Skip skip = skip_one(component, kind == kFirst, bits, kWindowBits);
    while (kind != kSingle && skip.bits != 0 && skip.bits < kWindowBits && skip.advance < kCoefficients) {
      const Skip more = skip_one(component, false, bits << skip.bits, kWindowBits - skip.bits);
      if (more.bits == 0 || skip.advance + more.advance % kCoefficients > kMaxAdvance) break;
      skip.bits += more.bits;
      skip.advance += more.advance;
    }
    table[window] = static_cast<std::uint16_t>(skip.bits <= kMaxSkipBits ? step_of(skip) : 0);
    if (component != 0 || kind != kFirst) continue;
    const DcDifference difference = read_dc(luma_dc(), bits);
    const bool is_settled = difference.bits != 0 && difference.bits <= kWindowBits;
    differences_[window] = is_settled ? static_cast<std::int16_t>(difference.value) : kLongDifference;
  }
}

void SkipTables::build(const std::vector<JpegLayout::Component>& components) {
  if (components == components_) return;
  components_.clear();

  if (!machine_) machine_ = std::make_unique<Machine>();
  std::vector<int> tables_of_block;
  for (int index = 0; index < count_of(components); ++index) {
    const JpegLayout::Component& component = components[index];

    // The two chroma components mostly share their tables, and so can share the cache.
    const bool repeats = index == 2 && component.dc == components[1].dc && component.ac == components[1].ac;
    if (!repeats && (component.dc != filled_for_[index].dc || component.ac != filled_for_[index].ac)) {
      codes_[2 * index] = HuffmanCode(component.dc);
      codes_[2 * index + 1] = HuffmanCode(component.ac);
      for (int kind = 0; kind < kKinds; ++kind) fill(index, static_cast<Kind>(kind));
      filled_for_[index] = component;
    }
    tables_of_block.insert(tables_of_block.end(), component.blocks, repeats ? 1 : index);
  }
  link_states(tables_of_block);
  components_ = components;
}

void SkipTables::link_states(const std::vector<int>& tables_of_block) {
  for (int block = 0; block < count_of(tables_of_block); ++block) {
    for (int reached = 0; reached < kStatesPerBlock; ++reached) {
      const bool ended = reached >= kCoefficients;
      const int current = ended ? (block + 1) % count_of(tables_of_block) : block;
      const int coefficient = ended ? 0 : reached;
      const Kind within = coefficient + kMaxAdvance < kCoefficients ? kMany : kSingle;
      const int table =
          (tables_of_block[current] * kKinds + (coefficient == 0 ? kFirst : within)) * kTableSize;
      const int state = block * kStatesPerBlock + reached;
      machine_->table.at(state) = table;
      machine_->turn.at(state) = ended ? kParity + current * kStatesPerBlock - state : 0;
    }
  }
}

}  // namespace beltscan
