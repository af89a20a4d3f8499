#include <zint.h>

#include <nlohmann/json.hpp>
#include <set>

#include "core/symbology/code128.h"
#include "support.h"

namespace beltscan::test {
namespace {

using Json = nlohmann::json;

class Explain : public InFolder {
 protected:
  // One symbol that reads, one with a bad check, and a grille.
  void SetUp() override {
    InFolder::SetUp();
    Canvas canvas(900, 600);
    canvas.draw(zint(BARCODE_CODE128, "<script>x"), {250, 130}, 2.5F, 10);
    canvas.draw(code128_of({code128::kStartC, 12, 34, 56, 78}, 1), {620, 330}, 3, 70);
    for (int bar = 0; bar < 20; ++bar)
      canvas.plane.fill(Interval{60, 64}.shifted(9.F * static_cast<float>(bar)), {400, 500}, 30);
    write("in/<img src=x>.jpg", canvas.jpeg());
  }
};

TEST_F(Explain, ShowsWhatDecodeGivesAndTheRuleForEachCandidate) {
  const Json explained = Json::parse(shell("beltscan explain in/*.jpg").out);
  const Json decoded = Json::parse(shell("beltscan decode in/*.jpg --format jsonl").out);
  for (const auto& [key, value] : decoded.items()) EXPECT_EQ(explained.at(key), value) << key;

  const Json& candidates = explained.at("candidates");
  ASSERT_GE(candidates.size(), 3U);
  EXPECT_EQ(candidates[0]["outcome"], "read");
  EXPECT_EQ(candidates[0]["text"], "<script>x");
  EXPECT_EQ(candidates[0]["corners"], decoded["symbols"][0]["corners"]);
  EXPECT_EQ(candidates[0]["measured"], decoded["symbols"][0]["risk"]);
  EXPECT_LT(candidates[0]["measured"], candidates[0]["limit"]);
  EXPECT_EQ(candidates[1]["outcome"], "unread");
  EXPECT_EQ(candidates[1]["rule"], "check");
  EXPECT_EQ(candidates[1]["reason"], "check-failed");
  EXPECT_TRUE(std::any_of(candidates.begin() + 2, candidates.end(), [](const Json& one) {
    return one["outcome"] == "dismissed" && (one["rule"] == "periodic" || one["rule"] == "even-stripes") &&
           one["measured"] > one["limit"];
  }));
  EXPECT_GT(explained["never_decompressed_pixels"], 900 * 600 / 2);
  EXPECT_EQ(Json::parse(shell("beltscan explain in/*.jpg --no-skim").out)["never_decompressed_pixels"], 0);
  EXPECT_EQ(Json::parse(shell("beltscan explain in/*.jpg --symbologies itf").out)["symbols"].size(), 0U);
}

TEST_F(Explain, ShowsEveryReadingWithItsMeasurementsAndTerms) {
  Canvas canvas = Canvas::with(zint(BARCODE_C25INTER, "1234567890"));
  canvas.blur(1);
  write("itf.jpg", canvas.jpeg());
  const Json explained = Json::parse(shell("beltscan explain itf.jpg --max-risk 0").out);
  const Json& candidate = explained.at("candidates").at(0);
  EXPECT_EQ(candidate["outcome"], "unread");
  EXPECT_EQ(candidate["rule"], "risk");
  std::set<std::string> methods;
  for (const Json& one : explained["candidates"]) {
    for (const Json& reading : one.at("readings")) {
      if (reading["text"] == "1234567890") methods.insert(reading["method"]);
    }
  }
  EXPECT_EQ(methods, (std::set<std::string>{"scanlines", "merged", "blur-fit", "ink-fit"}));
  const Json& merged = candidate["readings"].at(0);
  EXPECT_EQ(merged["measurements"]["halves"], 2);
  EXPECT_GT(merged["risk"], 0);
  EXPECT_EQ(merged["odds"]["part"]["through_check"], 1);
  const Json& factors = merged.at("odds").at("part").at("factors");
  EXPECT_FALSE(factors.empty());
  for (const auto& [measure, factor] : factors.items()) {
    EXPECT_TRUE(merged["measurements"].contains(measure)) << measure;
    EXPECT_GE(factor, 1) << measure;
  }
}

TEST_F(Explain, ShowsTheFactorForWhatTheDataSays) {
  // There is no month 34.
  for (const auto& [month, factor] : {std::pair(12, 1), std::pair(34, 20)}) {
    write("gs1.jpg", Canvas::with(code128_of({code128::kStartC, code128::kFnc1, 17, 26, month, 24})).jpeg());
    const Json explained = Json::parse(shell("beltscan explain gs1.jpg").out);
    EXPECT_EQ(explained.at("candidates").at(0).at("readings").at(0).at("data_factor"), factor);
    ASSERT_EQ(shell("beltscan explain gs1.jpg -o gs1.html").status, 0);
    EXPECT_EQ(has(read("gs1.html"), "What its data says<td><td>× 20"), factor == 20);
  }
}

TEST_F(Explain, FindsAFrameAsResultsNameIt) {
  write("a.png", png_of("FIRST"));
  write("b.png", png_of("SECOND"));
  ASSERT_EQ(shell("convert a.png b.png two.tif; convert a.png a.jpg; convert b.png b.jpg; cat a.jpg b.jpg "
                  ">video.mjpeg; tar -czf x.tgz a.png two.tif")
                .status,
            0);
  for (const char* frame : {"two.tif --page 1", "video.mjpeg --page 1", "x.tgz/two.tif --page 1", "- <b.png"})
    EXPECT_EQ(Json::parse(shell(std::string("beltscan explain ") + frame).out)["candidates"][0]["text"],
              "SECOND")
        << frame;
  for (const auto& [frame, cause] :
       {std::pair("two.tif --page 2", "no page 2"), std::pair("gone.jpg", "gone.jpg"),
        std::pair("in", "folder"), std::pair("x.tgz", "member")}) {
    const Ran run = shell(std::string("beltscan explain ") + frame);
    EXPECT_EQ(run.status, 1) << frame;
    EXPECT_TRUE(has(run.err, cause)) << run.err;
  }
  EXPECT_EQ(shell("beltscan explain a.png -o b.png").status, 2);
}

TEST_F(Explain, InABrowserTextStaysTextAndTheOutlinesAreDrawn) {
  ASSERT_EQ(shell("beltscan explain in/*.jpg -o e.html").status, 0);
  const Ran browser = browse("e.html");
  for (const char* part : {"<code>&lt;script&gt;x</code>", "&lt;img src=x&gt;.jpg</h1>", "never decompressed",
                           "rule check", "Scanlines that gave this text"})
    EXPECT_TRUE(has(browser.out, part)) << part << browser.err;
  for (const char* part : {"<img", "<script", "http:", "https:"})
    EXPECT_FALSE(has(browser.out, part)) << part;

  browse("e.html", "--window-size=1200,700 --screenshot=e.png");
  // The green of a read, the red of a no-read, and the ink, in the picture's half of the page.
  for (const std::string colour : {"#14a04b", "#f0421d", "#1e1e1e"}) {
    const Ran count = shell("convert e.png -crop 650x600+0+100 -fuzz 4% -fill white +opaque '" + colour +
                            "' -fill black +opaque white -format '%[fx:int((1-mean)*w*h)]' info:");
    EXPECT_GT(std::stoi(count.out), 200) << colour;
  }
}

}  // namespace
}  // namespace beltscan::test
