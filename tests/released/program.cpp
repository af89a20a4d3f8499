// A user's program, written against the released headers. It runs in an empty folder.

#include <beltscan/batch.h>
#include <beltscan/decoder.h>
#include <beltscan/encode.h>
#include <beltscan/error.h>
#include <beltscan/eval.h>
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

}  // namespace

int main() {
  try {
    use_names();
    use_decoder();
    use_batches();
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "broken: " << error.what() << '\n';
    return 1;
  }
}
