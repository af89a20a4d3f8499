#include "media/read_page.h"

#include "core/read/decoder_state.h"

namespace beltscan {

FrameResult read_page(Bytes file, std::size_t& page_at, ImageLoader& loader, FrameReader& reader) {
  PageInfo page;
  FrameResult result = or_error([&] {
    Image& image = loader.load(file, page_at, page);
    return std::min(image.width(), image.height()) < 2 ? reader.read(image.all_pixels())
                                                       : reader.read_image(image);
  });
  if (result.status != Status::kError && !page.warning.empty())
    result.detail = result.detail.empty() ? page.warning : page.warning + "; " + result.detail;
  page_at = page.next_page;
  return result;
}

FrameResult Decoder::decode(std::span<const std::uint8_t> encoded) {
  return or_error([&] {
    if (!state_->loader) state_->loader = std::make_shared<ImageLoader>(skims(state_->reader.options()));
    std::size_t page_at = 0;
    return read_page(encoded, page_at, *static_cast<ImageLoader*>(state_->loader.get()), state_->reader);
  });
}

}  // namespace beltscan
