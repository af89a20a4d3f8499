// Nights that are written straight into results, and the alerts that they raise.

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "beltscan/error.h"
#include "beltscan/formats.h"
#include "beltscan/report.h"
#include "lab/synth/random.h"
#include "support.h"

namespace beltscan::test {
namespace {

enum class Sight : std::uint8_t { kNoFrame, kRead, kFaulty, kUnread, kEmpty, kCutShort };
using enum Sight;
using Camera = std::function<Sight(int minute)>;

class Alerts : public InFolder {
 protected:
  Sight usual() { return random_.chance(0.15) ? kEmpty : random_.chance(0.03) ? kUnread : kRead; }

  // As usual, but for these minutes.
  Camera with(Sight sight, int from, int to, double share = 1) {
    return [=, this](int minute) {
      return minute >= from && minute < to && random_.chance(share) ? sight : usual();
    };
  }
  Camera good() { return with(kRead, 0, 0); }

  // Five hours from 21:00, with up to one frame a minute.
  static void write_night(const std::map<std::string, Camera>& cameras, const std::string& folder = "night") {
    std::string csv(Formatter().header());
    for (const auto& [name, camera] : cameras) {
      for (int minute = 0; minute < 300; ++minute) {
        const Sight sight = camera(minute);
        FrameResult frame;
        frame.file =
            fmt::format("{}/{}/{:02}{:02}00.jpg", folder, name, (21 + minute / 60) % 24, minute % 60);
        if (sight == kRead || sight == kFaulty) {
          frame.status = Status::kOk;
          frame.symbols.resize(2);
          frame.symbols[0].text = std::to_string(minute);
          frame.symbols[0].corners[0].x = 5;
          if (sight == kFaulty) frame.symbols[0].flags = {"print-fault"};
        }
        if (sight == kUnread) frame.unread = {{{}, Reason::kBlur}};
        if (sight == kCutShort) frame.detail = "damaged JPEG: the file is cut short";
        if (sight != kNoFrame) csv += Formatter().frame(frame);
      }
    }
    write("r.csv", csv);
  }

  static beltscan::Report report(const std::string& previous = "",
                                 const std::string& pattern = "{time}.jpg") {
    return make_report({"r.csv", pattern, "", 48, previous});
  }

  static Texts alerts(const std::string& previous = "") {
    Texts found;
    const auto summary = nlohmann::json::parse(report(previous).summary);
    for (const auto& alert : summary["alerts"]) {
      const std::string camera = alert["camera"].is_null() ? "all" : alert["camera"];
      found.push_back(camera.substr(camera.find('/') + 1) + ' ' + alert["kind"].get<std::string>());
    }
    return found;
  }

