#pragma once

#include "beltscan/eval.h"

// Counts one read into the bin for its risk.
namespace beltscan {

void count_by_risk(std::vector<RiskBin>& bins, float risk, bool is_right);

// What a limit at each bin's upper end lets through: the bin and all below it. Empty bins are left out.
std::vector<RiskBin> by_limit(const std::vector<RiskBin>& bins);

// Joins the bins of each decade into one. The first decade takes in all lower risks.
std::vector<RiskBin> by_decade(const std::vector<RiskBin>& bins);

}  // namespace beltscan
