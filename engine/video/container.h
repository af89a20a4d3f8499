#pragma once

#include "video/feed.h"

namespace beltscan::video {

// The packets of one video stream of a container, as FFmpeg finds them in a feed's bytes from some place on.
// In an MPEG stream, another video stream may take over from it.
class Container {
 public:
  // Where another stream takes over, and its number there.
  struct Successor {
    std::int64_t offset;
    int id;
  };

  // Complaints go to `damage`. Throws std::runtime_error.
  Container(Feed& feed, const AVInputFormat& format, std::optional<Successor> start, std::int64_t most_pixels,
            std::string& damage);

  // Returns null after the stream's last packet.
  OwnedPacket next();

  // It is null if the container has no video stream at its start.
  [[nodiscard]] const AVStream* stream() const { return stream_; }
  [[nodiscard]] const AVFormatContext& format() const { return *format_; }
  // These two are known only after the last packet.
  [[nodiscard]] std::optional<Successor> successor() const { return successor_; }
  [[nodiscard]] bool lacks_frames() const;
  // Whether another video stream runs beside this one, as far as that is known yet.
  [[nodiscard]] bool has_side_stream() const { return has_side_stream_; }

 private:
  void look_into_streams(std::int64_t most_pixels);
  void choose_stream(std::optional<int> id);
  void note_own(const AVPacket& packet);
  void note_other(const AVPacket& packet);

  Feed* feed_;
  std::string* damage_;
  std::unique_ptr<AVFormatContext, Freer<AVFormatContext, avformat_close_input>> format_;
  AVStream* stream_ = nullptr;
  bool may_change_stream_;
  bool has_side_stream_ = false;
  std::int64_t packets_ = 0;
  std::int64_t last_place_ = -1;
  std::int64_t last_tick_ = -1;
  std::int64_t longest_step_ = 1;  // in ticks
  // The packets of another video stream that lie after the last of this one.
  std::optional<Successor> successor_;
  std::int64_t other_packets_ = 0;
};

// The demuxer for these bytes by their content; null if there is none, or if it would lead to other files.
const AVInputFormat* probe_format(Feed& feed);

}  // namespace beltscan::video
