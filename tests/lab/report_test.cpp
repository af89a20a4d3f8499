#include "beltscan/error.h"
#include "core/symbology/code128.h"
#include "lab/report/path_pattern.h"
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
  EXPECT_EQ(parse_moment(facts.time).value().minutes, parse_moment("1797563700123").value().minutes);
  EXPECT_EQ(parse_moment("03-15-59").value().minutes, 195);
  EXPECT_FALSE(parse_moment("00017"));
  EXPECT_THROW(PathPattern("{lane}"), UsageError);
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
                             "<td>top<td>2<td>1<td>1<td>0<td>0<td>50.00%", "<td>check-failed<td>2",
                             "data:image/jpeg;base64,/9j/", "not an image"}) {
      EXPECT_TRUE(has(html, part)) << results << part;
    }
    EXPECT_FALSE(has(html, "image not found"));
  }
  EXPECT_EQ(
      read("r.unread.csv"),
      "parcel,frames,first_file\r\n'=P3,1,x.tgz/in/side/0230_=P3.png\r\nP2,1,x.tgz/in/top/0130_P2.png\r\n");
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

}  // namespace
}  // namespace beltscan::test
