// One row for each symbol that went by.

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "belt.h"

namespace beltscan::test {
namespace {

TEST_F(Passes, CountTwinsTwiceAndAnUnreadSymbolOnce) {
  Belt belt({"TWIN", "TWIN", "?", "LAST"}, 600, 400);
  shoot(belt, belt.places());
  EXPECT_EQ(outcomes(), (Texts{"TWIN", "TWIN", "no-read", "LAST"}));
  shell("ffmpeg -v error -r 10 -i in/%03d.jpg -preset ultrafast -pix_fmt yuv420p a.mp4");
  EXPECT_EQ(outcomes("a.mp4"), (Texts{"TWIN", "TWIN", "no-read", "LAST"}));
  const Pass first = *passes("a.mp4").at(0).pass;
  EXPECT_GE(first.frames_read, 8);
  EXPECT_GE(first.frames_seen, first.frames_read);
  EXPECT_NEAR(*first.last.time, first.last.page / 10., 1e-6);
}

TEST_F(Passes, LastThroughAStopAndASpoiltFrame) {
  Belt belt({"ONE", "?"}, 700, 350);
  std::vector<int> places = belt.places();
  places.insert(places.begin() + 15, 30, places[15]);
  shoot(belt, places);
  write("in/011.jpg", Canvas(700, Belt::kHeight).jpeg());
  EXPECT_EQ(outcomes(), (Texts{"ONE", "no-read"}));
}

TEST_F(Passes, GiveNoTextWhereFramesDisagree) {
  Belt belt({"AAAA"}, 600, 400);
  Belt other({"AABA"}, 600, 400);
  shoot(belt, belt.places());
  write("in/011.jpg", other.frame(belt.places()[11]));
  const auto rows = passes();
  ASSERT_EQ(rows.size(), 1);
  EXPECT_EQ(rows[0].status, Status::kNoRead);
  EXPECT_TRUE(has(rows[0].detail, "disagree"));
}

TEST_F(Passes, FuseWhatNoFrameShowsWhole) {
  const std::string text = "JD014600003828161230";
  Belt glare({text}, 640, 500);
  glare.lamp_spacing = 210;
  shoot(glare, glare.places(), "glare");
  Belt narrow({text}, 260, 500);
  shoot(narrow, narrow.places(), "narrow");
  Belt coarse({text}, 1200, 500);
  shoot(coarse, coarse.places(77), "coarse", 4);
  for (const std::string folder : {"glare", "narrow", "coarse"}) {
    EXPECT_FALSE(has(shell("beltscan decode " + folder).out, ",ok,")) << folder;
    EXPECT_EQ(outcomes(folder), Texts{text + '+'}) << folder;
  }
}

TEST_F(Passes, ReportAnEmptySequenceAndABrokenFrame) {
  Belt bare({}, 300, 0);
  shoot(bare, bare.places(), "in/a");
  Belt belt({"ONE"}, 500, 300);
  shoot(belt, belt.places(), "in/b");
  write("in/b/009.jpg", "no image");
  EXPECT_EQ(outcomes(), (Texts{"no-code", "error", "ONE"}));
}

TEST_F(Passes, GiveTheSameBytesOnAnyThreadsInShardsAndResumed) {
  for (const std::string folder : {"a", "b", "c"}) {
    Belt belt({folder + "1", folder + "2"}, 500, 300);
    shoot(belt, belt.places(30), "in/" + folder);
  }
  const std::string whole = shell("beltscan passes in --threads 1").out;
  EXPECT_EQ(std::ranges::count(whole, '\n'), 7);
  shell(
      "for i in 0 1; do beltscan passes in --shard $i/2 -o $i.csv; done; beltscan merge ?.csv -o merged.csv");
  EXPECT_EQ(read("merged.csv"), whole);
  shell(
      "for t in 0.02 0.05 0.08 0.11 99; do timeout -s KILL $t beltscan passes in -o r.csv --resume --threads "
      "3; done");
  EXPECT_EQ(read("r.csv"), whole);
  EXPECT_EQ(shell("beltscan decode in -o r.csv --resume").status, 2);
}

TEST_F(Passes, OfASimulatedVideoAreScoredAndReported) {
  ASSERT_EQ(shell("beltscan synth video --film --count 2 --size 640x480 --symbols 1 --step 90").status, 0);
  for (const std::string results : {"r.csv", "r.json"}) {
    shell("beltscan passes video -o " + results);
    EXPECT_EQ(shell("beltscan eval video --min-rate 100 --max-wrong 0 --results " + results).status, 0);
    ASSERT_EQ(shell("beltscan report -o r.html --summary s.json " + results).status, 0);
    EXPECT_EQ(nlohmann::json::parse(read("s.json"))["symbols"], 2);
    EXPECT_TRUE(has(read("r.html"), "symbols that went by"));
  }
  EXPECT_EQ(shell("beltscan eval video --min-rate 100 --max-wrong 0").status, 0);
}

TEST_F(Passes, CountEachSymbolOnceUnderALeaningCameraWhereParcelsQueue) {
  ASSERT_EQ(shell("beltscan synth video --film --count 4 --seed 2 --size 640x480 --symbols 1 --symbologies "
                  "ean8 --module 2-2.3 "
                  "--step 50 --parcel-heights 0-0.3 --lean 25 --speeds 0-1.5")
                .status,
            0);
  shell("beltscan passes video -o r.csv");
  EXPECT_EQ(shell("beltscan eval video --min-rate 100 --max-wrong 0 --results r.csv").status, 0);
  EXPECT_EQ(std::ranges::count(read("r.csv"), '\n'), 5);
  EXPECT_EQ(shell("beltscan synth video --film --speeds 0").status, 2);
}

TEST_F(Passes, FuseViewsUnderPerspective) {
  ASSERT_EQ(
      shell("beltscan synth video --film --count 1 --size 800x400 --symbols 1 --characters 20 --module 2 "
            "--height 30 --angle 8 --step 40 --lean 35 --lamps 4")
          .status,
      0);
  EXPECT_FALSE(has(shell("beltscan decode video").out, ",ok,"));
  shell("beltscan passes video -o r.csv");
  EXPECT_TRUE(has(read("r.csv"), ",fused,"));
  EXPECT_EQ(shell("beltscan eval video --min-rate 100 --max-wrong 0 --results r.csv").status, 0);
}

class LineScan : public Passes {
 protected:
  // Three times the same simulated parcel, in strips of so many lines, turned as ImageMagick's option says.
  // Returns its text.
  static std::string scan(const std::string& angle, int lines, const std::string& turn) {
    const Ran run = shell(
        fmt::format("rm -rf in; mkdir in; beltscan synth one -q --count 1 --size 640x720 --symbols 1 "
                    "--characters 16 --angle {} && "
                    "cd one && convert 00000.jpg 00000.jpg 00000.jpg -append +repage -crop 640x{} +repage {} "
                    "-quality 92 ../in/%d.jpg && "
                    "tail -n 1 labels.csv | cut -d, -f3 | tr -d '\\n'",
                    angle, lines, turn));
    EXPECT_EQ(run.status, 0) << run.err;
    return run.out;
  }
};

TEST_F(LineScan, StripsAreReadAcrossTheirSeamsInAnyDirection) {
  for (const std::string turn : {"", "-rotate 90", "-rotate 180", "-rotate 270"}) {
    const std::string text = scan("70", 180, turn);
    EXPECT_FALSE(has(shell("beltscan decode in").out, ",ok,")) << turn;
    EXPECT_EQ(outcomes(), Texts(3, text + '+')) << turn;
  }
}

TEST_F(LineScan, ASymbolMaySpanManyStripsOrBeCutLengthwise) {
  for (const std::string angle : {"90", "40", "0"}) {
    const std::string text = scan(angle, 48, "");
    const auto rows = passes();
    ASSERT_EQ(rows.size(), 3) << angle;
    for (const FrameResult& row : rows) EXPECT_EQ(texts_of(row), Texts{text}) << angle;
  }
}

TEST_F(LineScan, FramesThatOverlapAreNotTakenForStrips) {
  Belt belt(Texts(6, "WEB"), 600, 200);
  shoot(belt, belt.places(35));
  EXPECT_EQ(outcomes(), Texts(6, "WEB"));
}

}  // namespace
}  // namespace beltscan::test
