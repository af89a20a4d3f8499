#pragma once

#include "media/video/video_module.h"

namespace beltscan {

// Recognises the packets from which a new decoder gives the same frames as one that has had all packets
// before them.
class EntryPoints {
 public:
  explicit EntryPoints(const video::Codec& codec);

  // Whether the stream may have any.
  [[nodiscard]] bool are_possible() const { return kind_ != video::Codec::Kind::kOther; }

  // Whether this packet is an entry point. It must be called for every packet in turn.
  bool begins_at(const video::Packet& packet);

 private:
  video::Codec::Kind kind_;
  std::size_t length_size_ = 0;  // the bytes of the length before each unit; 0 for start codes
  bool has_own_setup_ = false;   // the stream has changed what the container says
};

}  // namespace beltscan
