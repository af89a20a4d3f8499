#pragma once

#include <functional>
#include <map>
#include <set>
#include <string>

#include "media/pages.h"

namespace beltscan {

// A frame as results name it.
struct FrameName {
  std::string path;
  int page = 0;
};

// Where a file that results name is now, from the first of `folders` that has it.
std::optional<std::string> find_stored(const std::string& file, const std::vector<std::string>& folders);

// The visitor gets a frame's index. It may throw Error.
using FrameVisitor = std::function<void(std::size_t index, const Page& page)>;

// Finds the frames again, and goes through each archive only once. Returns for each frame why it could not be
// had, or an empty string.
std::vector<std::string> visit_frames(std::span<const FrameName> frames, const FrameVisitor& visit);

// The seconds of each page of the videos among `paths`. One that cannot be read is left out.
std::map<std::string, std::vector<double>> times_of_videos(const std::set<std::string>& paths);

}  // namespace beltscan
