#include "media/image/png.h"

#include <fmt/core.h>
#include <spng.h>

#include <algorithm>
#include <array>
#include <vector>

#include "media/image/grey.h"
#include "media/image/png_rows.h"

namespace beltscan {
namespace {

// The columns that one pass of an interlaced image holds.
struct Columns {
  int first;
  int step;
};
constexpr std::array<Columns, 7> kAdam7 = {{{0, 8}, {4, 8}, {0, 4}, {2, 4}, {0, 2}, {1, 2}, {0, 1}}};

// Text and profile chunks are of no use here, and may be compressed.
constexpr std::size_t kMaxChunkBytes = std::size_t{64} << 20;

std::string damage(int code) {
  return fmt::format("damaged PNG: {}", code == SPNG_IO_EOF ? "the file is cut short" : spng_strerror(code));
}

void require(int code) {
  if (code != 0) throw ImageError(damage(code));
}

// `alphas` may be null.
template <typename Sample>
void store_rgba(const Sample* rgba, Columns columns, int width, Sample* row, std::uint16_t* alphas) {
  for (int x = columns.first; x < width; x += columns.step, rgba += 4) {
    row[x] = static_cast<Sample>(luma(rgba[0], rgba[1], rgba[2]));
    if (alphas != nullptr) alphas[x] = rgba[3];
  }
}

// What cameras write: whole files of opaque grey or 8-bit colour, or with a palette.
bool load_usual(Bytes file, spng_ctx* png, const spng_ihdr& header, GreyBuffer& grey, GreyBuffer& rows) {
  const bool is_indexed = header.color_type == SPNG_COLOR_TYPE_INDEXED;
  const bool is_rgb = header.color_type == SPNG_COLOR_TYPE_TRUECOLOR;
  const bool is_deep = header.color_type == SPNG_COLOR_TYPE_GRAYSCALE && header.bit_depth == 16;
  spng_trns transparency{};
  spng_plte palette{};
  const bool is_opaque = spng_get_trns(png, &transparency) == SPNG_ECHUNKAVAIL;
  if (header.interlace_method != 0 || (header.color_type & SPNG_COLOR_TYPE_GRAYSCALE_ALPHA) != 0 ||
      (header.bit_depth > 8 && !is_deep) || (is_indexed ? spng_get_plte(png, &palette) != 0 : !is_opaque))
    return false;
  const std::size_t width = header.width;
  const std::size_t bits = is_rgb ? 24 : header.bit_depth;
  if (!read_png_rows(file, (bits * width + 7) / 8, (bits + 7) / 8, grey.height(), rows)) return false;
  std::array<std::uint8_t, 256> greys{};
  for (std::uint32_t index = 0; index < palette.n_entries; ++index) {
    const spng_plte_entry colour = palette.entries[index];
    const unsigned alpha = index < transparency.n_type3_entries ? transparency.type3_alpha[index] : 255;
    greys[index] =
        static_cast<std::uint8_t>(on_white(luma(colour.red, colour.green, colour.blue), alpha, 255));
  }
  const std::size_t last = (std::size_t{1} << std::min<std::size_t>(bits, 8)) - 1;
  for (std::size_t value = 0; value <= last && !is_indexed; ++value)
    greys[value] = static_cast<std::uint8_t>(255 * value / last);
  std::vector<std::uint16_t> samples(is_deep ? width * header.height : 0);
  for (int y = 0; y < grey.height(); ++y) {
    const std::uint8_t* from = rows.row(y) + 1;
    std::uint8_t* to = grey.row(y);
    if (is_indexed || bits < 8) {
      for (std::size_t x = 0; x < width; ++x)
        to[x] = greys[from[x * bits / 8] >> (8 - bits - x * bits % 8) & last];
    } else if (is_rgb) {
      for (std::size_t x = 0; x < width; ++x, from += 3)
        to[x] = static_cast<std::uint8_t>(luma(from[0], from[1], from[2]));
    } else if (is_deep) {
      for (std::size_t x = 0; x < width; ++x, from += 2)
        samples[y * width + x] = static_cast<std::uint16_t>(from[0] << 8 | from[1]);
    } else {
      std::copy_n(from, width, to);
    }
  }
  if (is_deep) narrow_to_8_bits(samples, grey);
  return true;
}

}  // namespace

PageInfo load_png(Bytes file, GreyBuffer& grey, GreyBuffer& scratch) {
  const std::unique_ptr<spng_ctx, void (*)(spng_ctx*)> owner(spng_ctx_new(0), spng_ctx_free);
  spng_ctx* png = owner.get();
  require(spng_set_png_buffer(png, file.data(), file.size()));
  require(spng_set_chunk_limits(png, kMaxChunkBytes, kMaxChunkBytes));
  spng_ihdr header{};
  require(spng_get_ihdr(png, &header));
  grey.resize(header.width, header.height);
  if (load_usual(file, png, header, grey, scratch)) return {};
  const int width = grey.width();
  const std::size_t area = std::size_t{header.width} * header.height;

  spng_trns transparency{};
  const bool deep = header.bit_depth == 16;
  const bool plain = header.color_type == SPNG_COLOR_TYPE_GRAYSCALE && header.bit_depth == 8 &&
                     header.interlace_method == 0 && spng_get_trns(png, &transparency) != 0;
  const int colour_format = deep ? SPNG_FMT_RGBA16 : SPNG_FMT_RGBA8;
  require(spng_decode_image(png, nullptr, 0, plain ? SPNG_FMT_G8 : colour_format,
                            SPNG_DECODE_PROGRESSIVE | (plain ? 0 : SPNG_DECODE_TRNS)));
  std::fill_n(grey.row(0), area, 0);
  std::vector<std::uint16_t> samples(deep ? area : 0);
  const bool has_alpha =
      (header.color_type & SPNG_COLOR_TYPE_GRAYSCALE_ALPHA) != 0 || spng_get_trns(png, &transparency) == 0;
  std::vector<std::uint16_t> alphas(has_alpha ? area : 0);
  std::vector<std::uint16_t> line(std::size_t{4} * width);

  int code = 0;
  int rows = 0;
  for (spng_row_info row{}; code == 0 && spng_get_row_info(png, &row) == 0; ++rows) {
    std::uint8_t* target = grey.row(static_cast<int>(row.row_num));
    code = plain ? spng_decode_scanline(png, target, width)
                 : spng_decode_scanline(png, line.data(), 2 * line.size());
    if (code != 0 && code != SPNG_EOI) break;
    const Columns columns = header.interlace_method != 0 ? kAdam7.at(row.pass) : kAdam7.back();
    const std::size_t first = std::size_t{row.row_num} * width;
    std::uint16_t* own_alphas = has_alpha ? &alphas[first] : nullptr;
    if (deep) {
      store_rgba(line.data(), columns, width, &samples[first], own_alphas);
    } else if (!plain) {
      store_rgba(reinterpret_cast<const std::uint8_t*>(line.data()), columns, width, target, own_alphas);
    }
  }
  if (rows == 0) require(code);
  if (deep) narrow_to_8_bits(samples, grey);
  lay_on_white(alphas, grey);
  if (code == SPNG_EOI) return {};
  return {.warning = damage(code)};
}

}  // namespace beltscan
