#pragma once

#include "core/judge/ledger.h"

namespace beltscan {

Symbol describe(const Reading& reading, const DecodeOptions& options);

// What the caller is given of a closed ledger: symbols and no-reads in the order of their centres, and the
// status.
FrameResult result_of(std::span<const Candidate> candidates, const DecodeOptions& options);

}  // namespace beltscan
