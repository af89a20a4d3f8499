#pragma once

#include <string_view>

#include "core/image.h"

// The name of FFmpeg's demuxer for a file in one of the usual formats, or else null. These are recognised
// without loading the video module.
namespace beltscan {

const char* video_format_by_content(Bytes head);
// Guesses the demuxer of a video whose start is lost.
const char* video_format_by_name(std::string_view name);
// Recognises WebP, GIF and JPEG 2000.
const char* still_format_by_content(Bytes head);

// Recognises HEIF and AVIF, which are not read.
bool is_photo_in_mp4(Bytes head);

// Whether an MP4 must be read from its end first.
bool has_index_last(Bytes head);

}  // namespace beltscan
