#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

namespace beltscan::video {

inline constexpr std::int64_t kLongestTime = std::int64_t{1} << 52;  // so that sums of times cannot overflow

// The times that a container gives for a packet, in microseconds.
struct Stamps {
  // Only set if the clock may go back, as it does where files were joined.
  std::optional<std::int64_t> decoded;
  std::optional<std::int64_t> shown;
  std::int64_t duration;
};

// Counts time from the first frame. Where the container's clock goes back, this one goes on from the last
// frame.
class Clock {
 public:
  // Whether the container's clock begins or begins again with this packet.
  [[nodiscard]] bool begins_at(const Stamps& packet) const {
    constexpr std::int64_t kSlip = 500'000;  // by which a guessed or rounded time may be off
    return !offset_ ||
           (packet.decoded && last_decoded_ && *packet.decoded < *last_decoded_ - (is_in_order ? kSlip : 0));
  }
  // `earliest` is the first presentation time from there on.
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
