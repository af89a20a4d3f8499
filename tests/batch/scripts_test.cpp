// The scripts for a timer and for Slurm.

#include "support.h"

namespace beltscan::test {
namespace {

class Scripts : public InFolder {
 protected:
  void SetUp() override {
    InFolder::SetUp();
    for (const char* camera : {"top", "side"})
      write(std::string("frames/") + camera + "/1.png", png_of(camera));
    // It runs each job at once, and like sbatch without --wait tells nothing of how that went.
    write("bin/sbatch", R"(#!/bin/bash
last=0
while [[ $1 == --* ]]; do [[ $1 == --array=* ]] && last=${1##*-}; [[ $1 == --wait ]] && waits=1; shift; done
for task in $(seq 0 $last); do SLURM_ARRAY_TASK_ID=$task "$@" >&2; status=$?; done
echo 7
exit $((waits ? status : 0)))");
    ASSERT_EQ(
        shell("chmod +x bin/sbatch; tar -cf whole frames; tar -cf top frames/top; head -c 1800 whole >half")
            .status,
        0);
  }

  static Ran run(const std::string& before, const std::string& script) {
    return shell("night() { date -d \"$1 days ago\" +%F; }; export BELTSCAN='" BELTSCAN_PROGRAM
                 "' PATH=$PWD/bin:$PATH\n" +
                 before + "\n'" BELTSCAN_SOURCE "/tools/'" + script);
  }
  static Ran nightly(const std::string& before, const std::string& options = "") {
    return run(before, "night-run " + options + " -o 'out put' %F.tar");
  }
  static Ran on_slurm(const std::string& before, const std::string& shards) {
    return run(before, "slurm-run -w -n " + shards + " -o r.csv night.tar");
  }
  static std::string count(const std::string& ending) {
    return shell("ls 'out put' | grep -c " + ending + '$').out;
  }
};

TEST_F(Scripts, ANightFailsUntilItsArchiveIsWhole) {
  for (const auto& [before, cause] :
       {std::pair("", "is missing"), std::pair("cp half $(night 1).tar", "cut short"),
        std::pair("tar -cf $(night 1).tar -T /dev/null", "too few")}) {
    const Ran ran = nightly(before);
    EXPECT_EQ(ran.status, 3) << before;
    EXPECT_TRUE(has(ran.err, cause)) << ran.err;
  }
  EXPECT_EQ(nightly("cp whole $(night 1).tar", "-m 3").status, 3);
  EXPECT_EQ(nightly("").status, 0);
  EXPECT_EQ(nightly("rm *.tar").status, 0);
}

TEST_F(Scripts, MissedNightsAreCaughtUpAndCompared) {
  EXPECT_EQ(nightly("cp whole $(night 4).tar; cp whole $(night 3).tar").status, 3);
  EXPECT_EQ(count("done"), "2\n");
  const Ran caught_up = nightly("cp whole $(night 2).tar; cp top $(night 1).tar", "-d 1");
  EXPECT_EQ(caught_up.status, 4);
  EXPECT_TRUE(has(caught_up.err, "missing: side: ")) << caught_up.err;
  EXPECT_EQ(count("html"), "4\n");
  EXPECT_EQ(nightly("").status, 0);
}

TEST_F(Scripts, AManifestIsAwaitedAndItsPageFollowsIt) {
  const Ran early = nightly("cp whole $(night 1).tar", "-l %F.txt");
  EXPECT_EQ(early.status, 3);
  EXPECT_TRUE(has(early.err, ".txt is missing")) << early.err;
  EXPECT_TRUE(has(nightly("printf 'top\\nend\\n' >$(night 1).txt", "-l %F.txt").err, "1 missing"));
  EXPECT_EQ(count("parcels.html"), "1\n");
  EXPECT_FALSE(has(nightly("", "-l %F.txt").err, "expected"));
  const Ran corrected = nightly("printf 'to,nr\\nA,top\\n' >$(night 1).txt", "-l %F.txt -k nr");
  EXPECT_EQ(corrected.status, 0);
  EXPECT_TRUE(has(corrected.err, "0 missing")) << corrected.err;

  EXPECT_EQ(run("", "slurm-run -w -n 2 -l list -o r.csv whole").status, 3);
  EXPECT_EQ(run("printf 'top\\nend\\n' >list", "slurm-run -w -n 2 -l list -o r.csv whole").status, 0);
  EXPECT_TRUE(has(read("r.parcels.csv"), "top,seen") && exists("r.parcels.html"));
}

TEST_F(Scripts, SlurmFailsOnAnArchiveThatIsMissingOrCutShort) {
  for (const std::string shards : {"1", "2"}) {
    EXPECT_EQ(on_slurm("rm -rf night.tar r.*", shards).status, 3);
    EXPECT_EQ(on_slurm("cp half night.tar", shards).status, 3);
    EXPECT_EQ(on_slurm("cp whole night.tar", shards).status, 0);
    EXPECT_EQ(read("r.csv"), shell("beltscan decode night.tar").out);
  }
  // Parts of an earlier run do not stand in for jobs that failed.
  EXPECT_EQ(run("", "slurm-run -w -n 2 -o r.csv night.tar --effort max").status, 3);
}

}  // namespace
}  // namespace beltscan::test
