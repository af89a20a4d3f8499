// What released programs wrote still opens, resumes and merges.

#include <nlohmann/json.hpp>

#include "support.h"

namespace beltscan::test {
namespace {

class Released : public InFolder {
 protected:
  void SetUp() override {
    InFolder::SetUp();
    ASSERT_EQ(shell("cp -r '" BELTSCAN_SOURCE "/tests/released/533a7fb/.' .").status, 0);
  }

  static bool has_every_symbol(const std::string& results) {
    return has(
        shell("beltscan eval labels.csv --min-rate 100 --max-wrong 0 --results " + results + " && echo all")
            .out,
        "\nall\n");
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
    const std::string whole = read("whole" + format);
    EXPECT_EQ(shell("beltscan decode in --resume -o whole" + format).status, 1);
    EXPECT_EQ(read("whole" + format), whole);

    EXPECT_FALSE(has_every_symbol("stopped" + format));
    EXPECT_EQ(shell("beltscan decode in --resume --summary s.json -o stopped" + format).status, 1);
    EXPECT_TRUE(has_every_symbol("stopped" + format));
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

}  // namespace
}  // namespace beltscan::test
