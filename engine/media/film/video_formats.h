#pragma once

#include <string_view>

#include "core/image.h"

// Which of FFmpeg's demuxers reads a file; null if none may. FFmpeg is never left to guess, since some of its
// formats are lists of other files.
namespace beltscan {

const char* video_format_by_content(Bytes head);
// For a film whose start is lost.
const char* video_format_by_name(std::string_view name);
// WebP, GIF and JPEG 2000.
const char* still_format_by_content(Bytes head);

// Whether an MP4 must be read from its end first.
bool has_index_last(Bytes head);

}  // namespace beltscan
