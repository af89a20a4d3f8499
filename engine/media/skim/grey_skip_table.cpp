#include "media/skim/grey_skip_table.h"

namespace beltscan {
namespace {

// Passes all the codes that the window at the top of `bits` settles, up to the DC code of the next block.
GreySkipTable::Cursor grey_step_for(std::uint64_t bits, const HuffmanCode& dc, const HuffmanCode& ac) {
  using Table = GreySkipTable;
  std::uint32_t passed = 0;
  std::uint32_t coefficients = 0;
  std::uint32_t dc_bits = 0;
  const auto fits = [](HuffmanCode::Symbol symbol, std::uint32_t start) {
    return symbol.length != 0 && start + symbol.length <= Table::kWindowBits &&
           start + symbol.bits() <= Table::kMaxSkipBits;
  };
  while (dc_bits == 0) {
    const HuffmanCode::Symbol symbol = ac.decode(bits << passed);
    if (!fits(symbol, passed)) break;
    if (symbol.ends_block()) {
      const HuffmanCode::Symbol next = dc.decode(bits << (passed + symbol.length));
      if (!fits(next, passed + symbol.length)) break;
      dc_bits = next.bits();
    } else {
      if (coefficients + symbol.coefficients() >= Table::kAcCoefficients) break;
      coefficients += symbol.coefficients();
    }
    passed += symbol.bits() + dc_bits;
  }
  return passed == 0 ? Table::kUnsettled
                     : passed | dc_bits << Table::kDcShift | coefficients * Table::kCoefficient;
}

}  // namespace

void GreySkipTable::fill(const HuffmanCode& dc, const HuffmanCode& ac) {
  for (std::uint64_t window = 0; window < steps.size(); ++window) {
    steps[window] = grey_step_for(window << (64 - kWindowBits), dc, ac);
    kept[window] = (steps[window] & kDcMask) != 0 ? std::int16_t{kPositionMask} : std::int16_t{-1};
  }
}

}  // namespace beltscan
