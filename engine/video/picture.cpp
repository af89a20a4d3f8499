// A decoded frame's luma.

#include <algorithm>
#include <array>
#include <vector>

#include "media/image/grey.h"
#include "video/ffmpeg.h"

namespace beltscan::video {
namespace {

// Any layout of pixels, row by row.
class Rows {
 public:
  Rows(const AVFrame& frame, const AVPixFmtDescriptor& format) : frame_(&frame), format_(&format) {
    for (std::vector<std::uint16_t>& row : rows_) row.resize(frame.width);
    // An alpha of zero everywhere is padding.
    const auto shows = [&](std::uint16_t sample) {
      return has(AV_PIX_FMT_FLAG_PAL) ? palette()[sample] >> 24 != 0 : sample != 0;
    };
    for (int y = 0; has(AV_PIX_FMT_FLAG_ALPHA | AV_PIX_FMT_FLAG_PAL) && !has_alpha_ && y < frame.height; ++y)
      has_alpha_ = std::ranges::any_of(read(y, format.nb_components - 1), shows);
  }

  [[nodiscard]] int depth() const {
    return has(AV_PIX_FMT_FLAG_PAL) ? 8 : std::max(format_->comp[0].depth, 8);
  }

  const std::vector<std::uint16_t>& luma_at(int y) {
    std::vector<std::uint16_t>& greys = read(y, 0);
    if (has(AV_PIX_FMT_FLAG_PAL)) {
      for (std::uint16_t& grey : greys) {
        const std::uint32_t colour = palette()[grey];
        grey = static_cast<std::uint16_t>(on_white(luma(colour >> 16 & 255, colour >> 8 & 255, colour & 255),
                                                   has_alpha_ ? colour >> 24 : 255, 255));
      }
      return greys;
    }
    if (has(AV_PIX_FMT_FLAG_RGB)) {
      const std::vector<std::uint16_t>& greens = read(y, 1);
      const std::vector<std::uint16_t>& blues = read(y, 2);
      for (std::size_t x = 0; x < greys.size(); ++x)
        greys[x] = static_cast<std::uint16_t>(luma(greys[x], greens[x], blues[x]));
    }
    if (has_alpha_) {
      const std::vector<std::uint16_t>& alphas = read(y, format_->nb_components - 1);
      for (std::size_t x = 0; x < greys.size(); ++x)
        greys[x] = static_cast<std::uint16_t>(on_white(greys[x], alphas[x], (1U << depth()) - 1));
    }
    return greys;
  }

 private:
  [[nodiscard]] bool has(std::uint64_t flag) const { return (format_->flags & flag) != 0; }
  [[nodiscard]] const std::uint32_t* palette() const {
    return reinterpret_cast<const std::uint32_t*>(frame_->data[1]);
  }

  std::vector<std::uint16_t>& read(int y, int component) {
    std::vector<std::uint16_t>& row = rows_.at(component);
    std::array<const std::uint8_t*, 4> planes = {frame_->data[0], frame_->data[1], frame_->data[2],
                                                 frame_->data[3]};
    av_read_image_line2(row.data(), planes.data(), frame_->linesize, format_, 0, y, component, frame_->width,
                        0, sizeof row[0]);
    const int full = (1 << format_->comp[component].depth) - 1;
    const int flip = frame_->format == AV_PIX_FMT_MONOWHITE ? full : 0;
    if (full < 255)
      std::ranges::transform(row, row.begin(), [&](int sample) { return (sample ^ flip) * 255 / full; });
    return row;
  }

  const AVFrame* frame_;
  const AVPixFmtDescriptor* format_;
  std::array<std::vector<std::uint16_t>, 4> rows_;
  bool has_alpha_ = false;
};

template <typename Sample, typename Row>
void gather(Picture& picture, const Row& row_at) {
  const auto samples = std::make_shared<std::vector<Sample>>();
  samples->reserve(static_cast<std::size_t>(picture.width) * picture.height);
  for (int y = 0; y < picture.height; ++y) {
    const auto* row = row_at(y);
    samples->insert(samples->end(), row, row + picture.width);
  }
  picture.luma = samples->data();
  picture.stride = picture.width;
  picture.is_deep = sizeof(Sample) > 1;
  picture.owner = samples;
}

}  // namespace

Picture picture_of(OwnedFrame frame) {
  const AVPixFmtDescriptor* format = av_pix_fmt_desc_get(static_cast<AVPixelFormat>(frame->format));
  // The reader knows a mosaic when it sees one.
  if (format != nullptr && (format->flags & AV_PIX_FMT_FLAG_BAYER) != 0) {
    const AVPixelFormat deep =
        (format->flags & AV_PIX_FMT_FLAG_BE) != 0 ? AV_PIX_FMT_GRAY16BE : AV_PIX_FMT_GRAY16LE;
    format = av_pix_fmt_desc_get(av_get_bits_per_pixel(format) > 8 ? deep : AV_PIX_FMT_GRAY8);
  }
  if (format == nullptr || (format->flags & (AV_PIX_FMT_FLAG_FLOAT | AV_PIX_FMT_FLAG_HWACCEL)) != 0 ||
      format->comp[0].depth > 16)
    throw std::runtime_error(std::string("its pixels are in a format that is not read: ") +
                             (format != nullptr ? format->name : "none"));
  Picture picture;
  picture.width = frame->width;
  picture.height = frame->height;
  picture.is_damaged = frame->decode_error_flags != 0 || (frame->flags & AV_FRAME_FLAG_CORRUPT) != 0;
  picture.is_interlaced = frame->interlaced_frame != 0;
  const AVComponentDescriptor& first = format->comp[0];
  const bool is_plane =
      (format->flags & ~std::uint64_t{AV_PIX_FMT_FLAG_PLANAR}) == 0 && first.offset == 0 && first.shift == 0;
  if (is_plane && first.depth == 8 && first.step == 1 && frame->linesize[0] >= frame->width) {
    picture.luma = frame->data[0];
    picture.stride = frame->linesize[0];
    picture.owner = std::shared_ptr<AVFrame>(std::move(frame));
  } else if (is_plane && first.depth > 8 && first.step == 2) {
    gather<std::uint16_t>(picture, [&](int y) {
      return reinterpret_cast<const std::uint16_t*>(frame->data[0] + std::ptrdiff_t{y} * frame->linesize[0]);
    });
  } else {
    Rows rows(*frame, *format);
    const auto row_at = [&](int y) { return rows.luma_at(y).data(); };
    rows.depth() > 8 ? gather<std::uint16_t>(picture, row_at) : gather<std::uint8_t>(picture, row_at);
  }
  return picture;
}

}  // namespace beltscan::video
