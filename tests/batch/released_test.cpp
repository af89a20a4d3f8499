// What released programs wrote still opens, resumes and merges.

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "support.h"

namespace beltscan::test {
namespace {

class WithReleasedFiles : public InFolder {
 protected:
  static void copy_files_of(const std::string& commit) {
    ASSERT_EQ(shell("cp -r '" BELTSCAN_SOURCE "/tests/released/" + commit + "/.' .").status, 0);
  }

  static bool has_every_symbol(const std::string& results, const std::string& labels = "labels.csv") {
    return shell("beltscan eval " + labels + " --min-rate 100 --max-wrong 0 --results " + results).status ==
           0;
  }

  // The finished run must stay as it is, and the stopped one must go on. Its summary is left in s.json.
  static void resume_both_runs(const std::string& format) {
    const std::string whole = read("whole" + format);
    EXPECT_EQ(shell("beltscan decode in --resume -o whole" + format).status, 1);
    EXPECT_EQ(read("whole" + format), whole);

    EXPECT_FALSE(has_every_symbol("stopped" + format));
    EXPECT_EQ(shell("beltscan decode in --resume --summary s.json -o stopped" + format).status, 1);
    EXPECT_TRUE(has_every_symbol("stopped" + format));
  }

  static nlohmann::json json_in(const std::string& path) { return nlohmann::json::parse(read(path)); }

