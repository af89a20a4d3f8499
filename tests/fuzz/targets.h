#pragma once

#include <string_view>

#include "core/image.h"

// What the fuzzer feeds. The test suite replays its findings through the same functions.
namespace beltscan::fuzz {

enum class Skim : std::uint8_t { kDeclined, kSame, kDifferent };

// Whether a skim gives libjpeg's pixels, with no warning from libjpeg where the skim saw nothing wrong.
Skim compare_skim(Bytes file);

// False if something that must hold does not, or there is no such target. Some write in the current folder.
bool feed(std::string_view target, Bytes input);

// These may also throw Error, as a refusal is a right answer.
bool feed_image(Bytes input);
bool feed_motion_jpeg(Bytes input);
bool feed_container(Bytes input);

bool feed_pixels(Bytes input);
bool feed_widths(Bytes input);

}  // namespace beltscan::fuzz
