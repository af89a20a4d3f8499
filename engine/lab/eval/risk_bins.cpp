#include "lab/eval/risk_bins.h"

#include <array>

namespace beltscan {
namespace {

constexpr std::size_t kBinsADecade = 3;
constexpr std::array kBinEnds = {1e-6, 2e-6, 5e-6, 1e-5, 2e-5, 5e-5, 1e-4, 2e-4, 5e-4, 1e-3,
                                 2e-3, 5e-3, 1e-2, 2e-2, 5e-2, 0.1,  0.2,  0.5,  1.0};

void take_in(RiskBin& total, const RiskBin& bin) {
  total.right += bin.right;
  total.wrong += bin.wrong;
  total.expected_wrong += bin.expected_wrong;
}

}  // namespace

void count_by_risk(std::vector<RiskBin>& bins, float risk, bool is_right) {
  std::size_t index = 0;
  while (index + 1 < kBinEnds.size() && risk > static_cast<float>(kBinEnds.at(index))) ++index;
  while (bins.size() <= index) bins.push_back({kBinEnds.at(bins.size())});
  take_in(bins[index], {0, is_right ? 1 : 0, is_right ? 0 : 1, risk});
}

std::vector<RiskBin> by_limit(const std::vector<RiskBin>& bins) {
  std::vector<RiskBin> limits;
  RiskBin total;
  for (const RiskBin& bin : bins) {
    total.up_to = bin.up_to;
    take_in(total, bin);
    if (bin.right + bin.wrong > 0) limits.push_back(total);
  }
  return limits;
}

std::vector<RiskBin> by_decade(const std::vector<RiskBin>& bins) {
  std::vector<RiskBin> decades;
  for (std::size_t index = 0; index < bins.size(); ++index) {
    const std::size_t decade = (index + kBinsADecade - 1) / kBinsADecade;
    if (decade == decades.size()) decades.push_back({kBinEnds.at(decade * kBinsADecade)});
    take_in(decades.back(), bins[index]);
  }
  return decades;
}

}  // namespace beltscan
