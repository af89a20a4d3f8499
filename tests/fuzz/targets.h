#pragma once

#include <string_view>

#include "core/image.h"

// What the fuzzer feeds. The test suite replays its findings through the same functions.
namespace beltscan::fuzz {

enum class Skim : std::uint8_t { kDeclined, kSame, kDifferent };

// Whether a skim gives libjpeg's pixels, with no warning from libjpeg where the skim saw nothing wrong.
Skim compare_skim(Bytes file);

// Targets are skim, images, film, gs1, labels, results, baseline and run. False if something that must hold
// does not.
bool feed(std::string_view target, Bytes input);

}  // namespace beltscan::fuzz
