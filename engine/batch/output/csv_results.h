#pragma once

#include <string>
#include <string_view>

#include "beltscan/result.h"

namespace beltscan {

inline constexpr std::string_view kCsvHeader =
    "file,page,status,symbology,text,raw,aim_id,profile,addon,flags,x1,y1,x2,y2,x3,y3,x4,y4,angle,module_px,"
    "confidence,reason,detail\r\n";

inline constexpr std::string_view kPassColumns =
    ",first_file,first_page,last_file,last_page,first_time,last_time,frames_seen,frames_read\r\n";

// A row for each symbol read, one for each seen and not read, and one for a frame with neither.
std::string csv_rows(const FrameResult& frame, bool formula_guard);
// The one row of a pass.
std::string csv_pass(const FrameResult& best, bool formula_guard);

}  // namespace beltscan
