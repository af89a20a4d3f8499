#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

namespace beltscan::video {

inline constexpr std::int64_t kLongestTime = std::int64_t{1} << 52;  // so that sums of times cannot overflow

// What a container says of a packet's time, in microseconds.
struct Stamps {
  std::optional<std::int64_t> decoded;  // only where the clock may go back, as files were joined
  std::optional<std::int64_t> shown;
  std::int64_t duration;
};

// Times from the first frame's on. Where the container's clock goes back, they go on from the last.
class Clock {
 public:
  // Whether the container's clock begins or begins again with this packet.
  [[nodiscard]] bool begins_at(const Stamps& packet) const {
    constexpr std::int64_t kSlip = 500'000;  // by which a guessed or rounded time may be off
    return !offset_ ||
           (packet.decoded && last_decoded_ && *packet.decoded < *last_decoded_ - (is_in_order ? kSlip : 0));
  }
  // `earliest` is the first time of showing from there on.
  void begin(std::int64_t earliest) { offset_ = next_ - earliest; }
  void stop() { offset_.reset(); }

  std::int64_t time_of(const Stamps& packet) {
    const std::optional<std::int64_t> own = packet.shown ? packet.shown : packet.decoded;
    std::int64_t time = own ? *own + *offset_ : next_;
    if (is_in_order && last_ && time <= *last_)
      time = *last_ + std::max<std::int64_t>(packet.duration / 4, 1);
    time = std::clamp(time, -kLongestTime, kLongestTime);
    if (packet.decoded) last_decoded_ = packet.decoded;
    last_ = time;
    next_ = std::clamp(time + packet.duration, next_, kLongestTime);
    return time;
  }

  bool is_in_order = false;  // the times are those of the frames in turn, and so must rise

 private:
  std::optional<std::int64_t> offset_;
  std::optional<std::int64_t> last_decoded_;
  std::optional<std::int64_t> last_;
  std::int64_t next_ = 0;  // after the latest frame so far
};

}  // namespace beltscan::video
