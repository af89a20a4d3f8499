#pragma once

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libavutil/parseutils.h>
#include <libavutil/pixdesc.h>
}

#include <memory>
#include <stdexcept>
#include <string>

#include "media/video/video_module.h"

namespace beltscan::video {

template <typename Object, void (*kFree)(Object**)>
struct Freer {
  void operator()(Object* object) const { kFree(&object); }
};
using OwnedFrame = std::unique_ptr<AVFrame, Freer<AVFrame, av_frame_free>>;
using OwnedPacket = std::unique_ptr<AVPacket, Freer<AVPacket, av_packet_free>>;
using OwnedContext = std::unique_ptr<AVCodecContext, Freer<AVCodecContext, avcodec_free_context>>;

template <typename Object>
Object* allocated(Object* object) {
  if (object == nullptr) throw std::bad_alloc();
  return object;
}

// While this lives, FFmpeg prints nothing on this thread. Its first error goes to `complaint`, if that is
// empty.
class Listening {
 public:
  explicit Listening(std::string& complaint);
  Listening(const Listening&) = delete;
  Listening& operator=(const Listening&) = delete;
  ~Listening();

  // Notes a complaint for a call that failed without logging one. Returns whether `status` is a failure.
  bool note(int status) const;

 private:
  std::string* complaint_;
  std::string* outer_;
};

// `in_order` says that the packets' times are those of the frames in turn, and not each packet's own.
std::shared_ptr<const Codec> codec_of(const AVCodecParameters& parameters, bool in_order,
                                      std::int64_t most_pixels);
// Whether it is one that beltscan decodes.
bool is_known(AVCodecID codec);

// Whether it is a bare stream of frames, with no times.
inline bool is_raw(const AVInputFormat& format) {
  const std::string_view name = format.name;
  return (format.flags & AVFMT_NOTIMESTAMPS) != 0 || name == "h264" || name == "hevc";
}

Picture picture_of(OwnedFrame frame);

std::unique_ptr<Demuxer> open_demuxer(const Format& format, Input input, std::int64_t most_pixels);
void record(const Recording& recording);

}  // namespace beltscan::video
