#pragma once

#include <string_view>

#include "core/image.h"

// Which of FFmpeg's demuxers reads a file, for the usual formats; else null. These are known without loading
// the video module.
namespace beltscan {

const char* video_format_by_content(Bytes head);
// For a video whose start is lost.
const char* video_format_by_name(std::string_view name);
// WebP, GIF and JPEG 2000.
const char* still_format_by_content(Bytes head);

// HEIF and AVIF, which are not read.
bool is_photo_in_mp4(Bytes head);

// Whether an MP4 must be read from its end first.
bool has_index_last(Bytes head);

}  // namespace beltscan
