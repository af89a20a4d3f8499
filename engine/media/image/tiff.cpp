#include "media/image/tiff.h"

#include <tiffio.h>

#include <algorithm>
#include <array>
#include <vector>

#include "media/image/grey.h"
#include "media/image/tiff_directories.h"

namespace beltscan {
namespace {

// A TIFF in memory, whose messages are kept instead of printed.
class Tiff {
 public:
  // libtiff finds a later page by going through all before it, so it is shown a header that leads straight
  // there.
  Tiff(Bytes file, const TiffDirectories& directories, std::size_t page_at)
      : file_(file), header_(directories.header_for(page_at)) {
    const std::unique_ptr<TIFFOpenOptions, void (*)(TIFFOpenOptions*)> options(TIFFOpenOptionsAlloc(),
                                                                               TIFFOpenOptionsFree);
    TIFFOpenOptionsSetErrorHandlerExtR(options.get(), on_error, this);
    TIFFOpenOptionsSetWarningHandlerExtR(
        options.get(), [](TIFF*, void*, const char*, const char*, va_list) { return 1; }, nullptr);
    TIFFOpenOptionsSetMaxSingleMemAlloc(options.get(), 4 * kMaxPixels);
    tiff_ = TIFFClientOpenExt(
        "the file", "rm", this, on_read, [](thandle_t, void*, tmsize_t) { return tmsize_t{0}; }, on_seek,
        [](thandle_t) { return 0; },
        [](thandle_t self) { return toff_t{static_cast<Tiff*>(self)->file_.size()}; }, nullptr, nullptr,
        options.get());
    if (tiff_ == nullptr) fail();
  }
  Tiff(const Tiff&) = delete;
  Tiff& operator=(const Tiff&) = delete;
  ~Tiff() { TIFFClose(tiff_); }

  [[nodiscard]] TIFF* get() const { return tiff_; }
  [[noreturn]] void fail() const { throw ImageError("damaged or unsupported TIFF: " + message); }

  template <typename Value>
  [[nodiscard]] Value field(std::uint32_t tag) const {
    Value value{};
    TIFFGetFieldDefaulted(tiff_, tag, &value);
    return value;
  }

  std::string message;  // the first error

 private:
  static int on_error(TIFF* /*tiff*/, void* self, const char* /*module*/, const char* format,
                      va_list arguments) {
    std::array<char, 200> text{};
    std::vsnprintf(text.data(), text.size(), format, arguments);
    std::string& message = static_cast<Tiff*>(self)->message;
    if (message.empty()) message = text.data();
    return 1;
  }

  static tmsize_t on_read(thandle_t handle, void* target, tmsize_t size) {
    Tiff& self = *static_cast<Tiff*>(handle);
    const Bytes rest = self.file_.subspan(std::min(self.next_, self.file_.size()));
    const std::size_t count = std::min<std::size_t>(size, rest.size());
    std::copy_n(rest.begin(), count, static_cast<std::uint8_t*>(target));
    for (std::size_t at = self.next_; at < self.header_.size() && at < self.next_ + count; ++at)
      static_cast<std::uint8_t*>(target)[at - self.next_] = self.header_[at];
    self.next_ += count;
    return static_cast<tmsize_t>(count);
  }

  static toff_t on_seek(thandle_t handle, toff_t offset, int whence) {
    Tiff& self = *static_cast<Tiff*>(handle);
    if (whence != SEEK_CUR) self.next_ = whence == SEEK_END ? self.file_.size() : 0;
    return self.next_ += offset;
  }

