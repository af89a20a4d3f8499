#pragma once

#include <vector>

#include "media/video/video_module.h"

namespace beltscan {

// Some frames of a video: as packets that can be decoded by themselves, or as one picture.
struct Clip {
  // `offset` counts from the clip's first page. Returning false ends the clip.
  using Visitor = std::function<bool(int offset, const video::Picture&)>;

  std::shared_ptr<const video::Codec> codec;
  std::vector<video::Packet> packets;
  video::Picture picture;

  // The times of the frames that it should give, in order.
  [[nodiscard]] std::vector<std::int64_t> times() const;
  [[nodiscard]] int pages() const;
  [[nodiscard]] std::size_t bytes() const;
  [[nodiscard]] std::uint64_t hash() const;

  // Decodes the frames. Returns the damage that it met in words, which is empty if there was none. Throws
  // Error.
  [[nodiscard]] std::string play(const Visitor& visit) const;
};

// `lost` is how many frames could not be decoded at all.
std::string damage_in_words(const std::string& cause, std::int64_t lost);

inline double seconds_of(std::int64_t microseconds) {
  return static_cast<double>(microseconds) / 1e6;
}

}  // namespace beltscan
