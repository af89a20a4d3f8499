// Results that are brought up to date with inputs that have changed.

#include <nlohmann/json.hpp>

#include "beltscan/batch.h"
#include "lab/synth/random.h"
#include "support.h"

namespace beltscan::test {
namespace {

class Updates : public InFolder {
 protected:
  static void add(const std::string& folder, std::initializer_list<int> numbers) {
    for (const int number : numbers)
      write(folder + '/' + std::to_string(number) + ".png", png_of(std::to_string(number)));
  }

  // Returns how many frames it decoded.
  static int resume(const std::string& arguments, int status = 0) {
    const Ran run = shell("beltscan decode --resume --summary s.json " + arguments);
    EXPECT_EQ(run.status, status) << run.err;
    return nlohmann::json::parse(read("s.json"))["decoded_now"];
  }

  static std::string fresh(const std::string& arguments) { return shell("beltscan decode " + arguments).out; }
  static std::string texts(const std::string& results) {
    return shell("tail -n +2 " + results + " | cut -d, -f5 | tr '\\n' ' '").out;
  }
  static void age(const std::string& folder) {
    shell("find " + folder + " -type f -exec touch -d '1 hour ago' {} +");
  }
};

TEST_F(Updates, DecodeOnlyWhatIsNewChangedOrFailed) {
  for (const std::string format : {"csv", "json", "jsonl"}) {
    shell("rm -rf in");
    add("in/a", {10, 12});
    add("in/b", {20, 21});
    write("in/b/22.png", "");
    write("in/b/odd \"\\\xFF\n.png", png_of("odd"));
    age("in");
    const std::string arguments = "in -o r." + format;
    EXPECT_EQ(resume(arguments, 1), 6);
    EXPECT_EQ(resume(arguments, 1), 1);
    add("in/a", {11});
    add("in/b", {22});
    write("in/b/21.png", png_of("changed"));
    shell("touch in/a/10.png");
    EXPECT_EQ(resume(arguments), 3);
    EXPECT_EQ(read("r." + format), fresh("in --format " + format));
    EXPECT_EQ(resume(arguments), 0);
  }
  EXPECT_EQ(shell("ls r.csv*").out, "r.csv\nr.csv.run\n");
}

TEST_F(Updates, SeeAChangeWithinOneTickOfTheClock) {
  write("in/a.png", png_of("A"));
  shell("truncate -s 4000 in/a.png; cp -p in/a.png was");
  resume("in -o r.csv");
  write("in/a.png", png_of("B"));
  shell("truncate -s 4000 in/a.png; touch -r was in/a.png");
  resume("in -o r.csv");
  EXPECT_EQ(texts("r.csv"), "B ");
}

TEST_F(Updates, LeaveAloneWhatHasNotChanged) {
  add("cam", {10, 11});
  write("cam/notes.txt", "no image");
  shell("mkdir in; tar -czf in/x.tgz cam");
  age("in");
  resume("in -o r.csv");
  const std::string before = shell("stat -c '%i %y' r.csv r.csv.run").out;
  // Were it opened, these bytes would give an error.
  shell("cp -p in/x.tgz was; tr '\\0-\\377' x <was >in/x.tgz; touch -r was in/x.tgz");
  EXPECT_EQ(resume("in -o r.csv"), 0);
  EXPECT_TRUE(has(read("s.json"), "in/x.tgz/cam/notes.txt"));
  EXPECT_EQ(shell("stat -c '%i %y' r.csv r.csv.run").out, before);
}

TEST_F(Updates, KeepTheRowsOfGoneFilesInTheirPlaces) {
  add("z", {10, 12, 14});
  add("a/b", {20});
  add("a/b.c", {30});
  resume("z a -o r.csv");
  shell("mkdir away; mv z/10.png z/14.png a/b away");
  add("z", {11, 13, 15});
  for (int round = 0; round < 2; ++round) {
    EXPECT_TRUE(has(shell("beltscan decode z a -o r.csv --resume").err, "3 files have gone"));
    EXPECT_EQ(texts("r.csv"), "10 11 12 13 14 15 20 30 ");
  }
  shell("mv away/b a; mv away/* z");
  EXPECT_EQ(resume("z a -o r.csv"), 0);
  EXPECT_EQ(read("r.csv"), fresh("z a"));
}

TEST_F(Updates, LoseNothingWhileStorageIsAway) {
  add("in", {10, 11, 12});
  resume("in -o r.csv --min-frames 3");
  shell("mv in away");
  resume("in -o r.csv", 1);
  EXPECT_EQ(texts("r.csv"), " 10 11 12 ");
  shell("mkdir in");
  resume("in -o r.csv --min-frames 1", 4);
  EXPECT_EQ(texts("r.csv"), "10 11 12 ");
  shell("rmdir in; mv away in");
  EXPECT_EQ(resume("in -o r.csv --min-frames 3"), 0);
  EXPECT_EQ(read("r.csv"), fresh("in"));
}

TEST_F(Updates, FollowAnArchiveThatComesLateAndIsReplaced) {
  add("cam", {10, 11, 12, 13});
  shell("tar --sort=name --mtime=@0 -cf whole cam");
  const std::string tar = read("whole");
  const std::size_t third = tar.find("cam/12.png");
  resume("x.tar -o r.csv", 1);
  write("x.tar", tar.substr(0, third + 600).append(tar.size() - third - 600, '\0'));
  resume("x.tar -o r.csv", 1);
  write("x.tar", tar);
  EXPECT_EQ(resume("x.tar -o r.csv"), 2);
  EXPECT_EQ(read("r.csv"), fresh("x.tar"));

  write("x.tar", tar.substr(0, third));
  resume("x.tar -o r.csv", 1);
  EXPECT_EQ(texts("r.csv"), "10 11  12 13 ");

  write("cam/10.png", png_of("99"));
  shell("rm cam/13.png; tar --sort=name --mtime=@0 -cf x.tar cam");
  EXPECT_EQ(resume("x.tar -o r.csv"), 1);
  EXPECT_EQ(read("r.csv"), fresh("x.tar"));
}

TEST_F(Updates, DoNotPassOffAnotherStream) {
  write("a.png", png_of("A"));
  write("b.png", png_of("B"));
  resume("- -o r.csv <a.png");
  EXPECT_EQ(resume("- -o r.csv <a.png"), 0);
  resume("- -o r.csv <b.png");
  EXPECT_EQ(texts("r.csv"), "B ");
}

TEST_F(Updates, GoOnInsideATiff) {
  add("in", {10, 11, 12, 13, 14, 15});
  ASSERT_EQ(shell("convert in/*.png x.tif").status, 0);
  std::atomic<bool> stop = false;
  Batch batch;
  batch.inputs = {"x.tif"};
  batch.threads = 1;
  batch.stop = &stop;
  decode_to_file(batch, {"r.csv", {}},
                 [&](const FrameResult& frame, const Totals&) { stop = frame.page == 1; });
  EXPECT_EQ(resume("x.tif -o r.csv"), 4);
  EXPECT_EQ(read("r.csv"), fresh("x.tif"));
}

TEST_F(Updates, SurviveACrashBetweenTheirTwoRenames) {
  add("in", {10, 12});
  resume("in -o r.csv");
  shell("cp r.csv old; cp r.csv.run old.run");
  add("in", {11});
  resume("in -o r.csv");
  shell("mv r.csv.run r.csv.run.new; cp old.run r.csv.run");
  EXPECT_EQ(resume("in -o r.csv"), 0);
  shell("mv r.csv r.csv.new; mv r.csv.run r.csv.run.new; cp old r.csv; cp old.run r.csv.run");
  EXPECT_EQ(resume("in -o r.csv"), 1);
  EXPECT_EQ(read("r.csv"), fresh("in"));
}

TEST_F(Updates, SurviveKillsWhileTheFolderGrows) {
  Random random(2, 0);
  const std::array pictures = {png_of("A"), png_of("BB"), png_of("CCC")};
  for (int kill = 0; kill < 15; ++kill) {
    for (int file = 0; file < 60; ++file)
      write("in/" + std::to_string(random.integer(0, 2000)) + ".png", pictures.at(random.integer(0, 2)));
    shell("timeout -s KILL " + std::to_string(random.between(0.01, 0.16)) +
          " beltscan decode in -o r.json --resume");
  }
  resume("in -o r.json");
  EXPECT_EQ(read("r.json"), fresh("in --format json"));
}

}  // namespace
}  // namespace beltscan::test
