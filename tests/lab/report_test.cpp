#include <nlohmann/json.hpp>
#include "beltscan/error.h"
#include "core/symbology/code128.h"
#include "lab/path_pattern.h"

#include "support.h"

namespace beltscan::test {
namespace {

TEST(PathPattern, TakesFieldsFromTheEndOfThePath) {
  const PathPattern pattern("{camera}/{date}T{time}_{parcel}*.jpg");
  EXPECT_FALSE(pattern.match("cam/other.jpg"));
  const PathFacts facts = PathPattern("{camera}/{date}T{time}_{parcel}-*.jpg")
                              .match("/a/night.tar/top/20261218T0315_P_7-2.jpg")
                              .value();
  EXPECT_EQ(facts.camera, "top");
  EXPECT_EQ(facts.parcel, "P_7");
  EXPECT_EQ(moment_for_programs(facts.moment.value()), "2026-12-18T03:15:00");
  EXPECT_THROW(PathPattern("{lane}"), UsageError);
}

TEST(PathPattern, ReadsPlausibleTimesAndGuessesNone) {
  const auto time_in = [](const std::string& pattern, const std::string& path) {
    const auto moment = PathPattern(pattern).match(path).value().moment;
    return moment ? moment_for_programs(*moment) : "none";
  };
  for (const char* name : {"1797563700123", "2026-12-18T03.15.00", "20261218_031500_999"})
    EXPECT_EQ(time_in("{time}", name), "2026-12-18T03:15:00") << name;
  EXPECT_EQ(time_in("{time}", "03-15-59"), "03:15:59");
  for (const char* name :
       {"00017", "000075", "18-12-2026-031500", "12-18-2026", "20-12-10-0315", "18122026031500", "test"})
    EXPECT_EQ(time_in("{time}", name), "none") << name;
  EXPECT_EQ(time_in("{date}/*", "18-12-26/1"), "none");
  EXPECT_EQ(time_in("{time:%d_%m_%y_%H%M%S.%f}_{parcel}", "18_12_26_031500.25_P_1"), "2026-12-18T03:15:00");
  EXPECT_EQ(time_in("{date:%d/%b/%Y}/{time}", "in/18/Dec/2026/0315"), "2026-12-18T03:15:00");
  EXPECT_EQ(time_in("{time:%s%f}", "1797563700123"), "2026-12-18T03:15:00");
}

class Report : public InFolder {
 protected:
  void SetUp() override {
    InFolder::SetUp();
    const std::string unreadable = to_png(code128_of({code128::kStartC, 12, 34, 56, 78}, 1), 3);
    write("in/top/0100_P1.png", png_of("<b>"));
    write("in/top/0130_P2.png", unreadable);
    write("in/<img src=x onerror=alert(1)>/0200_P1.png", unreadable);
    write("in/side/0230_=P3.png", "no image");
  }

  static std::string page(const std::string& input, const std::string& results) {
    const Ran run = shell("beltscan decode " + input + " -q -o " + results + "; beltscan report " + results +
                          " -o r.html --pattern '{camera}/{time}_{parcel}.png'");
    EXPECT_EQ(run.status, 0);
    EXPECT_EQ(run.err, "");
    return read("r.html");
  }
};

TEST_F(Report, HasTheFiguresTheCropsAndTheUnreadParcels) {
  ASSERT_EQ(shell("tar -czf x.tgz in").status, 0);
  for (const auto& [input, results] :
       {std::pair("in", "r.csv"), std::pair("in", "r.json"), std::pair("x.tgz", "r.jsonl")}) {
    const std::string html = page(input, results);
    for (const char* part : {"<b>33.33%</b><span>read rate: 1 of 3", "by parcel: 1 of 3 read",
                             "<td>top<td>2<td>1<td>1<td>0<td>0<td>0<td>0.00%<td>50.00%",
                             "<td>check-failed<td>2", "data:image/jpeg;base64,/9j/", "not an image"}) {
      EXPECT_TRUE(has(html, part)) << results << part;
    }
    EXPECT_FALSE(has(html, "image not found"));
  }
  EXPECT_EQ(
      read("r.unread.csv"),
      "parcel,frames,first_file\r\n'=P3,1,x.tgz/in/side/0230_=P3.png\r\nP2,1,x.tgz/in/top/0130_P2.png\r\n");
}

TEST_F(Report, ShowsFramesFromWhereACameraWentBlind) {
  for (int minute = 10; minute < 60; ++minute)
    write("in/dark/03" + std::to_string(minute) + "_P9.png",
          minute < 35 ? png_of("A") : Canvas(64, 48).jpeg());
  const std::string html = page("in", "r.csv");
  EXPECT_LT(html.find("saw no symbol in 25 frames in a row, from 03:35 to 03:59"), html.find("read rate"));
  EXPECT_TRUE(has(html, "</svg><figcaption><b>03:34: the last with a symbol</b> in/dark/0334_P9.png"));
  EXPECT_TRUE(has(html, "</svg><figcaption><b>03:59: still blind</b>"));
}

TEST_F(Report, InABrowserNamesStayTextAndNothingIsLoaded) {
  EXPECT_FALSE(has(page("in", "r.csv"), "//www"));
  const Ran browser = browse("r.html");
  EXPECT_TRUE(has(browser.out, "<td>&lt;img src=x onerror=alert(1)&gt;</td>")) << browser.err;
  EXPECT_TRUE(has(browser.out, "<polygon"));
  EXPECT_TRUE(has(browser.out, "default-src 'none'"));
  for (const char* element : {"<img", "<script", "http:", "https:"})
    EXPECT_FALSE(has(browser.out, element)) << element;
}

class ReportWithoutTimes : public InFolder {};

TEST_F(ReportWithoutTimes, IsWrittenInTheOrderOfTheNamesAndSaysWhy) {
  for (const bool are_counters : {true, false}) {
    std::string results = "file,page,status,symbology,text\n";
    for (const std::string camera : {"a", "b"}) {
      for (int frame = 10; frame < 20; ++frame) {
        const std::string name = (are_counters ? "000" : "20261221-0100") + std::to_string(frame);
        results += camera + '/' + (!are_counters && frame == 15 ? "test" : name) + ".jpg,0,ok,itf,12\n";
      }
    }
    write("r.csv", results);
    const Ran run = shell("beltscan report r.csv -o r.html --summary s.json --pattern '{camera}/{time}.jpg'");
    EXPECT_EQ(run.status, 0);
    EXPECT_TRUE(has(run.err, "in the order of their names") && has(run.err, "{time:%")) << run.err;
    EXPECT_TRUE(has(read("r.html"), "in the order of their names"));
    const auto cameras = nlohmann::json::parse(read("s.json"))["cameras"];
    ASSERT_EQ(cameras.size(), 2);
    EXPECT_EQ(cameras[1]["frames"], 10);
    EXPECT_EQ(cameras[1]["from"], nullptr);
  }
}

}  // namespace
}  // namespace beltscan::test
