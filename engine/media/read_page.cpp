#include "media/read_page.h"

#include "core/read/decoder_state.h"
#include "media/image/pixels.h"

namespace beltscan {

FrameResult read_loaded(Image& image, const PageInfo& info, FrameReader& reader) {
  FrameResult result = or_error([&] {
    return std::min(image.width(), image.height()) < 2 ? reader.read(image.all_pixels())
                                                       : reader.read_image(image);
  });
  if (result.status != Status::kError && !info.warning.empty())
    result.detail = result.detail.empty() ? info.warning : info.warning + "; " + result.detail;
  return result;
}

FrameResult read_page(const Page& page, ImageLoader& loader, FrameReader& reader) {
  return or_error([&] {
    PageInfo info;
    Image& image = page.load(loader, info);
    return read_loaded(image, info, reader);
  });
}

FrameResult Decoder::decode(std::span<const std::uint8_t> encoded) {
  return or_error([&] {
    if (!state_->loader) state_->loader = std::make_shared<ImageLoader>(skims(state_->reader.options()));
    PageInfo info;
    Image& image = static_cast<ImageLoader*>(state_->loader.get())->load(encoded, 0, info);
    if (info.next_page != 0 && info.warning.empty() && has_several_frames(encoded))
      info.warning = "only the first of the file's frames was read; decode_batch reads them all";
    return read_loaded(image, info, state_->reader);
  });
}

FrameResult Decoder::decode_pixels(const PixelView& frame) {
  return or_error([&] { return decode(grey_of(frame, state_->converted)); });
}

}  // namespace beltscan
