// A user's program, written against the released headers. It runs in an empty folder.

#include <beltscan/batch.h>
#include <beltscan/decoder.h>
#include <beltscan/encode.h>
#include <beltscan/error.h>
#include <beltscan/eval.h>
#include <beltscan/explain.h>
#include <beltscan/files.h>
#include <beltscan/formats.h>
#include <beltscan/merge.h>
#include <beltscan/report.h>
#include <beltscan/synth.h>
#include <beltscan/version.h>

#include <iostream>

namespace {

using namespace beltscan;

static_assert(static_cast<int>(Reason::kUnknown) == 7 && static_cast<int>(Symbology::kPlanet) == 21);
static_assert(static_cast<int>(Preset::kEmpty) == 2 && static_cast<int>(Profile::kUspsTray) == 4);
static_assert(kMaxPixels >= 1 << 28 && kSymbologyCount >= 22 && kProfileCount >= 5 &&
              kResultsFormatVersion >= 1);
static_assert(static_cast<int>(Reason::kPrintFault) == 10 && static_cast<int>(Profile::kPzn) == 6 &&
              static_cast<int>(Preset::kField) == 5);

void require(bool holds, const char* what) {
  if (!holds) throw Error(what);
}

void use_names() {
  require(!version().empty() && instruction_set() == available_instruction_sets().front(), "version");
  use_instruction_set(instruction_set());
  require(find_symbology("Code 128") == symbologies().front().id && name_of(Symbology::kItf) == "itf",
          "symbologies");
  require(find_profile("isbn") == profiles().front().id && name_of(Profile::kItf14) == "itf-14", "profiles");
  require(name_of(Status::kNoRead) == "no-read" && name_of(Reason::kGlare) == "glare", "names");
  require(printable("a\n") == "a␊" && format_for("a.jsonl") == Format::kJsonLines, "formats");
}

void use_decoder() {
  DecodeOptions options;
  options.set_symbologies("code128,itf");
  options.set_length("itf=14");
  options.set_check("itf");
  options.polarity = Polarity::kBoth;
  options.effort = Effort::kMax;
  options[Symbology::kEan13] = {true, Check::kUsual, {LengthRange{13, 13}}};
  require(options.describe() ==
              "code128 gs1-128 ean13 length:ean13=13-13 itf check:itf=mod10 length:itf=14-14 polarity:both "
              "effort:max",
          "options");

  const Pattern pattern = encode(Symbology::kGs1128, "(10)AB");
  const std::string png = to_png(pattern, 2);
  Decoder decoder(options);
  const FrameResult frame =
      decoder.decode(std::span(reinterpret_cast<const std::uint8_t*>(png.data()), png.size()));
  const Symbol& symbol = frame.symbols.at(0);
  require(symbol.text == pattern.text && symbol.raw == "10AB" && symbol.aim_id == "]C1" &&
              symbol.fields.at(0).value == "AB" && symbol.corners[1].x > symbol.corners[0].x,
          "decode");
  const std::vector<std::uint8_t> blank(100, 200);
  require(decoder.decode(GreyView{blank.data(), 10, 10, 10}).status == Status::kNoCode, "pixels");
  require(!to_svg(encode(Profile::kIsbn, "978030640615"), 1).empty() &&
              !font_string(pattern.values, Code128Font::kCommon).empty(),
          "encode");
  const Formatter json{Format::kJson, true};
  require(json.header().starts_with('{') && json.frame(frame).starts_with('{') && !json.separator().empty() &&
              !json.footer().empty(),
          "formatter");
}

void use_batches() {
  const SynthOptions synth{Preset::kNominal, 1, 800, 600, Range{1, 1}, {Symbology::kEan8}, Conditions{}};
  require(render_frame(synth, 0).labels.size() == 1 && write_corpus(synth, 2, "frames", 1) == 2, "synth");
  Batch batch;
  batch.inputs = {"frames"};
  const BatchReport report = decode_batch(batch, [](const FrameResult&, const Totals&) {});
  require(report.finished && report.totals.read_rate() == 100 && estimate_frames(batch) >= 2, "batch");
  for (const int index : {0, 1}) {
    batch.shard = Shard{index, 2};
    decode_to_file(batch, Destination{"part" + std::to_string(index), Formatter{}, true, false});
  }
  Totals totals{0, 0, 0, 0, 0, 0, 0, 0};
  totals += merge_shards({"part0", "part1"}, "all.csv");
  require(totals.symbols == 2, "merge");

  EvalOptions eval;
  eval.corpus = "frames";
  eval.results = "all.csv";
  eval.min_rate = 100;
  const Evaluation scored = evaluate(eval);
  require(scored.passed() && scored.total.missed() == 0 && Rate::of(1, 2)->percent == 50, "eval");
  require(!evaluation_table(scored).empty() && !evaluation_json(scored).empty() &&
              !evaluation_junit(scored).empty(),
          "eval's forms");
  refuse_to_overwrite_input("all.html", batch.inputs);
  write_file("all.html", make_report(ReportOptions{"all.csv", "", "", 4}).html);
}

void use_pixels_and_explain() {
  DecodeOptions options;
  options.repair = false;
  const std::vector<std::uint16_t> blank(300, 200);
  const PixelView pixels{blank.data(), 10, 10, 3, 16, 60, 6, 2, std::endian::little};
  require(Decoder(options).decode_pixels(pixels).status == Status::kNoCode, "decode_pixels");

  const Explanation why = explain("frames/00000.jpg", 0, options);
  const Explanation::Candidate& read = why.candidates.at(0);
  require(read.outcome == "read" && !read.stage.empty() && !read.rule.empty() && !read.meaning.empty() &&
              read.reading->text == why.result.symbols.at(0).text && !read.reason,
          "explain");
  const Explanation::Candidate made{read.corners, "unread", "fit", "rule", "",
                                    "unit",       1,        2,     {},     Reason::kBudget};
  const Explanation copy{why.result, {made}, why.never_decompressed, why.picture};
  require(!copy.json().empty() && !copy.html().empty(), "explain's forms");
}

void use_passes() {
  SynthOptions synth{Preset::kNominal, 1, 640, 480, Range{1, 1}, {Symbology::kEan8}, Conditions{}};
  for (Range* range : {&synth.conditions.height, &synth.conditions.length, &synth.conditions.gap,
                       &synth.conditions.fade, &synth.conditions.clutter, &synth.conditions.dead_dots,
                       &synth.conditions.weak, &synth.conditions.tear})
    *range = {0, 0};
  synth.conditions.light = synth.conditions.labels = synth.conditions.dead_width = {1, 1};
  require(write_film(synth, FilmOptions{1, 120, 0}, "film") == 1, "film");
  const Batch batch{{"film"}, "", DecodeOptions{}, 1, Shard{}, nullptr, {"*.txt"}};
  std::vector<FrameResult> rows;
  const BatchReport report =
      find_passes(batch, [&](const FrameResult& row, const Totals&) { rows.push_back(row); });
  const Pass pass = rows.at(0).pass.value();
  require(rows[0].time && pass.first.time <= pass.last.time && pass.frames_seen >= pass.frames_read,
          "passes");
  require(report.totals.with_symbols() == 1 && report.totals.not_enabled + report.totals.damaged == 0 &&
              report.gone.frames == 0 && report.warnings.empty() && report.skipped.count() == 1 &&
              report.skipped.names.size() == report.skipped.by_extension.size(),
          "the report of a batch");
  const FrameResult made{
      "a", 0, Status::kNoCode, 1, 1, {}, {}, "", 0.5, Pass{{"a", 0, 0.5}, pass.last, 1, 0}};
  const Formatter csv{Format::kCsv, true, true};
  require(csv.frame(made).ends_with(",1,0\r\n"), "a pass as a row");

  decode_to_file(batch, Destination{"passes.csv", csv, false, true});
  write_file("night.json", make_report(ReportOptions{"passes.csv", "", "", 4}).summary);
  require(make_report(ReportOptions{"passes.csv", "", "", 4, "night.json"}).alerts.empty(), "two nights");
}

}  // namespace

int main() {
  try {
    use_names();
    use_decoder();
    use_batches();
    use_pixels_and_explain();
    use_passes();
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "broken: " << error.what() << '\n';
    return 1;
  }
}
