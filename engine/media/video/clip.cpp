#include "media/video/clip.h"

#include <fmt/core.h>

#include <algorithm>

#include "media/containers/stream.h"
#include "media/content_hash.h"
#include "media/video/load_module.h"

namespace beltscan {

std::string damage_in_words(const std::string& cause, std::int64_t lost) {
  if (cause.empty() && lost <= 0) return {};
  std::string words = "the video is damaged or incomplete";
  if (lost > 0) words += fmt::format(", and {} of its frames from here on cannot be decoded", lost);
  return cause.empty() ? words : words + ": " + cause;
}

std::vector<std::int64_t> Clip::times() const {
  if (packets.empty()) return {picture.time};
  std::vector<std::int64_t> times;
  for (const video::Packet& packet : packets) {
    if (packet.is_shown) times.push_back(packet.time);
  }
  std::ranges::sort(times);
  return times;
}

int Clip::pages() const {
  return packets.empty() ? 1 : static_cast<int>(std::ranges::count(packets, true, &video::Packet::is_shown));
}

std::size_t Clip::bytes() const {
  std::size_t bytes = 2 * static_cast<std::size_t>(picture.width) * picture.height;
  for (const video::Packet& packet : packets) bytes += packet.bytes.size();
  return bytes;
}

std::uint64_t Clip::hash() const {
  std::uint64_t hash = content_hash(text_of(codec->setup), picture.time + (picture.is_damaged ? 1 : 0));
  for (const video::Packet& packet : packets)
    hash = content_hash(text_of(packet.bytes), hash + packet.time + (packet.is_shown ? 1 : 0));
  const std::ptrdiff_t depth = picture.is_deep ? 2 : 1;
  for (int y = 0; y < picture.height; ++y)
    hash = content_hash({static_cast<const char*>(picture.luma) + y * picture.stride * depth,
                         static_cast<std::size_t>(picture.width * depth)},
                        hash);
  return hash;
}

std::string Clip::play(const Visitor& visit) const {
  if (packets.empty()) {
    visit(0, picture);
    return {};
  }
  const std::vector<std::int64_t> expected = times();
  const auto decoder = in_module([&] { return codec->open_decoder(); });
  std::int64_t lost = std::ssize(expected);
  int next = 0;
  std::string cause;
  for (std::size_t index = 0; index <= packets.size(); ++index) {
    decoder->send(index < packets.size() ? &packets[index] : nullptr);
    for (video::Picture decoded;
         next < std::ssize(expected) && in_module([&] { return decoder->receive(decoded); });) {
      lost -= decoded.is_interlaced ? 2 : 1;
      // A frame keeps its page where others before it are lost.
      const auto rank = std::ranges::lower_bound(expected, decoded.time) - expected.begin();
      if (cause.empty()) cause = decoder->take_damage();
      if (!cause.empty()) next = std::max(next, static_cast<int>(std::min(rank, std::ssize(expected) - 1)));
      if (!visit(next++, decoded)) return {};
    }
  }
  return damage_in_words(cause.empty() ? decoder->take_damage() : cause, lost);
}

}  // namespace beltscan
