#include "batch/output/escapes.h"
#include "batch/output/results_reader.h"
#include "beltscan/formats.h"
#include "lab/synth/random.h"
#include "support.h"

namespace beltscan::test {
namespace {

FrameResult sample_frame() {
  FrameResult frame{"cam1/0001.jpg", 0, Status::kOk, 2048, 1536, {}, {}, {}};
  frame.symbols.push_back({Symbology::kGs1128,
                           "(421)84020500",
                           "42184020500",
                           "]C1",
                           {{"421", "SHIP TO POST", "84020500"}},
                           std::nullopt,
                           "",
                           {},
                           {{{310, 402}, {561, 380}, {569, 471}, {318, 493}}},
                           355,
                           2.25F,
                           0.98F,
                           std::nullopt,
                           1.2345e-5F});
  frame.unread.push_back({{{{1, 2}, {3, 4}, {5, 6}, {7, 8}}}, Reason::kBlur});
  return frame;
}

TEST(Output, CsvHasARowForEachSymbolOrOneForTheFrame) {
  EXPECT_EQ(Formatter().frame(sample_frame()),
            "cam1/"
            "0001.jpg,0,ok,gs1-128,(421)84020500,42184020500,]C1,,,,310,402,561,380,569,471,318,493,355.0,2."
            "25,0.98,,\r\n"
            "cam1/0001.jpg,0,no-read,,,,,,,,1,2,3,4,5,6,7,8,,,,blur,\r\n");
  EXPECT_EQ(Formatter().frame({"a", 2, Status::kError, 0, 0, {}, {}, "bad, very"}),
            "a,2,error,,,,,,,,,,,,,,,,,,,,\"bad, very\"\r\n");
}

TEST(Output, JsonHasEveryField) {
  EXPECT_EQ(
      Formatter{Format::kJsonLines}.frame(sample_frame()),
      R"j({"file":"cam1/0001.jpg","page":0,"status":"ok","width":2048,"height":1536,"symbols":[{"symbology":"gs1-128",)j"
      R"j("text":"(421)84020500","raw":"42184020500","aim_id":"]C1","fields":[{"id":"421","title":"SHIP TO POST",)j"
      R"j("value":"84020500"}],"profile":null,"addon":null,"flags":[],"corners":[[310,402],[561,380],[569,471],[318,493]],)j"
      R"j("angle":355.0,"module_px":2.25,"confidence":0.98,"tracking":null,"risk":1.23e-05}],)j"
      R"j("unread":[{"corners":[[1,2],[3,4],[5,6],[7,8]],"reason":"blur"}],)j"
      "\"detail\":null}\n");
}

TEST(Output, CellsStayText) {
  EXPECT_EQ(csv_cell("=1+1", true), "'=1+1");
  EXPECT_EQ(csv_cell("=1+1", false), "=1+1");
  EXPECT_EQ(csv_cell("'a", false), "''a");
  EXPECT_EQ(csv_cell("a\035\x7F\u009B\"", true), "\"a␝␡⟨9B⟩\"\"\"");
  EXPECT_EQ(escape_file_name("\xFF\u009B⟨41⟩␝é"), "⟨FF⟩⟨C2⟩⟨9B⟩⟨E2⟩⟨9F⟩⟨A8⟩41⟩⟨E2⟩⟨90⟩⟨9D⟩é");
}

using Results = InFolder;

TEST_F(Results, ComeBackExactlyFromEveryFormat) {
  const Texts parts = {"\xFF", "\u009B", "⟨", "FF", "⟩", "␝", "\n", "\r", "\"",
                       ",",    ";",      "'", "=",  "-", " ", "é",  "a"};
  Random random(5, 0);
  std::vector<FrameResult> frames(300, sample_frame());
  for (FrameResult& frame : frames) {
    frame.page = static_cast<int>(&frame - frames.data());
    frame.file = frame.symbols[0].text = "";
    for (int count = 0; count < 5; ++count) frame.file += parts[random.bits() % parts.size()];
    for (int count = 0; count < 4; ++count)
      frame.symbols[0].text += random.chance(0.2) ? parts[1] : parts[6 + random.bits() % 11];
  }
  for (const Format format : {Format::kCsv, Format::kJson, Format::kJsonLines}) {
    const Formatter formatter{format};
    std::string text(formatter.header());
    for (const FrameResult& frame : frames)
      text += std::string(frame.page > 0 ? formatter.separator() : "") + formatter.frame(frame);
    write("results", text + std::string(formatter.footer()));
    std::size_t count = 0;
    read_results("results", [&](const StoredFrame& stored) {
      const FrameResult& frame = frames.at(count++);
      EXPECT_EQ(stored.result.file, frame.file);
      EXPECT_EQ(texts_of(stored.result), texts_of(frame));
      EXPECT_EQ(stored.result.unread.at(0).corners[3].y, 8);
    });
    EXPECT_EQ(count, frames.size());
  }
}

}  // namespace
}  // namespace beltscan::test
