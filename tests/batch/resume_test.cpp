// Interrupted runs, and runs in shards.

#include <fcntl.h>
#include <sys/file.h>

#include "beltscan/batch.h"
#include "lab/synth/random.h"
#include "media/file.h"
#include "support.h"

namespace beltscan::test {
namespace {

class Runs : public InFolder {
 protected:
  void SetUp() override {
    InFolder::SetUp();
    for (int number = 100; number < 140; ++number)
      write("in/" + std::to_string(number) + ".png", png_of(std::to_string(number)));
    write("in/120.txt", "skipped");
    write("in/121.jpg", "an error");
  }

  // Stops after `frames`, as a signal would.
  static BatchReport run(const std::string& path, std::int64_t frames, bool resume) {
    std::atomic<bool> stop = false;
    Batch batch;
    batch.inputs = {"in"};
    batch.threads = 1;
    batch.stop = &stop;
    return decode_to_file(batch, {path, {format_for(path)}, false, resume},
                          [&](const FrameResult&, const Totals& totals) { stop = totals.frames >= frames; });
  }
};

TEST_F(Runs, AStoppedRunGoesOnWhateverACrashLeftAfterItsCheckpoint) {
  for (const std::string path : {"r.csv", "r.json", "r.jsonl"}) {
    EXPECT_FALSE(run(path, 10, false).finished);
    write(path, read(path) + "half a ro");
    write(path + ".run", read(path + ".run") + std::string("{\"items\":3\0\0", 12));
    EXPECT_EQ(run(path, 25, true).resumed.frames, 10);
    const BatchReport last = run(path, 1000, true);
    EXPECT_EQ(last.resumed.frames, 24);
    EXPECT_EQ(last.totals.errors, 1);
    EXPECT_EQ(run(path, 1000, true).resumed.frames, 40);  // the error is tried again
    EXPECT_FALSE(exists(path + ".partial"));
    run("whole" + path, 1000, false);
    EXPECT_EQ(read(path), read("whole" + path));
  }
}

TEST_F(Runs, SurviveKillsAtAnyMoment) {
  ASSERT_EQ(shell("for i in $(seq 60); do ls -d in/*.png; done >list; beltscan decode --files-from list -o "
                  "whole.json; echo old >r.json")
                .status,
            0);
  Random random(1, 0);
  for (int kill = 0; kill < 12; ++kill) {
    shell("timeout -s KILL " + std::to_string(random.between(0.005, 0.25)) +
          " beltscan decode --files-from list -o r.json --resume");
    EXPECT_TRUE(read("r.json") == "old\n" || read("r.json") == read("whole.json"));
  }
  EXPECT_EQ(shell("beltscan decode --files-from list -o r.json --resume && cmp r.json whole.json").status, 0);
}

TEST_F(Runs, SurviveADiskThatFills) {
  const Ran full = shell("ulimit -f 2; beltscan decode in -o r.csv --resume");
  EXPECT_EQ(full.status, 3);
  EXPECT_TRUE(has(full.err, "cannot write r.csv"));
  EXPECT_EQ(shell("beltscan decode in -o r.csv --resume").status, 1);
  EXPECT_EQ(read("r.csv"), shell("beltscan decode in").out);
  EXPECT_EQ(shell("ulimit -f 2; beltscan decode in -o r.csv").status, 3);
  EXPECT_EQ(read("r.csv"), shell("beltscan decode in").out);
}

TEST_F(Runs, ASignalSaysHowToGoOn) {
  const Ran run = shell(
      "for i in $(seq 20000); do echo in/100.png in/101.png in/102.png; done | tr ' ' '\\n' >list\n"
      "beltscan decode --files-from list -o r.csv & until [[ -s r.csv ]]; do sleep 0.01; done; kill $!; wait "
      "$!");
  EXPECT_EQ(run.status, 3);
  EXPECT_TRUE(has(run.err, "--resume"));
  EXPECT_TRUE(exists("r.csv.run"));
}

TEST_F(Runs, RefuseOtherInputsOtherOptionsAndASecondWriter) {
  run("r.csv", 10, true);
  const std::string before = read("r.csv");
  EXPECT_TRUE(has(shell("beltscan decode in -o r.csv --resume --effort max").err, "other options"));
  EXPECT_TRUE(has(shell("beltscan decode in/100.png -o r.csv --resume").err, "other inputs"));
  EXPECT_TRUE(has(shell("beltscan decode in -o r.csv --resume --exclude '*.txt'").err, "other options"));
  EXPECT_TRUE(has(
      shell("sed s/101/999/ r.csv >e.csv; cp r.csv.run e.csv.run; beltscan decode in -o e.csv --resume").err,
      "has changed"));
  const File held = File::open("r.csv", O_RDONLY);
  ASSERT_EQ(::flock(held.descriptor(), LOCK_EX), 0);
  EXPECT_TRUE(has(shell("beltscan decode in -o r.csv").err, "another run is writing"));
  EXPECT_EQ(read("r.csv"), before);
}

TEST_F(Runs, ShardsMergeIntoTheBytesOfOneRun) {
  ASSERT_EQ(shell("convert in/100.png in/101.png in/pages.tif; tar -cf x.tar in; tar -cf - in | gzip | head "
                  "-c 3000 >cut.tgz")
                .status,
            0);
  for (const char* job : {"in csv 1", "in json 3", "in/100.png json 3", "x.tar jsonl 7", "cut.tgz csv 3"}) {
    const Ran run =
        shell(std::string("set -- ") + job + R"(; rm -f part* merged* whole*; beltscan decode $1 -o whole.$2
      for ((i = 0; i < $3; i++)); do beltscan decode $1 --shard $i/$3 -o part$i.$2; done
      beltscan merge $(ls -r part*) -o merged.$2 && cmp merged.$2 whole.$2)");
    EXPECT_EQ(run.status, 0) << job << run.err;
  }
}

TEST_F(Runs, AShardFollowsItsListingAndNeedsEveryInput) {
  const std::string shards =
      "for i in 0 1; do beltscan decode in --shard $i/2 --resume -q -o $i.csv; echo $?; done";
  shell(shards);
  write("in/099.png", png_of("new"));
  shell("rm in/130.png;" + shards);
  EXPECT_EQ(shell("beltscan merge 0.csv 1.csv").out, shell("beltscan decode in").out);
  const std::string before = read("0.csv");
  for (const std::string mishap : {"mv in away;", "mkdir in;"}) {
    EXPECT_EQ(shell(mishap + shards).out, "3\n3\n");
    EXPECT_EQ(read("0.csv"), before);
  }
}

TEST_F(Runs, MergeRefusesWhatIsNotOneWholeRun) {
  shell(
      "for i in 0 1; do beltscan decode in --shard $i/2 -o $i.csv; done; beltscan decode in --shard 1/2 "
      "--effort fast -o other.csv\n"
      "cp 1.csv early.csv; head -n 1 1.csv.run >early.csv.run; sed s/101/999/ 1.csv >edited.csv; cp "
      "1.csv.run edited.csv.run");
  for (const auto& [parts, cause] :
       std::vector<std::pair<std::string, std::string>>{{"0.csv", "shard 1/2 is missing"},
                                                        {"0.csv 1.csv 1.csv", "repeats"},
                                                        {"0.csv other.csv", "another run"},
                                                        {"0.csv early.csv", "unfinished"},
                                                        {"0.csv edited.csv", "has changed"}}) {
    const Ran run = shell("beltscan merge -o m.csv " + parts);
    EXPECT_EQ(run.status, 2);
    EXPECT_TRUE(has(run.err, cause)) << run.err;
    EXPECT_FALSE(exists("m.csv"));
  }
}

}  // namespace
}  // namespace beltscan::test
