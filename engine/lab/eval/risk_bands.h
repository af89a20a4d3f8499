#pragma once

#include "beltscan/eval.h"

// Reads counted by their risk.
namespace beltscan {

void count_by_risk(std::vector<RiskBand>& bands, float risk, bool is_right);

// What a limit at each band's upper end lets through: the band and all below it. Empty bands are left out.
std::vector<RiskBand> by_limit(const std::vector<RiskBand>& bands);

// The bands of each decade as one. The first decade takes in all lower risks.
std::vector<RiskBand> by_decade(const std::vector<RiskBand>& bands);

}  // namespace beltscan
