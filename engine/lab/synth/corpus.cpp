#include <fmt/core.h>
#include <tbb/parallel_for.h>

#include <filesystem>

#include "batch/output/escapes.h"
#include "batch/threads.h"
#include "beltscan/error.h"
#include "beltscan/synth.h"
#include "core/text.h"
#include "lab/synth/belt_video.h"
#include "media/file.h"
#include "media/video/load_module.h"

namespace beltscan {
namespace {

namespace fs = std::filesystem;

// Says what the frames are, and marks a folder as ours to overwrite.
constexpr std::string_view kMarker = "SIMULATED.txt";

constexpr const char* kVideo = "film.mp4";
constexpr std::string_view kHeader = "file,symbology,text,tags\n";

std::string rows_of(const SynthFrame& frame, std::string_view name) {
  std::string rows;
  for (const SynthFrame::Label& label : frame.labels)
    rows +=
        fmt::format("{},{},{},{}\n", name, name_of(label.symbology), csv_cell(label.text, false), frame.tag);
  return rows.empty() ? fmt::format("{},,,{}\n", name, frame.tag) : rows;
}

void prepare_folder(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) throw Error(fmt::format("cannot make the folder {}: {}", folder.string(), error.message()));
  if (!fs::is_empty(folder) && !fs::exists(folder / kMarker)) {
    throw UsageError(fmt::format("{} holds other files; name a new or empty folder", folder.string()));
  }
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    if (entry.path().extension() == ".jpg" && all_digits(entry.path().stem().string()))
      fs::remove(entry.path());
  }
  fs::remove(folder / "labels.csv");
  fs::remove(folder / kVideo);
  File::create(folder / kMarker).write("These frames are simulated, by beltscan synth.\n");
}

}  // namespace

std::int64_t write_corpus(const SynthOptions& options, int count, const std::string& folder, int threads) {
  prepare_folder(folder);
  const std::size_t name_digits = std::max<std::size_t>(5, std::to_string(count - 1).size());
  std::vector<std::string> rows(count);
  std::atomic<std::int64_t> symbols = 0;
  run_on_threads(thread_count(threads), [&] {
    tbb::parallel_for(0, count, [&](int index) {
      const SynthFrame frame = render_frame(options, index);
      const std::string name = fmt::format("{:0{}}.jpg", index, name_digits);
      File::create(fs::path(folder) / name)
          .write({reinterpret_cast<const char*>(frame.jpeg.data()), frame.jpeg.size()});
      rows[index] = rows_of(frame, name);
      symbols += static_cast<std::int64_t>(frame.labels.size());
    });
  });
  std::string labels(kHeader);
  for (const std::string& row : rows) labels += row;
  File::create(fs::path(folder) / "labels.csv").write(labels);
  return symbols;
}

std::int64_t write_film(const SynthOptions& options, const FilmOptions& video, const std::string& folder) {
  constexpr int kFramesASecond = 25;
  BeltVideo belt(options, video);
  const video::Module& module = video_module();
  prepare_folder(folder);
  GreyBuffer frame;
  module.record({fs::path(folder) / kVideo, options.width, options.height, kFramesASecond,
                 [&](std::uint8_t* pixels, std::ptrdiff_t stride) {
                   if (!belt.next(frame)) return false;
                   for (int y = 0; y < frame.height(); ++y)
                     std::copy_n(frame.row(y), frame.width(), pixels + y * stride);
                   return true;
                 }});
  std::string labels(kHeader);
  std::int64_t symbols = 0;
  for (const SynthFrame& parcel : belt.parcels()) {
    labels += rows_of(parcel, kVideo);
    symbols += std::ssize(parcel.labels);
  }
  File::create(fs::path(folder) / "labels.csv").write(labels);
  return symbols;
}

}  // namespace beltscan
