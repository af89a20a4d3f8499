#include "targets.h"

#include <sys/mman.h>

#include <algorithm>
#include <filesystem>

#include "batch/output/escapes.h"
#include "batch/passes/segment_joiner.h"
#include "batch/run_file.h"
#include "beltscan/files.h"
#include "beltscan/merge.h"
#include "beltscan/parcels.h"
#include "core/gs1/element_string.h"
#include "core/symbology/databar_expanded_bits.h"
#include "lab/eval/baseline.h"
#include "lab/eval/matching.h"
#include "lab/report/night_summary.h"
#include "lab/report/page.h"
#include "media/containers/stream.h"

namespace beltscan::fuzz {
namespace {

// The path of a file in memory that holds `input`.
std::string as_file(Bytes input) {
  static File file(::memfd_create("input", 0), "input");
  file.truncate(0);
  file.write(text_of(input));
  return "/proc/self/fd/" + std::to_string(file.descriptor());
}

bool feed_gs1(Bytes input) {
  std::vector<int> characters;
  for (std::size_t i = 0; i + 1 < input.size() && characters.size() < 21; i += 2)
    characters.push_back((input[i] << 8 | input[i + 1]) % 4096);
  decode_expanded_bits(characters);
  const gs1::Elements elements = gs1::parse(text_of(input));
  return (!elements.valid || !elements.fields.empty()) &&
         unescape_file_name(escape_file_name(text_of(input))) == text_of(input);
}

bool feed_labels(Bytes input) {
  std::vector<std::string> warnings;
  for (const auto& [file, frame] : load_labels(as_file(input), warnings)) {
    const Label& label = frame.labels.back();
    if (!matches(label, {label.symbology, label.text, {}}, false)) return false;
    matches(frame.labels.front(), {label.symbology, label.text + '+', {}}, true);
  }
  return true;
}

// Without an earlier night, it is compared with itself.
bool gives_safe_page(Bytes results, const NightFigures* earlier) {
  Statistics statistics("{camera}/{time}_{parcel}.*", 4);
  read_results(as_file(results), [&](const StoredFrame& frame) { statistics.add(frame); });
  statistics.settle();
  const NightFigures* before = earlier != nullptr ? earlier : &statistics.night;
  const std::vector<Alert> alerts = find_alerts(statistics, before, false);
  return !night_summary(statistics, alerts).empty() &&
         report_page({&statistics, before, alerts}, "fuzz").find("<script") == std::string::npos;
}

bool feed_manifest(Bytes input) {
  write_file("read.csv",
             "file,status,symbology,text\na/0100.jpg,ok,code128,TBA314159265358\na/0200.jpg,ok,itf,0012\n");
  const Reconciliation parcels = reconcile({as_file(input), {"read.csv"}, "", "{camera}/{time}.jpg"});
  return !parcels.json(parcels.size() - 1).empty() && parcels.page().find("<script") == std::string::npos;
}

bool feed_summary(Bytes input) {
  const std::string results =
      "file,page,status,symbology,text\na/2026-01-01T01-00-00_1.jpg,0,ok,itf,12\na/"
      "2026-01-01T01-00-01_2.jpg,0,no-code,,\n";
  const NightFigures earlier = read_night_summary(as_file(input));
  return gives_safe_page({reinterpret_cast<const std::uint8_t*>(results.data()), results.size()}, &earlier);
}

bool feed_run_file(Bytes input) {
  RunFileReader reader(as_file(input));
  for (Checkpoint checkpoint; reader.next(checkpoint);) continue;
  return reader.whole_bytes() <= 2 * std::ssize(input);
}

// Results, a NUL and their run file, of a run on the folder `in`.
bool feed_resume(Bytes input) {
  const std::string_view both = text_of(input);
  const std::size_t end = std::min(both.find('\0'), both.size());
  for (const char* name : {"out.csv.partial", "out.csv.new", "out.csv.run.new"})
    std::filesystem::remove(name);
  File::create("out.csv").write(both.substr(0, end));
  File::create("out.csv.run").write(both.substr(std::min(end + 1, both.size())));
  Batch batch;
  batch.inputs = {"in"};
  batch.threads = 1;
  if (!decode_to_file(batch, {"out.csv", {}, true, true}).finished) return false;
  merge_shards({"out.csv"}, "merged.csv");
  return true;
}

// The run file of some videos' passes, whose rows are taken to be blanks.
bool feed_segments(Bytes input) {
  const Formatter formatter = {Format::kJson, true, true};
  SegmentJoiner joiner;
  const auto write = [&](std::optional<Segment> segment) {
    if (segment) segment->write(formatter);
  };
  RunFileReader reader(as_file(input));
  const auto add = [&](const ItemRecord& record, std::int64_t /*line_at*/) {
    if (auto segment =
            Segment::stored(record, std::string(std::min<std::int64_t>(record.bytes, 1 << 16), ' ')))
      write(joiner.push(std::move(*segment)));
  };
  for (Checkpoint checkpoint; reader.next(checkpoint, add);) continue;
  write(joiner.flush());
  return true;
}

}  // namespace

bool feed(std::string_view target, Bytes input) {
  static const std::map<std::string_view, bool (*)(Bytes)> kTargets = {
      {"skim", [](Bytes file) { return compare_skim(file) != Skim::kDifferent; }},
      {"images", feed_image},
      {"mjpeg", feed_motion_jpeg},
      {"containers", feed_container},
      {"pixels", feed_pixels},
      {"widths", feed_widths},
      {"gs1", feed_gs1},
      {"labels", feed_labels},
      {"results", [](Bytes file) { return gives_safe_page(file, nullptr); }},
      {"manifest", feed_manifest},
      {"summary", feed_summary},
      {"baseline", [](Bytes file) { return Baseline(as_file(file)).compare({}).lost.empty(); }},
      {"run", feed_run_file},
      {"segments", feed_segments},
      {"resume", feed_resume}};
  try {
    return kTargets.contains(target) && kTargets.at(target)(input);
  } catch (const Error&) {
    return true;
  }
}

}  // namespace beltscan::fuzz
