#include "beltscan/batch.h"
#include "beltscan/version.h"
#include "support.h"

namespace beltscan::test {
namespace {

using DecodeCommand = InFolder;

TEST_F(DecodeCommand, WalksFoldersInOrderAndGoesOnAfterBadFiles) {
  write("in/b/1.png", png_of("second"));
  write("in/Z.PNG", png_of("first"));
  write("in/c", png_of("third"));
  write("in/empty.jpg", "");
  write("in/notes.txt", "no image");
  write("in/text.png", "no image");
  const Ran run =
      shell("beltscan decode in missing.jpg --summary s.json | cut -d, -f1,3,5,23; exit ${PIPESTATUS[0]}");
  EXPECT_EQ(run.status, 1);
  EXPECT_TRUE(has(run.out,
                  "in/Z.PNG,ok,first,\r\nin/b/1.png,ok,second,\r\nin/c,ok,third,\r\nin/empty.jpg,error,,the "
                  "file is empty\r\nin/text.png,error,"));
  EXPECT_TRUE(has(run.out, "not an image"));
  EXPECT_TRUE(has(run.out, "missing.jpg,error,,cannot open the file: No such file"));
  EXPECT_TRUE(has(read("s.json"), "\"skipped\": 1,"));
  EXPECT_TRUE(has(run.err, "3 symbols in 6 frames"));
}

TEST_F(DecodeCommand, TakesAListAsWindowsSavesIt) {
  write("in/a b.png", png_of("A"));
  write("plain", "in/a b.png\n");
  const std::string expected = shell("beltscan decode --files-from plain").out;
  EXPECT_TRUE(has(expected, ",ok,"));
  write("list", "\xEF\xBB\xBF\r\n\"in\\a b.png\" \r\n\r\n");
  EXPECT_EQ(shell("beltscan decode --files-from list").out, expected);
  EXPECT_EQ(shell("iconv -t UTF-16 plain | beltscan decode --files-from -").out, expected);
}

TEST_F(DecodeCommand, GivesTheSameBytesOnAnyThreadsAndInstructionSet) {
  const std::string command =
      " beltscan decode '" BELTSCAN_SOURCE "/corpus/hard' --symbologies all --format jsonl";
  const std::string expected = shell(command + " --threads 1").out;
  EXPECT_TRUE(has(expected, "\"ok\""));
  for (const std::string_view target : available_instruction_sets()) {
    const std::string forced = "BELTSCAN_SIMD=" + std::string(target);
    EXPECT_EQ(shell(forced + command + " --threads 3").out, expected) << target;
    EXPECT_TRUE(has(shell(forced + " beltscan --version").out, target));
  }
}

TEST_F(DecodeCommand, ChoosesAvx512UnlessTheProcessorSlowsDownForIt) {
  const auto processor_has = [&](const std::string& pattern) {
    return shell("grep -Eq '" + pattern + "' /proc/cpuinfo").status == 0;
  };
  // These are Intel's model numbers of the Xeons from Skylake to Ice Lake.
  const bool slows_down = processor_has("GenuineIntel") && processor_has("^model\\s+: (85|106|108)$");
  EXPECT_EQ(has(shell("BELTSCAN_SIMD= beltscan --version").out, "avx512"),
            processor_has("avx512bw") && !slows_down);
}

TEST_F(DecodeCommand, WrongUsageGetsOneLineAndStatus2) {
  write("a.png", png_of("A"));
  for (const char* line : {"beltscan", "beltscan decode", "beltscan decode a.png --bogus",
                           "beltscan decode a.png --threads 0", "beltscan decode a.png --format xml",
                           "beltscan decode a.png --symbologies qr", "beltscan decode a.png -o a.png",
                           "beltscan decode --files-from nothing", "BELTSCAN_SIMD=mmx beltscan decode a.png",
                           "beltscan decode a.png --resume", "beltscan decode a.png --shard 3/3 -o r.csv"}) {
    const Ran run = shell(line);
    EXPECT_EQ(run.status, 2) << line;
    EXPECT_EQ(std::count(run.err.begin(), run.err.end(), '\n'), 1) << line;
    EXPECT_EQ(run.out, "") << line;
  }
  EXPECT_TRUE(has(shell("beltscan decode a.png --symbologies qr").err, "databar-limited"));
  EXPECT_EQ(read("a.png"), png_of("A"));
}

TEST_F(DecodeCommand, NamesWhatItSkipsUnlessThatIsExcluded) {
  write("in/a.png", png_of("A"));
  write("in/cut.jpg", Canvas(200, 200).jpeg().substr(0, 400));
  write("in/thumbs/a.png", png_of("C"));
  write("in/cam2.RAW", "no image");
  write("in/._a.png", "a side file");
  const Ran run = shell("beltscan decode in -o in/r.csv --summary - | tr -d ' \\n'");
  EXPECT_TRUE(has(run.err, "skipped, as no frames: in/._a.png, in/cam2.RAW\n")) << run.err;
  EXPECT_TRUE(has(
      run.out,
      R"("skipped":2,"skipped_by_extension":{".png":1,".raw":1},"skipped_files":["in/._a.png","in/cam2.RAW"])"));
  EXPECT_TRUE(has(run.out, "\"damaged\":1,"));
  for (const std::string input : {"in", "x.tar"}) {
    const Ran quiet = shell("tar -cf x.tar in; beltscan decode " + input +
                            " --exclude '*.RAW' --exclude thumbs/ --exclude 'in/[.cr]*' | cut -d, -f5");
    EXPECT_EQ(quiet.out, "text\nA\n");
    EXPECT_FALSE(has(quiet.err, "skipped"));
  }
}

TEST_F(DecodeCommand, ADanglingLinkIsAnError) {
  const Ran run = shell("mkdir in; ln -s /no-such-mount/b in/b; beltscan decode in");
  EXPECT_EQ(run.status, 1);
  EXPECT_TRUE(has(run.out, "in/b,0,error"));
  EXPECT_TRUE(has(run.out, "a link to /no-such-mount/b"));
}

TEST_F(DecodeCommand, ThreadsThatCannotStartAreAnError) {
  write("a.png", png_of("A"));
  // Each would get a stack of this size.
  const Ran run = shell("ulimit -s 2000000000 || exit 99; beltscan decode a.png --threads 1000");
  if (run.status == 99) GTEST_SKIP() << "the stack's limit cannot be raised";
  EXPECT_EQ(run.status, 3);
  EXPECT_TRUE(has(run.err, "cannot start 1000 threads")) << run.err;
}

TEST_F(DecodeCommand, EveryCommandTakesADashForStandardOutputAndRefusesAWorkbook) {
  write("a.png", png_of("A"));
  write("labels.csv", "file,text\na.png,A\n");
  shell("beltscan decode a.png --shard 0/1 -o r.csv");
  for (const std::string command : {"decode a.png", "merge r.csv", "report r.csv --pattern '{parcel}.png'",
                                    "eval .", "explain a.png", "encode A"}) {
    EXPECT_NE(shell("beltscan " + command + " -o -").out, "") << command;
    const Ran refused = shell("beltscan " + command + " -o r.XLSX");
    EXPECT_EQ(refused.status, 2) << command;
    EXPECT_TRUE(has(refused.err, command == "encode A" ? ".svg" : "import")) << refused.err;
  }
  EXPECT_EQ(shell("ls").out, "a.png\nlabels.csv\nr.csv\nr.csv.run\n");
}

TEST_F(DecodeCommand, AFullDiskGetsStatus3) {
  write("a.png", png_of("A"));
  const Ran run = shell("beltscan decode a.png -o /dev/full");
  EXPECT_EQ(run.status, 3);
  EXPECT_TRUE(has(run.err, "No space left"));
}

TEST_F(DecodeCommand, TheLibraryDecodesABatchInOrder) {
  Texts expected;
  for (int number = 100; number < 160; ++number) {
    expected.push_back(std::to_string(number));
    write("in/" + expected.back() + ".png", png_of(expected.back()));
  }
  Batch batch;
  batch.inputs = {"in"};
  batch.threads = 4;
  Texts texts;
  const BatchReport report = decode_batch(
      batch, [&](const FrameResult& frame, const Totals&) { texts.push_back(frame.symbols.at(0).text); });
  EXPECT_EQ(texts, expected);
  EXPECT_EQ(report.totals.ok, 60);
  EXPECT_EQ(estimate_frames(batch), 60);
}

}  // namespace
}  // namespace beltscan::test
