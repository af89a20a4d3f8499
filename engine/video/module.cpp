// The module's entry, and FFmpeg's log.

#include <array>
#include <utility>

#include "video/ffmpeg.h"

namespace beltscan::video {
namespace {

thread_local std::string* listener = nullptr;

// The callback is the process's, so what other users of FFmpeg log goes on as before.
void on_log(void* context, int level, const char* format, va_list arguments) {
  if (listener == nullptr) return av_log_default_callback(context, level, format, arguments);
  constexpr int kLevelBits = 0xFF;
  if ((level & kLevelBits) > AV_LOG_ERROR || !listener->empty()) return;
  std::array<char, 200> text{};
  std::vsnprintf(text.data(), text.size(), format, arguments);
  const std::string_view words = text.data();
  *listener = words.substr(0, words.find_last_not_of(" .\n") + 1);
}

}  // namespace

Listening::Listening(std::string& complaint)
    : complaint_(&complaint), outer_(std::exchange(listener, &complaint)) {}

Listening::~Listening() {
  listener = outer_;
}

bool Listening::note(int status) const {
  if (status < 0 && complaint_->empty()) {
    std::array<char, AV_ERROR_MAX_STRING_SIZE> text{};
    av_strerror(status, text.data(), text.size());
    *complaint_ = text.data();
  }
  return status < 0;
}

}  // namespace beltscan::video

extern "C" __attribute__((visibility("default"))) const beltscan::video::Module* beltscan_video_module_2() {
  using namespace beltscan::video;
  static const Module kModule = {open_demuxer, record};
  av_log_set_callback(on_log);
  return &kModule;
}
