// Recordings that a recorder has cut into several video files.

#include <nlohmann/json.hpp>

#include "batch/moment.h"
#include "belt.h"

namespace beltscan::test {
namespace {

class Segments : public Passes {
 protected:
  // As cam/0.mp4 and so on, with twelve frames in each.
  static void record(Belt belt, const std::vector<int>& places) {
    shoot(belt, places, "frames");
    ASSERT_EQ(
        shell("mkdir cam; ffmpeg -v error -r 25 -i frames/%03d.jpg -preset ultrafast -pix_fmt yuv420p -g 12 "
              "-sc_threshold 0 -f segment -segment_time 0.47 -reset_timestamps 1 cam/%d.mp4; "
              "touch -d @1700000000 cam/*")
            .status,
        0);
  }

  // Twins, a symbol that cannot be read, and one that waits through several files.
  static void record_night() {
    const Belt belt({"TWIN", "TWIN", "?", "WAITS", "LAST"}, 600, 400);
    std::vector<int> places = belt.places(30);
    places.insert(places.begin() + 56, 45, places[56]);
    record(belt, places);
  }

  static void record_still_view(const std::string& name, const std::string& options = "") {
    Belt belt({"STILL"}, 400, 400);
    write("still.jpg", belt.frame(400));
    ASSERT_EQ(shell("mkdir -p cam; ffmpeg -v error -loop 1 -i still.jpg -frames 25 -preset ultrafast "
                    "-pix_fmt yuv420p " +
                    options + " cam/" + name)
                  .status,
              0);
  }