  // Whether `today` has every key that `released` has, also in what those hold.
  static bool has_keys_of(const nlohmann::json& released, const nlohmann::json& today) {
    if (released.is_array()) return released.empty() || has_keys_of(released.at(0), today.at(0));
    if (!released.is_object()) return true;
    for (const auto& [key, value] : released.items()) {
      if (!today.contains(key) || !has_keys_of(value, today[key])) return false;
    }
    return true;
  }
};

class Released : public WithReleasedFiles {
 protected:
  void SetUp() override {
    InFolder::SetUp();
    copy_files_of("533a7fb");
  }
};

class SecondRelease : public WithReleasedFiles {
 protected:
  void SetUp() override {
    InFolder::SetUp();
    copy_files_of("716fdb7");
    ASSERT_EQ(shell("find in belt -type f -exec touch -d @1700000000 {} +").status, 0);
  }
};

TEST_F(Released, ResultsAndTheBaselineOpen) {
  for (const std::string results : {"whole.csv", "whole.json", "whole.jsonl"}) {
    EXPECT_TRUE(has_every_symbol(results)) << results;
    EXPECT_EQ(shell("beltscan report -o r.html " + results).status, 0);
    EXPECT_TRUE(has(read("r.html"), "read rate: 24 of 25")) << results;
  }
  EXPECT_EQ(shell("beltscan eval labels.csv --baseline baseline.jsonl").status, 0);
  EXPECT_EQ(shell("beltscan eval labels.csv --baseline baseline.jsonl --symbologies itf").status, 4);
}

TEST_F(Released, AFinishedRunStaysAndAStoppedOneGoesOn) {
  for (const std::string format : {".csv", ".json", ".jsonl"}) {
    resume_both_runs(format);
    const auto summary = nlohmann::json::parse(read("s.json"));
    const auto released = nlohmann::json::parse(read("summary.json"));
    EXPECT_GT(summary["resumed_frames"], 0);
    for (const auto& [key, value] : released.items()) EXPECT_TRUE(summary.contains(key)) << key;
    for (const char* key : {"frames", "ok", "no_read", "errors", "symbols"})
      EXPECT_EQ(summary[key], released[key]) << key;
  }
}

TEST_F(Released, AFinishedRunTakesInNewFrames) {
  write("in/15a.png", png_of("new"));
  for (const std::string format : {".csv", ".json", ".jsonl"}) {
    const Ran run = shell("beltscan decode in --resume --summary s.json -o whole" + format);
    EXPECT_TRUE(has(run.err, "26 frames keep the rows that version 0.1.0 gave")) << run.err;
    EXPECT_TRUE(has(read("s.json"), "\"decoded_now\": 2,"));  // with the error
    EXPECT_TRUE(has(read("whole" + format), "in/15a.png"));
    EXPECT_TRUE(has_every_symbol("whole" + format));
    EXPECT_FALSE(has(shell("beltscan decode in --resume -o whole" + format).err, "version"));
  }
}

TEST_F(Released, AStoppedShardEndsUnderItsOwnNumbering) {
  ASSERT_EQ(shell("beltscan decode pages --shard 0/2 --resume -o pages0.csv; beltscan merge pages0.csv "
                  "pages1.csv -o m.csv")
                .status,
            0);
  EXPECT_EQ(shell("cut -d, -f1-3,5 m.csv").out, shell("cut -d, -f1-3,5 pages.csv").out);
  // One that is not a shard loses the row of the side file, and no other.
  shell("beltscan decode pages --resume -o pages.csv");
  EXPECT_EQ(shell("cut -d, -f1-3,5 pages.csv").out, shell("beltscan decode pages | cut -d, -f1-3,5").out);
}

TEST_F(Released, ShardsMergeWithEachOtherAndWithTodays) {
  shell("beltscan merge part1.csv part0.csv -o merged.csv");
  EXPECT_EQ(read("merged.csv"), read("whole.csv"));
  shell("beltscan decode in --shard 1/2 -o new1.csv; beltscan merge part0.csv new1.csv -o mixed.csv");
  EXPECT_TRUE(has_every_symbol("mixed.csv"));
}

TEST_F(SecondRelease, ResultsPassesAndTheBaselineOpen) {
  for (const std::string format : {".csv", ".json", ".jsonl"}) {
    EXPECT_TRUE(has_every_symbol("whole" + format)) << format;
    EXPECT_TRUE(has_every_symbol("passes" + format, "belt.csv")) << format;
    EXPECT_EQ(shell("beltscan report -o r.html --summary s.json passes" + format).status, 0);
    EXPECT_EQ(json_in("s.json")["symbols"], 4) << format;
  }
  EXPECT_EQ(shell("beltscan eval labels.csv --baseline baseline.jsonl").status, 0);
  EXPECT_EQ(shell("beltscan eval labels.csv --baseline baseline.jsonl --symbologies itf").status, 4);
}

TEST_F(SecondRelease, SummariesAndExplanationsKeepTheirKeys) {
  EXPECT_EQ(shell("beltscan report whole.csv -o r.html --previous night.json --summary n.json").status, 0);
  EXPECT_TRUE(has_keys_of(json_in("night.json"), json_in("n.json")));
  shell("beltscan decode in -o d.json --summary s.json; beltscan explain in/10.png -o e.json");
  shell("beltscan passes belt -o p.json");
  EXPECT_TRUE(has_keys_of(json_in("summary.json"), json_in("s.json")));
  EXPECT_TRUE(has_keys_of(json_in("whole.json"), json_in("d.json")));
  EXPECT_TRUE(has_keys_of(json_in("passes.json"), json_in("p.json")));
  EXPECT_TRUE(has_keys_of(json_in("explain.json"), json_in("e.json")));
}

TEST_F(SecondRelease, AFinishedRunStaysAndAStoppedOneGoesOn) {
  for (const std::string format : {".csv", ".json", ".jsonl"}) {
    resume_both_runs(format);
    EXPECT_EQ(json_in("s.json")["resumed_frames"], 3);

    const std::string passes = read("passes" + format);
    EXPECT_EQ(shell("beltscan passes belt --resume --summary s.json -o passes" + format).status, 0);
    EXPECT_EQ(read("passes" + format), passes);
    EXPECT_EQ(json_in("s.json")["decoded_now"], 0);
  }
  EXPECT_EQ(shell("beltscan passes belt --resume --summary s.json -o passes-stopped.csv").status, 0);
  EXPECT_TRUE(has_every_symbol("passes-stopped.csv", "belt.csv"));
  EXPECT_EQ(json_in("s.json")["resumed_frames"], 24);
}

TEST_F(SecondRelease, ARunResumesAsIfItHadTheDefaultLimitOnRisk) {
  EXPECT_EQ(shell("beltscan decode in --resume --max-risk 0.0001 -o stopped.json").status, 2);
  shell(fmt::format("beltscan decode in --resume --max-risk {} -o stopped.json",
                    DecodeOptions::kDefaultMaxRisk));
  EXPECT_TRUE(has_every_symbol("stopped.json"));
}

TEST_F(SecondRelease, ShardsMergeWithEachOtherAndWithTodays) {
  shell("beltscan merge part1.csv part0.csv -o frames.csv; beltscan merge passes0.csv passes1.csv -o m.csv");
  EXPECT_EQ(read("frames.csv"), read("whole.csv"));
  EXPECT_EQ(read("m.csv"), read("passes.csv"));
  shell("beltscan passes belt --shard 1/2 -o new1.csv; beltscan merge passes0.csv new1.csv -o mixed.csv");
  EXPECT_TRUE(has_every_symbol("mixed.csv", "belt.csv"));
}

}  // namespace
}  // namespace beltscan::test
