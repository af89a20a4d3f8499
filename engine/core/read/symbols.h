#pragma once

#include "core/judge/ledger.h"

namespace beltscan {

Symbol describe(const Reading& reading, const DecodeOptions& options);

// Turns the candidates of a closed ledger into the frame's result: its symbols and no-reads in the order of
// their centres, and its status.
FrameResult result_of(std::span<const Candidate> candidates, const DecodeOptions& options);

}  // namespace beltscan
