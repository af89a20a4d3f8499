// The workload's frames as the lossless files that industrial cameras often write.

#include <fmt/core.h>
#include <spng.h>

#include "workload.h"

namespace beltscan::bench {
namespace {

using File = std::vector<std::uint8_t>;

// The pixels of a whole decode follow each other without gaps.
Bytes bytes_in(const GreyView& picture) {
  return {picture.pixels, static_cast<std::size_t>(picture.width) * picture.height};
}

File as_pgm(const GreyView& picture) {
  const std::string header = fmt::format("P5 {} {} 255\n", picture.width, picture.height);
  File file(header.begin(), header.end());
  std::ranges::copy(bytes_in(picture), std::back_inserter(file));
  return file;
}

File as_png(const GreyView& picture) {
  const std::unique_ptr<spng_ctx, void (*)(spng_ctx*)> png(spng_ctx_new(SPNG_CTX_ENCODER), spng_ctx_free);
  spng_ihdr header{static_cast<std::uint32_t>(picture.width),
                   static_cast<std::uint32_t>(picture.height),
                   8,
                   SPNG_COLOR_TYPE_GRAYSCALE,
                   0,
                   0,
                   0};
  spng_set_ihdr(png.get(), &header);
  spng_set_option(png.get(), SPNG_ENCODE_TO_BUFFER, 1);
  spng_set_option(png.get(), SPNG_IMG_COMPRESSION_LEVEL, 1);
  int failure = spng_encode_image(png.get(), picture.pixels, bytes_in(picture).size(), SPNG_FMT_PNG,
                                  SPNG_ENCODE_FINALIZE);
  std::size_t size = 0;
  const std::unique_ptr<void, void (*)(void*)> bytes(spng_get_png_buffer(png.get(), &size, &failure),
                                                     std::free);
  if (!bytes) throw Error(spng_strerror(failure));
  return {static_cast<std::uint8_t*>(bytes.get()), static_cast<std::uint8_t*>(bytes.get()) + size};
}

void add_format(const std::string& name, const Workload& workload, File (*write)(const GreyView&)) {
  add_benchmark("format/" + name, [&workload, write,
                                   files = std::make_shared<std::vector<File>>()](benchmark::State& state) {
    while (files->size() < workload.frames.size())
      files->push_back(write(pixels_of(workload.frames[files->size()])));
    Decoder decoder;
    Score score;
    for ([[maybe_unused]] auto iteration : state) {
      for (std::size_t index = 0; index < files->size(); ++index)
        add_to_score(workload.frames[index], readings_of(decoder.decode((*files)[index])), score);
    }
    report(state, score, files->size());
  });
}

}  // namespace

void add_format_benchmarks(const Workload& workload) {
  add_format("pgm", workload, as_pgm);
  add_format("png", workload, as_png);
}

}  // namespace beltscan::bench
