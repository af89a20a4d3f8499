#include "media/video/still.h"

#include <algorithm>

#include "media/video/load_module.h"
#include "media/video/video_formats.h"

namespace beltscan {

PageInfo load_still(Bytes file, GreyBuffer& grey) {
  const auto read_at = [file](std::int64_t offset, std::span<std::uint8_t> buffer) {
    const Bytes rest = file.subspan(std::min<std::size_t>(offset, file.size()));
    const std::size_t count = std::min(rest.size(), buffer.size());
    std::copy_n(rest.begin(), count, buffer.begin());
    return count;
  };
  const video::Module& module = video_module();
  try {
    const auto demuxer =
        module.open({still_format_by_content(file), true}, {read_at, std::ssize(file)}, kMaxPixels);
    video::Packet packet;
    if (!demuxer || !demuxer->next(packet)) throw std::runtime_error("it holds no picture");
    const auto decoder = demuxer->codec()->open_decoder();
    decoder->send(&packet);
    video::Picture picture;
    const bool has_picture = decoder->receive(picture);
    const std::string damage = decoder->take_damage();
    if (!has_picture) throw std::runtime_error(damage);
    const GreyView pixels = grey_of(picture, grey);
    if (!picture.is_deep) {
      grey.resize(pixels.width, pixels.height);
      for (int y = 0; y < pixels.height; ++y) std::copy_n(pixels.row(y), pixels.width, grey.row(y));
    }
    const bool is_gif = file[0] == 'G';
    return {damage.empty() ? "" : "damaged image: " + damage, is_gif && demuxer->next(packet) ? 1U : 0U};
  } catch (const std::runtime_error& error) {
    throw ImageError(std::string("damaged or unsupported image: ") + error.what());
  }
}

}  // namespace beltscan
