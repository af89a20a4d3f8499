// Each stage by itself, and the yardstick: TurboJPEG making grey pixels of the same files.

#include <turbojpeg.h>

#include <deque>

#include "beltscan/formats.h"
#include "core/judge/triage.h"
#include "core/read/frame_reader.h"
#include "media/image/loader.h"
#include "workload.h"

namespace beltscan::bench {
namespace {

void decompress(benchmark::State& state, const Workload& workload) {
  const std::unique_ptr<void, int (*)(tjhandle)> turbo(tjInitDecompress(), tjDestroy);
  GreyBuffer grey;
  for ([[maybe_unused]] auto iteration : state) {
    for (const Frame& frame : workload.frames) {
      std::array<int, 4> header{};  // width, height, subsampling, colours
      const std::uint8_t* bytes = frame.bytes.data();
      if (tjDecompressHeader3(turbo.get(), bytes, frame.bytes.size(), &header[0], &header[1], &header[2],
                              &header[3]) != 0) {
        pixels_of(frame);  // not a JPEG
        continue;
      }
      grey.resize(header[0], header[1]);
      tjDecompress2(turbo.get(), bytes, frame.bytes.size(), grey.row(0), header[0], 0, header[1], TJPF_GRAY,
                    0);
    }
  }
}

// Times `stage` on each frame's image, and not the loading.
template <typename Stage>
void after_loading(benchmark::State& state, const Workload& workload, const Stage& stage) {
  ImageLoader loader(true);
  PageInfo page;
  for ([[maybe_unused]] auto iteration : state) {
    for (const Frame& frame : workload.frames) {
      state.PauseTiming();
      Image& image = loader.load(frame.bytes, 0, page);
      state.ResumeTiming();
      stage(image);
    }
  }
}

// Calls `visit` with a scanline through the middle of each region that may be a symbol.
template <typename Visit>
void for_each_scanline(const Workload& workload, const Visit& visit) {
  Locator locator;
  Surveyor surveyor;
  for (const Frame& frame : workload.frames) {
    Image image(pixels_of(frame));
    const Sampler sampler(image, false);
    for (const Region& region : locator.locate(image, nullptr)) {
      if (region.level > 0 || !triage_region(region).passed()) continue;
      StripedRegion striped = surveyor.measure(region, {sampler, 1}, 0, region.bar_extent.size());
      if (!triage_stripes(region, striped).passed()) continue;
      surveyor.follow_to_quiet_zones(sampler, striped);
      GreyProfile profile;
      if (sampler.sample(striped.scanline(0), profile)) visit(std::move(profile));
    }
  }
}

void scan(benchmark::State& state, const Workload& workload) {
  std::vector<GreyProfile> profiles;
  for_each_scanline(workload, [&](GreyProfile profile) { profiles.push_back(std::move(profile)); });
  EdgeFinder edges;
  for ([[maybe_unused]] auto iteration : state) {
    for (const GreyProfile& profile : profiles) benchmark::DoNotOptimize(edges.by_threshold(profile, 0.4F));
  }
  state.SetItemsProcessed(state.iterations() * std::ssize(profiles));
}

void match(benchmark::State& state, const Workload& workload) {
  std::vector<Row> rows;
  for_each_scanline(workload, [&](const GreyProfile& profile) {
    rows.push_back(EdgeFinder().by_threshold(profile, 0.4F));
  });
  RowMatcher matcher{DecodeOptions()};
  for ([[maybe_unused]] auto iteration : state) {
    for (const Row& row : rows) benchmark::DoNotOptimize(matcher.match({row.widths}));
  }
  state.SetItemsProcessed(state.iterations() * std::ssize(rows));
}

// Whole frames that lie in memory all at once, as a caller's do.
void arrays(benchmark::State& state, const Workload& workload) {
  std::deque<std::vector<std::uint8_t>> copies;
  std::vector<GreyView> frames;
  Decoder decoder;
  for (const Frame& frame : workload.frames) {
    GreyView pixels = pixels_of(frame);
    pixels.pixels = copies.emplace_back(pixels.pixels, pixels.row(pixels.height)).data();
    frames.push_back(pixels);
    decoder.decode(pixels);
  }
  for ([[maybe_unused]] auto iteration : state) {
    for (const GreyView& frame : frames) benchmark::DoNotOptimize(decoder.decode(frame));
  }
}

void output(benchmark::State& state, const Workload& workload, Format format) {
  Decoder decoder;
  std::vector<FrameResult> results;
  results.reserve(workload.frames.size());
  for (const Frame& frame : workload.frames) results.push_back(decoder.decode(frame.bytes));
  for ([[maybe_unused]] auto iteration : state) {
    for (const FrameResult& result : results) benchmark::DoNotOptimize(Formatter{format}.frame(result));
  }
}

}  // namespace

void add_stage_benchmarks(const Workload& workload) {
  add_benchmark("decompress", [&](benchmark::State& state) { decompress(state, workload); });
  add_benchmark("stage/load", [&](benchmark::State& state) {
    ImageLoader loader(true);
    PageInfo page;
    for ([[maybe_unused]] auto iteration : state) {
      for (const Frame& frame : workload.frames) loader.load(frame.bytes, 0, page);
    }
  });
  add_benchmark("stage/locate", [&](benchmark::State& state) {
    Chooser chooser;
    Locator locator;
    after_loading(state, workload, [&](Image& image) {
      chooser.start(image, Polarity::kDark);
      while (chooser.next_seed()) continue;
      while (chooser.next_stripes()) chooser.drop_the_like();
      locator.locate(image, &chooser.chosen());
    });
  });
  add_benchmark("stage/locate_and_read", [&](benchmark::State& state) {
    FrameReader reader{DecodeOptions()};
    after_loading(state, workload, [&](Image& image) { reader.read_image(image); });
  });
  add_benchmark("stage/arrays", [&](benchmark::State& state) { arrays(state, workload); });
  add_benchmark("stage/scan_one_scanline_each", [&](benchmark::State& state) { scan(state, workload); });
  add_benchmark("stage/match_one_row_each", [&](benchmark::State& state) { match(state, workload); });
  add_benchmark("stage/csv", [&](benchmark::State& state) { output(state, workload, Format::kCsv); });
  add_benchmark("stage/json", [&](benchmark::State& state) { output(state, workload, Format::kJsonLines); });
}

}  // namespace beltscan::bench
