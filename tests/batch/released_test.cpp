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

TEST_F(Released, ShardsMergeWithEachOtherAndWithTodays) {
  shell("beltscan merge part1.csv part0.csv -o merged.csv");
  EXPECT_EQ(read("merged.csv"), read("whole.csv"));
  shell("beltscan decode in --shard 1/2 -o new1.csv; beltscan merge part0.csv new1.csv -o mixed.csv");
  EXPECT_TRUE(has_every_symbol("mixed.csv"));
}

}  // namespace
}  // namespace beltscan::test
