#pragma once

#include "core/image.h"
#include "media/video/video_module.h"

namespace beltscan {

// Returns the module, and loads it the first time. If it is not there, the ImageError says what to install.
const video::Module& video_module();
bool has_video_module();

// Runs a call into the module, and turns what that throws into ImageError.
template <typename Call>
auto in_module(const Call& call) {
  try {
    return call();
  } catch (const Error&) {
    throw;
  } catch (const std::runtime_error& error) {
    throw ImageError(std::string("damaged or unsupported video: ") + error.what());
  }
}

// The picture's luma in 8 bits. That is its own plane if possible, and otherwise a copy in `buffer`.
GreyView grey_of(const video::Picture& picture, GreyBuffer& buffer);

}  // namespace beltscan