  Random random_{3, 0};
};

TEST_F(Alerts, AQuietNightHasNone) {
  for (int night = 0; night < 20; ++night) {
    const auto in_a_break = [&](Sight sight, const Camera& camera) {
      return [=](int minute) { return minute >= 120 && minute < 170 ? sight : camera(minute); };
    };
    const Sight pause = night % 2 == 0 ? kNoFrame : kEmpty;
    write_night({{"top", in_a_break(pause, good())},
                 {"left", in_a_break(pause, with(kCutShort, 7, 9))},
                 {"under", in_a_break(pause, with(kEmpty, 0, 300, 0.93))},
                 {"triggered", in_a_break(pause, with(kNoFrame, 0, 300, 0.8))}});
    EXPECT_EQ(alerts(night > 0 ? "last.json" : ""), Texts{}) << night;
    write("last.json", report().summary);
  }
  EXPECT_TRUE(has(report().html, "No alerts"));
}

TEST_F(Alerts, NameEachBrokenCamera) {
  write_night({{"good", good()},
               {"blind", with(kEmpty, 180, 300)},
               {"dark", with(kEmpty, 0, 300)},
               {"stopped", with(kNoFrame, 100, 130)},
               {"dead", with(kNoFrame, 200, 300)},
               {"cut", with(kCutShort, 250, 300)},
               {"soft", with(kUnread, 150, 300, 0.4)},
               {"worn", with(kFaulty, 150, 300, 0.4)}});
  EXPECT_EQ(alerts(), (Texts{"blind blind", "dark blind", "dead gap", "stopped gap", "cut damaged-files",
                             "soft read-rate", "worn print-fault"}));
  const auto gap = nlohmann::json::parse(report().summary)["alerts"][3];
  EXPECT_EQ(gap["from"], "22:39:00");
  EXPECT_EQ(gap["to"], "23:10:00");
  const Ran run = shell("beltscan report r.csv -o r.html --pattern '{time}.jpg' --fail-on-alert");
  EXPECT_EQ(run.status, 4);
  EXPECT_TRUE(has(read("r.html"), "7 alerts"));
  EXPECT_EQ(shell("beltscan report r.csv -o r.html").status, 0);
}

TEST_F(Alerts, ALongSpellIsNoBreakEvenIfEveryCameraHasIt) {
  write_night({{"top", with(kEmpty, 150, 300)}, {"left", with(kEmpty, 150, 300)}});
  EXPECT_EQ(alerts(), (Texts{"left blind", "top blind"}));
}

TEST_F(Alerts, CompareWithThePreviousNightWhateverItsFolder) {
  write_night({{"top", good()}, {"left", good()}, {"soft", good()}, {"worn", good()}}, "monday.tar");
  write("last.json", report().summary);
  write_night({{"top", good()}, {"soft", with(kUnread, 0, 300, 0.2)}, {"worn", with(kFaulty, 0, 300, 0.3)}},
              "tuesday.tar");
  EXPECT_EQ(alerts(), Texts{});
  EXPECT_EQ(alerts("last.json"), (Texts{"left missing", "soft read-rate", "worn print-fault"}));
  EXPECT_TRUE(has(report("last.json").html, "<b>900<small>−300</small></b>"));
  EXPECT_THROW(report("r.csv"), UsageError);
}

TEST_F(Alerts, OfTheWholeRun) {
  write_night({});
  EXPECT_EQ(alerts(), Texts{"all missing"});
  write_night({{"top", good()}});
  const std::string whole = read("r.csv");
  write("r.csv", whole + "night.tar,0,error,,,,,,,,,,,,,,,,,,,,the archive is cut short\r\n");
  EXPECT_EQ(alerts(), Texts{"all damaged-files"});
  write("r.csv", whole + "night/top/020000.jpg,0,no-c");
  EXPECT_EQ(alerts(), Texts{"all unfinished"});
}

TEST_F(Alerts, TellOfARunThatDidNotFinishUntilItHas) {
  for (int number = 0; number < 40; ++number) write(fmt::format("in/{}.png", number), png_of("A"));
  for (const std::string results : {"r.csv", "r.json"}) {
    const std::string report = "; beltscan report -o r.html --fail-on-alert " + results;
    const Ran cut = shell("(ulimit -f 2; beltscan decode in -o " + results + ')' + report);
    EXPECT_EQ(cut.status, 4);
    EXPECT_TRUE(has(cut.err, "unfinished: "));
    EXPECT_EQ(shell("beltscan decode in --resume -o " + results + report).status, 0);
  }
}

TEST_F(Alerts, AndThePageAreTheSameAfterASpreadsheet) {
  write_night({{"top", good()}, {"blind", with(kEmpty, 180, 300)}, {"soft", with(kUnread, 150, 300, 0.4)}});
  shell("cp r.csv whole");
  for (const std::string pattern : {"", "{camera}/{time}.jpg"}) {
    shell("cp whole r.csv");
    const beltscan::Report expected = report("", pattern);
    shell(
        "(echo Night; head -n 1 whole; tail -n +2 whole | sort -t, -k5,5 -k1,1r) | tr ,. ';,' | sed "
        "'s/,jpg/.jpg/' | iconv -t UTF-16 >r.csv");
    EXPECT_EQ(report("", pattern).html, expected.html);
    EXPECT_EQ(report("", pattern).summary, expected.summary);
  }
  for (const char* lines : {"9", "99"}) {
    const Ran run =
        shell(fmt::format("(tail -n {} whole; cat whole) >r.csv; beltscan report r.csv -o r.html", lines));
    EXPECT_EQ(run.status, 2);
    EXPECT_TRUE(has(run.err, "sort")) << run.err;
  }
}

TEST_F(Alerts, TimesThatNeedAFormatGetAWarning) {
  write("r.csv", "file,text\ntop/17-12-2026-180000.jpg,A\n");
  EXPECT_TRUE(has(report().warning, "{time:%d-%m-%Y-%H%M%S}"));
  EXPECT_TRUE(has(report("", "{time:%d-%m-%Y-%H%M%S}.jpg").html, "17 Dec 18:00"));
}

}  // namespace
}  // namespace beltscan::test
