#pragma once

#include <functional>
#include <string>

#include "core/image.h"

namespace beltscan {

// A frame as results name it.
struct FrameName {
  std::string path;
  int page = 0;
};

// Is given a frame's index, the bytes of its file, and its page's place in them. It may throw Error.
using FrameVisitor = std::function<void(std::size_t index, Bytes file, std::size_t page_at)>;

// Finds the frames again, going through each archive once. Returns for each why it was not had, or nothing.
std::vector<std::string> visit_frames(std::span<const FrameName> frames, const FrameVisitor& visit);

}  // namespace beltscan
