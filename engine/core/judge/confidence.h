#pragma once

#include "core/judge/reading.h"

namespace beltscan {

// Symbol::confidence, which orders reads and decides nothing.
float confidence_of(const Reading& reading);

}  // namespace beltscan
