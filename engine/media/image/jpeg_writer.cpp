#include "media/image/jpeg_writer.h"

#include <turbojpeg.h>

#include <memory>

#include "beltscan/error.h"

namespace beltscan {

std::vector<std::uint8_t> compress_jpeg(const GreyView& picture, int quality) {
  const std::unique_ptr<void, int (*)(tjhandle)> compressor(tjInitCompress(), tjDestroy);
  unsigned char* bytes = nullptr;
  unsigned long size = 0;
  const int status =
      tjCompress2(compressor.get(), picture.pixels, picture.width, static_cast<int>(picture.stride),
                  picture.height, TJPF_GRAY, &bytes, &size, TJSAMP_GRAY, quality, TJFLAG_ACCURATEDCT);
  const std::unique_ptr<unsigned char, void (*)(unsigned char*)> owner(bytes, tjFree);
  if (status != 0) throw Error(std::string("cannot make a JPEG: ") + tjGetErrorStr2(compressor.get()));
  return {bytes, bytes + size};
}

}  // namespace beltscan
