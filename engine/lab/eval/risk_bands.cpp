#include "lab/eval/risk_bands.h"

#include <array>

namespace beltscan {
namespace {

constexpr std::size_t kBandsADecade = 3;
constexpr std::array kBandEnds = {1e-6, 2e-6, 5e-6, 1e-5, 2e-5, 5e-5, 1e-4, 2e-4, 5e-4, 1e-3,
                                  2e-3, 5e-3, 1e-2, 2e-2, 5e-2, 0.1,  0.2,  0.5,  1.0};

void take_in(RiskBand& total, const RiskBand& band) {
  total.right += band.right;
  total.wrong += band.wrong;
  total.expected_wrong += band.expected_wrong;
}

}  // namespace

void count_by_risk(std::vector<RiskBand>& bands, float risk, bool is_right) {
  std::size_t index = 0;
  while (index + 1 < kBandEnds.size() && risk > static_cast<float>(kBandEnds.at(index))) ++index;
  while (bands.size() <= index) bands.push_back({kBandEnds.at(bands.size())});
  take_in(bands[index], {0, is_right ? 1 : 0, is_right ? 0 : 1, risk});
}

std::vector<RiskBand> by_limit(const std::vector<RiskBand>& bands) {
  std::vector<RiskBand> limits;
  RiskBand total;
  for (const RiskBand& band : bands) {
    total.up_to = band.up_to;
    take_in(total, band);
    if (band.right + band.wrong > 0) limits.push_back(total);
  }
  return limits;
}

std::vector<RiskBand> by_decade(const std::vector<RiskBand>& bands) {
  std::vector<RiskBand> decades;
  for (std::size_t index = 0; index < bands.size(); ++index) {
    const std::size_t decade = (index + kBandsADecade - 1) / kBandsADecade;
    if (decade == decades.size()) decades.push_back({kBandEnds.at(decade * kBandsADecade)});
    take_in(decades.back(), bands[index]);
  }
  return decades;
}

}  // namespace beltscan
