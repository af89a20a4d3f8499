// beltscan beside the other readers that are installed: from the files' bytes, and from pixels in memory.

#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <functional>

#include "lab/eval/matching.h"
#include "workload.h"

// ZBar first: a macro of zxing-cpp's would break its header.
#ifdef BELTSCAN_HAS_ZBAR
#include <zbar.h>
#endif
#ifdef BELTSCAN_HAS_ZXING
#include <ZXing/ReadBarcode.h>
#include <ZXing/TextUtfEncoding.h>
#endif

namespace beltscan::bench {
namespace {

using PixelReader = std::function<std::vector<ReadText>(const GreyView&)>;
using FileReader = std::function<std::vector<ReadText>(const Frame&)>;

struct Pass {
  Score score;
  double seconds = 0;
};

#ifdef BELTSCAN_HAS_ZXING
std::vector<ReadText> read_with_zxing(const GreyView& frame) {
  ZXing::DecodeHints hints;
  // Its downscaling can fail an assertion.
  hints.setFormats(ZXing::BarcodeFormat::LinearCodes)
      .setTryHarder(true)
      .setTryRotate(true)
      .setTryDownscale(false);
  std::vector<ReadText> readings;
  for (const ZXing::Result& result :
       ZXing::ReadBarcodes({frame.pixels, frame.width, frame.height, ZXing::ImageFormat::Lum}, hints)) {
    readings.push_back(
        {usual_name(ZXing::ToString(result.format())), ZXing::TextUtfEncoding::ToUtf8(result.text()), {}});
  }
  return readings;
}
#endif

#ifdef BELTSCAN_HAS_ZBAR
std::vector<ReadText> read_with_zbar(const GreyView& frame) {
  zbar::ImageScanner scanner;
  scanner.set_config(zbar::ZBAR_QRCODE, zbar::ZBAR_CFG_ENABLE, 0);
  zbar::Image image(frame.width, frame.height, "Y800", frame.pixels,
                    static_cast<unsigned long>(frame.width) * frame.height);
  scanner.scan(image);
  std::vector<ReadText> readings;
  for (auto symbol = image.symbol_begin(); symbol != image.symbol_end(); ++symbol) {
    readings.push_back({usual_name(symbol->get_type_name()), symbol->get_data(), {}});
  }
  return readings;
}
#endif

// The least that a reader could take which looks at every pixel.
std::vector<ReadText> look_at_each_pixel(const GreyView& frame) {
  std::uint8_t brightest = 0;
  for (const std::uint8_t grey : std::span(frame.pixels, frame.row(frame.height)))
    brightest = std::max(brightest, grey);
  benchmark::DoNotOptimize(brightest);
  return {};
}

// `prepare` gives what `read` takes, and is not timed.
template <typename Prepare, typename Read>
Pass timed_pass(const Workload& workload, const Prepare& prepare, const Read& read) {
  Pass pass;
  read(prepare(workload.frames.front()));  // a new process has yet to touch its memory
  for (const Frame& frame : workload.frames) {
    const auto& input = prepare(frame);
    const auto start = std::chrono::steady_clock::now();
    const std::vector<ReadText> readings = read(input);
    pass.seconds += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    add_to_score(frame, readings, pass.score);
  }
  return pass;
}

// Another reader may abort, which must not end the benchmarks.
std::optional<Pass> in_own_process(const std::function<Pass()>& run) {
  std::array<int, 2> ends{};
  if (::pipe(ends.data()) != 0) return std::nullopt;
  Pass pass;
  const pid_t child = ::fork();
  if (child == 0) {
    pass = run();
    ::_exit(::write(ends[1], &pass, sizeof pass) == sizeof pass ? 0 : 1);
  }
  ::close(ends[1]);
  const bool answered = ::read(ends[0], &pass, sizeof pass) == sizeof pass;
  ::close(ends[0]);
  if (child > 0) ::waitpid(child, nullptr, 0);
  return answered ? std::optional(pass) : std::nullopt;
}

void add_pass(const std::string& name, const Workload& workload, const std::function<Pass()>& run) {
  const auto measure = [&workload, run](benchmark::State& state) {
    for ([[maybe_unused]] auto iteration : state) {
      const auto pass = in_own_process(run);
      if (!pass) return state.SkipWithError("the reader ended abnormally");
      state.SetIterationTime(pass->seconds);
      report(state, pass->score, workload.frames.size());
    }
  };
  benchmark::RegisterBenchmark(name.c_str(), measure)
      ->UseManualTime()
      ->Iterations(1)
      ->Unit(benchmark::kMillisecond);
}

void add_reader(const std::string& name, const Workload& workload, const PixelReader& from_pixels,
                FileReader from_file = {}) {
  if (!from_file) from_file = [from_pixels](const Frame& frame) { return from_pixels(pixels_of(frame)); };
  add_pass("reader/" + name, workload,
           [&workload, from_file] { return timed_pass(workload, std::identity(), from_file); });
  add_pass("pixels/" + name, workload,
           [&workload, from_pixels] { return timed_pass(workload, pixels_of, from_pixels); });
}

}  // namespace

void add_reader_benchmarks(const Workload& workload) {
  const auto decoder = std::make_shared<Decoder>();
  add_reader(
      "beltscan", workload,
      [decoder](const GreyView& pixels) { return readings_of(decoder->decode(pixels)); },
      [decoder](const Frame& frame) { return readings_of(decoder->decode(frame.bytes)); });
  add_pass("pixels/one_pass", workload,
           [&workload] { return timed_pass(workload, pixels_of, look_at_each_pixel); });
#ifdef BELTSCAN_HAS_ZXING
  add_reader("zxing-cpp", workload, read_with_zxing);
#endif
#ifdef BELTSCAN_HAS_ZBAR
  add_reader("zbar", workload, read_with_zbar);
#endif
}

}  // namespace beltscan::bench
