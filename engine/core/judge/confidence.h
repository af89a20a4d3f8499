#pragma once

#include "core/judge/reading.h"

namespace beltscan {

// Works out Symbol::confidence, which puts reads in order and decides nothing.
float confidence_of(const Reading& reading);

}  // namespace beltscan