  static int decoded_by(const std::string& command) {
    shell(command + " --resume --summary s.json");
    return nlohmann::json::parse(read("s.json"))["decoded_now"];
  }
};

TEST_F(Segments, CountAsOneRecording) {
  record_night();
  ASSERT_TRUE(exists("cam/10.mp4"));
  EXPECT_EQ(outcomes("cam"), (Texts{"TWIN", "TWIN", "no-read", "WAITS", "LAST"}));
  const FrameResult waits = passes("cam").at(3);
  EXPECT_EQ(waits.pass->first.file, "cam/3.mp4");
  EXPECT_EQ(waits.pass->last.file, "cam/9.mp4");
  EXPECT_GT(waits.pass->frames_read, 55);
  EXPECT_EQ(waits.detail, "");
}

TEST_F(Segments, GiveTheSameBytesInShardsAndAsTheyArrive) {
  record_night();
  for (const std::string format : {".csv", ".json"}) {
    shell("beltscan passes cam --threads 3 -o whole" + format);
    shell("for i in 0 1 2; do beltscan passes cam --shard $i/3 -o part$i" + format + "; done");
    EXPECT_EQ(shell("beltscan merge part?" + format + " -o merged" + format).status, 0);
    EXPECT_EQ(read("merged" + format), read("whole" + format));

    const std::string live = "beltscan passes cam -o live" + format;
    shell("mkdir -p later; mv cam/[367].mp4 later; " + live + " --resume");
    for (const std::string name : {"7.mp4", "3.mp4", "6.mp4"}) {
      shell("mv later/" + name + " cam");
      EXPECT_EQ(decoded_by(live), 12);
      EXPECT_EQ(read("live" + format), shell("beltscan passes cam --format " + format.substr(1)).out);
    }
    EXPECT_EQ(decoded_by(live), 0);
    EXPECT_EQ(read("live" + format), read("whole" + format));
  }
}

TEST_F(Segments, StayJoinedWhenTheRecorderDeletesOne) {
  record_night();
  shell("beltscan passes cam -o r.csv --resume");
  const std::string whole = read("r.csv");
  for (const std::string name : {"0", "1", "5", "9"}) {
    shell("rm cam/" + name + ".mp4");
    EXPECT_EQ(decoded_by("beltscan passes cam -o r.csv"), 0);
    // Rows of files that have gone stand in the order of the names' letters.
    write("whole.csv", whole);
    EXPECT_EQ(shell("sort r.csv").out, shell("sort whole.csv").out) << name;
  }
}

TEST_F(Segments, WithNoSymbolHaveOneRowAndSoHasAnotherCamera) {
  const Belt bare({}, 600, 0);
  record(bare, bare.places(20));
  shell("ffmpeg -v error -f lavfi -i color=black:s=600x160:d=0.4 -pix_fmt yuv420p cam/dark.mp4");
  const auto rows = passes("cam");
  ASSERT_EQ(outcomes("cam"), (Texts{"no-code", "no-code"}));
  EXPECT_EQ(rows[0].pass->first.file, "cam/0.mp4");
  EXPECT_EQ(rows[0].pass->last.file, "cam/2.mp4");
}

TEST_F(Segments, AreSeparateIfTheirTimesSaySo) {
  const auto dated = [](const std::string& time) {
    return "-metadata creation_time=2026-12-21T" + time + "Z";
  };
  record_still_view("ch1_20261221010000.mp4", dated("01:00:00"));
  record_still_view("ch1_20261221010001.mp4", dated("05:00:00"));
  EXPECT_EQ(outcomes("cam"), Texts{"STILL"});
  record_still_view("ch1_20261221030000.mp4");
  ASSERT_EQ(outcomes("cam"), (Texts{"STILL", "STILL"}));
  EXPECT_TRUE(has(passes("cam")[1].detail, "the count is in doubt"));

  shell("cd cam; mv *010000.mp4 a.mp4; mv *010001.mp4 b.mp4; rm ch1*");
  EXPECT_EQ(outcomes("cam"), (Texts{"STILL", "STILL"}));
  // A tool that cuts a video gives every part the time of the whole.
  shell("cp cam/a.mp4 cam/b.mp4");
  EXPECT_EQ(outcomes("cam"), Texts{"STILL"});
}

TEST_F(Segments, OutOfOrderInAnArchiveGetAWarning) {
  record_still_view("1.mp4");
  shell("cp cam/1.mp4 cam/2.mp4; tar cf sorted.tar cam/1.mp4 cam/2.mp4; tar cf not.tar cam/2.mp4 cam/1.mp4");
  EXPECT_EQ(outcomes("sorted.tar"), Texts{"STILL"});
  EXPECT_FALSE(has(shell("beltscan passes sorted.tar").err, "order"));
  EXPECT_TRUE(has(shell("beltscan passes not.tar").err, "not in the order of the names"));
}

TEST_F(Segments, AreDecodedAgainIfTheRunFileHasSpoiltThem) {
  record_still_view("1.mp4");
  shell("touch -d @1700000000 cam/*; beltscan passes cam -o r.csv --resume");
  const std::string whole = read("r.csv");
  shell("sed -i 's/\"points\":/\"paints\":/' r.csv.run");
  EXPECT_EQ(decoded_by("beltscan passes cam -o r.csv"), 25);
  EXPECT_EQ(read("r.csv"), whole);
}

TEST(TimeInName, IsFoundAsRecordersWriteItAndIsNoCounter) {
  constexpr double kOne = 1797814800;  // 21 December 2026, 01:00 UTC
  for (const char* name : {"a/20261221-010000.mp4", "NVR_ch12_main_20261221010000_20261221011500.dav",
                           "cam 3 2026-12-21 01.00.00.mkv", "2026-12-21T010000Z.ts", "1797814800.h264"})
    EXPECT_EQ(time_in_name(name), kOne) << name;
  for (const char* name : {"20261221-010000.250.jpg", "20261221010000250.jpg", "1797814800250.png"})
    EXPECT_EQ(time_in_name(name), kOne + 0.25) << name;
  EXPECT_EQ(time_in_name("01.00.30-01.15.00[R][0@0][0].dav"), 3630);
  for (const char* name : {"000123.mp4", "20261221-0001.mp4", "20261221010000/7.mp4", "20261321-010000.mp4"})
    EXPECT_EQ(time_in_name(name), std::nullopt) << name;
}

}  // namespace
}  // namespace beltscan::test
