// One row for each symbol that went by.

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "beltscan/batch.h"
#include "lab/synth/random.h"
#include "support.h"

namespace beltscan::test {
namespace {

constexpr int kHeight = 160;

// A belt with labels on it, and a camera above it.
class Belt {
 public:
  // A label every `spacing` pixels, after a bare stretch. A text of "?" is a symbol with a painted middle.
  Belt(const Texts& texts, int view, int spacing, float module = 2.2F)
      : whole_(2 * view + spacing * static_cast<int>(texts.size()), kHeight), view_(view) {
    Random random(1, 0);
    Plane& plane = whole_.plane;
    // Marks along one side show how the belt moves.
    for (int x = 0; x + 40 < plane.width(); x += static_cast<int>(random.between(40, 110))) {
      const auto grey = static_cast<float>(random.between(20, 140));
      const auto size = static_cast<int>(random.between(14, 36));
      for (int y = 0; y < size; ++y) std::fill_n(plane.row(y) + x, size, grey);
    }
    for (std::size_t index = 0; index < texts.size(); ++index) {
      const int middle = view + spacing * static_cast<int>(index) + spacing / 2;
      const bool is_ruined = texts[index] == "?";
      Canvas label = Canvas::with(encode(Symbology::kCode128, is_ruined ? "RUINED-1" : texts[index]), module);
      for (int y = 60; y < 140; ++y) {
        const float* bars = label.plane.row(label.plane.height() / 2);
        std::copy_n(bars, label.plane.width(), plane.row(y) + middle - label.plane.width() / 2);
        for (int x = -36; is_ruined && x < 36; ++x)
          plane.row(y)[middle + x] = (x + 36) / 4 % 2 == 0 ? 230 : 20;
      }
    }
  }

  // Where the camera's left edge is in each frame.
  [[nodiscard]] std::vector<int> places(int step = 45) const {
    std::vector<int> all;
    for (int x = 0; x + view_ <= whole_.plane.width(); x += step) all.push_back(x);
    return all;
  }

  // `shrink` pixels along the belt make one.
  std::string frame(int place, int shrink = 1) {
    Canvas canvas(view_ / shrink, kHeight);
    for (int y = 0; y < kHeight; ++y) {
      for (int x = 0; x < view_ / shrink; ++x) {
        const float* first = whole_.plane.row(y) + place + static_cast<std::ptrdiff_t>(x) * shrink;
        const float grey = 0.8F * std::accumulate(first, first + shrink, 0.F) / static_cast<float>(shrink);
        canvas.plane.row(y)[x] = lamp_spacing > 0 && x % lamp_spacing < 30 ? 255 : grey;
      }
    }
    return canvas.jpeg(95);
  }

  int lamp_spacing = 0;

 private:
  Canvas whole_;
  int view_;
};

class Passes : public InFolder {
 protected:
  static void shoot(Belt& belt, const std::vector<int>& places, const std::string& folder = "in",
                    int shrink = 1) {
    for (std::size_t index = 0; index < places.size(); ++index)
      write(fmt::format("{}/{:03}.jpg", folder, index), belt.frame(places[index], shrink));
  }

  static std::vector<FrameResult> passes(const std::string& input = "in") {
    std::vector<FrameResult> rows;
    Batch batch;
    batch.inputs = {input};
    find_passes(batch, [&](const FrameResult& row, const Totals&) { rows.push_back(row); });
    return rows;
  }

  // The text or the status of each, with a + where it was fused.
  static Texts outcomes(const std::string& input = "in") {
    Texts all;
    for (const FrameResult& row : passes(input)) {
      all.emplace_back(row.symbols.empty() ? std::string(name_of(row.status)) : row.symbols[0].text);
      if (!row.symbols.empty() && std::ranges::count(row.symbols[0].flags, "fused") > 0) all.back() += '+';
    }
    return all;
  }
};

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
  write("in/011.jpg", Canvas(700, kHeight).jpeg());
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

TEST_F(Passes, OfASimulatedFilmAreScoredAndReported) {
  ASSERT_EQ(shell("beltscan synth film --film --count 2 --size 640x480 --symbols 1 --step 90").status, 0);
  for (const std::string results : {"r.csv", "r.json"}) {
    shell("beltscan passes film -o " + results);
    EXPECT_EQ(shell("beltscan eval film --min-rate 100 --max-wrong 0 --results " + results).status, 0);
    ASSERT_EQ(shell("beltscan report -o r.html --summary s.json " + results).status, 0);
    EXPECT_EQ(nlohmann::json::parse(read("s.json"))["symbols"], 2);
    EXPECT_TRUE(has(read("r.html"), "symbols that went by"));
  }
  EXPECT_EQ(shell("beltscan eval film --min-rate 100 --max-wrong 0").status, 0);
}

}  // namespace
}  // namespace beltscan::test
