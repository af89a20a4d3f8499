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

bool have_same_codes(const JpegLayout::Component& one, const JpegLayout::Component& other) {
  return one.dc == other.dc && one.ac == other.ac;
}

}  // namespace

SkipTables::Skip SkipTables::skip_one(int component, bool is_dc, std::uint64_t bits, int known_bits) const {
  const HuffmanCode::Symbol symbol = codes_[2 * component + (is_dc ? 0 : 1)].decode(bits);
  if (symbol.length == 0 || symbol.length > known_bits) return {};
  return {static_cast<std::uint8_t>(symbol.bits()),
          static_cast<std::uint8_t>(!is_dc && symbol.ends_block() ? kCoefficients : symbol.coefficients())};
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
  }
}

void SkipTables::use_codes(int component, const JpegLayout::Component& specs) {
  if (have_same_codes(specs, coded_for_[component])) return;
  codes_[2 * component] = HuffmanCode(specs.dc);
  codes_[2 * component + 1] = HuffmanCode(specs.ac);
  for (std::uint64_t window = 0; component == 0 && window < differences_.size(); ++window) {
    const DcDifference difference = read_dc(luma_dc(), window << (64 - kWindowBits));
    const bool is_settled = difference.bits != 0 && difference.bits <= kWindowBits;
    differences_[window] = is_settled ? static_cast<std::int16_t>(difference.value) : kLongDifference;
  }
  coded_for_[component] = specs;
}

void SkipTables::build(const std::vector<JpegLayout::Component>& components) {
  if (components == components_) return;
  components_.clear();
  if (components.size() > 1) {
    build_machine(components);
  } else {
    use_codes(0, components[0]);
    if (!grey_) grey_ = std::make_unique<GreySkipTable>();
    if (!have_same_codes(components[0], grey_for_)) grey_->fill(luma_dc(), luma_ac());
    grey_for_ = components[0];
  }
  components_ = components;
}

void SkipTables::build_machine(const std::vector<JpegLayout::Component>& components) {
  if (!machine_) machine_ = std::make_unique<Machine>();
  std::vector<int> tables_of_block;
  for (int index = 0; index < count_of(components); ++index) {
    const JpegLayout::Component& component = components[index];
    // The two chroma components mostly share their tables, and so can share the cache.
    const int table = index == 2 && have_same_codes(component, components[1]) ? 1 : index;
    use_codes(table, component);
    if (!have_same_codes(component, filled_for_[table])) {
      for (int kind = 0; kind < kKinds; ++kind) fill(table, static_cast<Kind>(kind));
      filled_for_[table] = component;
    }
    tables_of_block.insert(tables_of_block.end(), component.blocks, table);
  }
  link_states(tables_of_block);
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
