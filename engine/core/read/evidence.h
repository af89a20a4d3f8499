#pragma once

#include "core/judge/reading.h"
#include "core/read/scanline_reader.h"
#include "core/recover/fitter.h"
#include "core/recover/ink_fit.h"

// Turns what the matchers and the fits have found into measurements for the judge.
namespace beltscan {

Evidence evidence_of(const ScanlineMatch& hit);
Evidence evidence_of(const Fit& fit);
// The character that the check chooses is not measured, since the check has then been spent on it.
Evidence evidence_of(const InkFit& fit, std::optional<std::size_t> chosen_by_check);

std::string characters_of(const Parse& parse, std::optional<std::size_t> chosen_by_check = std::nullopt);

}  // namespace beltscan