  Bytes file_;
  std::vector<std::uint8_t> header_;
  std::size_t next_ = 0;
  TIFF* tiff_ = nullptr;
};

// One plane of a page, in strips or tiles: `channels` samples a pixel, of any depth. Calls `take(pixel,
// channel, sample)`. False if nothing could be decoded.
template <typename Take>
bool read_plane(const Tiff& tiff, const GreyBuffer& grey, int plane, int channels, const Take& take) {
  const bool tiled = TIFFIsTiled(tiff.get()) != 0;
  const std::int64_t width = grey.width();
  const std::int64_t height = grey.height();
  const std::int64_t part_width = tiled ? tiff.field<std::uint32_t>(TIFFTAG_TILEWIDTH) : width;
  const std::int64_t part_height =
      tiled ? tiff.field<std::uint32_t>(TIFFTAG_TILELENGTH)
            : std::min<std::int64_t>(tiff.field<std::uint32_t>(TIFFTAG_ROWSPERSTRIP), height);
  check_size(part_width, part_height);
  const int depth = tiff.field<std::uint16_t>(TIFFTAG_BITSPERSAMPLE);
  const std::int64_t row_bytes = (part_width * channels * depth + 7) / 8;
  std::vector<std::uint16_t> part(row_bytes * part_height / 2 + 1);
  const std::int64_t across = (width - 1) / part_width + 1;
  const std::int64_t parts = across * ((height - 1) / part_height + 1);
  const auto read_part = tiled ? TIFFReadEncodedTile : TIFFReadEncodedStrip;
  bool any = false;
  for (std::int64_t index = 0; index < parts; ++index) {
    if (read_part(tiff.get(), static_cast<std::uint32_t>(plane * parts + index), part.data(),
                  row_bytes * part_height) < 0)
      continue;
    any = true;
    const std::int64_t left = index % across * part_width;
    const std::int64_t top = index / across * part_height;
    for (std::int64_t y = 0; y < std::min(part_height, height - top); ++y) {
      const std::uint8_t* row = reinterpret_cast<const std::uint8_t*>(part.data()) + y * row_bytes;
      for (std::int64_t x = 0; x < std::min(part_width, width - left); ++x) {
        for (int channel = 0; channel < channels; ++channel) {
          const std::int64_t place = x * channels + channel;
          take((top + y) * width + left + x, plane + channel,
               depth == 16 ? part[y * row_bytes / 2 + place] : packed_sample(row, place, depth));
        }
      }
    }
  }
  return any;
}

// Grey of any depth; and colour, or either with alpha, that is deeper than libtiff's own conversion keeps.
bool read_samples(const Tiff& tiff, int colours, GreyBuffer& grey) {
  constexpr std::array<unsigned, 3> kWeights = {77, 150, 29};  // of 256, as in luma
  const int channels = tiff.field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL);
  const unsigned full = (1U << tiff.field<std::uint16_t>(TIFFTAG_BITSPERSAMPLE)) - 1;
  const unsigned flip = tiff.field<std::uint16_t>(TIFFTAG_PHOTOMETRIC) == PHOTOMETRIC_MINISWHITE ? full : 0;
  const unsigned gain = std::max(255 / full, 1U);
  std::vector<std::uint16_t> samples(static_cast<std::size_t>(grey.width()) * grey.height());
  std::vector<std::uint16_t> alphas(channels > colours ? samples.size() : 0);
  const auto take = [&](std::int64_t pixel, int channel, unsigned sample) {
    if (channel >= colours) {
      alphas[pixel] = static_cast<std::uint16_t>(sample);
    } else {
      samples[pixel] += static_cast<std::uint16_t>(colours == 1 ? (sample ^ flip) * gain
                                                                : sample * kWeights[channel] / 256);
    }
  };
  const int planes = tiff.field<std::uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE ? channels : 1;
  bool any = false;
  for (int plane = 0; plane < planes; ++plane)
    any = read_plane(tiff, grey, plane, channels / planes, take) || any;
  narrow_to_8_bits(samples, grey);
  lay_on_white(alphas, grey);
  return any;
}

// `colours` is 0 unless its samples can also be read as they are.
bool read_colour(const Tiff& tiff, int colours, GreyBuffer& grey) {
  std::vector<std::uint32_t> pixels(static_cast<std::size_t>(grey.width()) * grey.height(), 0xFF000000);
  // Asking for the file's own orientation leaves the rows as they are stored.
  const int orientation = tiff.field<std::uint16_t>(TIFFTAG_ORIENTATION);
  if (TIFFReadRGBAImageOriented(tiff.get(), grey.width(), grey.height(), pixels.data(), orientation, 0) == 0)
    return false;
  // libtiff has multiplied the colours by their alpha, and so lost them if that is padding.
  if (colours > 0 && std::ranges::none_of(pixels, [](std::uint32_t pixel) { return TIFFGetA(pixel) != 0; }))
    return read_samples(tiff, colours, grey);
  std::transform(pixels.begin(), pixels.end(), grey.row(0), [](std::uint32_t pixel) {
    return static_cast<std::uint8_t>(
        std::min(255U, luma(TIFFGetR(pixel), TIFFGetG(pixel), TIFFGetB(pixel)) + 255 - TIFFGetA(pixel)));
  });
  return true;
}

}  // namespace

void load_tiff(Bytes file, std::size_t page_at, GreyBuffer& grey, PageInfo& page) {
  const TiffDirectories directories(file);
  if (page_at == 0) page_at = directories.first();
  page.next_page = directories.at(page_at).next;
  Tiff tiff(file, directories, page_at);
  grey.resize(tiff.field<std::uint32_t>(TIFFTAG_IMAGEWIDTH), tiff.field<std::uint32_t>(TIFFTAG_IMAGELENGTH));
  const auto depth = tiff.field<std::uint16_t>(TIFFTAG_BITSPERSAMPLE);
  const auto photometric = tiff.field<std::uint16_t>(TIFFTAG_PHOTOMETRIC);
  const int colours = photometric == PHOTOMETRIC_RGB ? 3 : 1;
  const int extras = tiff.field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL) - colours;
  const bool is_plain = photometric <= PHOTOMETRIC_RGB && depth >= 1 && depth <= 16 &&
                        (extras == 0 || extras == 1) &&
                        tiff.field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT) != SAMPLEFORMAT_IEEEFP;
  const bool needs_samples = is_plain && (depth > 8 || colours + extras == 1);
  if (!(needs_samples ? read_samples(tiff, colours, grey) : read_colour(tiff, is_plain ? colours : 0, grey)))
    tiff.fail();
  if (!tiff.message.empty()) page.warning = "damaged TIFF: " + tiff.message;
}

}  // namespace beltscan
