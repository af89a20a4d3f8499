// `reconcile` and `find`, on results that are written here row by row.

#include "beltscan/parcels.h"

#include <fmt/format.h>

#include <map>
#include <nlohmann/json.hpp>
#include <numeric>

#include "batch/loose_search.h"
#include "beltscan/error.h"
#include "lab/parcels/near_numbers.h"
#include "lab/synth/random.h"
#include "support.h"

namespace beltscan::test {
namespace {

class Parcels : public InFolder {
 protected:
  static constexpr const char* kPattern = "{camera}/{time}.png";

  static FrameResult frame(const std::string& place, const std::string& text, const std::string& raw = "") {
    FrameResult result;
    result.file = place + ".png";
    result.status = Status::kOk;
    Symbol& symbol = result.symbols.emplace_back();
    symbol.symbology = raw.empty() ? Symbology::kCode128 : Symbology::kGs1128;
    symbol.text = text;
    symbol.raw = raw.empty() ? text : raw;
    return result;
  }

  static void store(const std::vector<FrameResult>& frames, const std::string& path = "r.csv") {
    const Formatter formatter = {format_for(path), true, !frames.empty() && frames[0].pass};
    std::string text(formatter.header());
    for (const FrameResult& one : frames)
      text.append(&one != frames.data() ? formatter.separator() : "").append(formatter.frame(one));
    write(path, text.append(formatter.footer()));
  }

  static Reconciliation against(std::string_view manifest, const std::string& column = "") {
    write("m.csv", manifest);
    return reconcile({"m.csv", {"r.csv"}, column, kPattern});
  }

  // As in "A1 seen, B2 missing".
  static std::string statuses(const Reconciliation& parcels) {
    std::vector<std::string> rows(parcels.size());
    for (std::size_t index = 0; index < rows.size(); ++index)
      rows[index] = fmt::format("{} {}", parcels.row(index).number, name_of(parcels.row(index).status));
    return fmt::format("{}", fmt::join(rows, ", "));
  }

  static std::string warnings(const Reconciliation& parcels) {
    return fmt::format("{}", fmt::join(parcels.notes().warnings, "\n"));
  }

  static std::string refusal(std::string_view manifest, const std::string& column = "") {
    try {
      return statuses(against(manifest, column));
    } catch (const UsageError& error) {
      return error.what();
    }
  }
};

TEST_F(Parcels, NumbersMatchAsPeopleTypeThemAndNeverInPart) {
  const std::vector<FrameResult> frames = {
      frame("a/0100", "Lot 7/é-\"x\\y\",1"),
      frame("a/0101", "%001234505551234567890101276"),
      frame("a/0102", "JJD000390001122334455"),
      frame("a/0103", "(00)340123450000000420(37)5", "00340123450000000420375"),
      frame("a/0104", "(420)10001(94)05512345678901234569",
            "42010001\x1D"
            "9405512345678901234569"),
      frame("a/0105", "(10)AB12(21)XY34",
            "10AB12\x1D"
            "21XY34"),
      frame("a/0106", "1001901234500010003000271828182841")};
  const std::map<std::string, std::size_t> typed = {
      {"lot7/É-\"X\\Y\",1", 0},       {"0555 1234 5678 90", 1},
      {"05551234567890 k", 1},        {"001234505551234567890101276K", 1},
      {"jd000390001122334455", 2},    {"340123450000000420", 3},
      {"00 340123450000000420", 3},   {"(00) 340123450000000420", 3},
      {"9405512345678901234569", 4},  {"420 100011234 9405512345678901234569", 4},
      {"(10)ab12 (21)xy34", 5},       {"10AB1221XY34", 5},
      {"2718\u00A02818\u00A02841", 6}};
  for (const std::string results : {"r.csv", "r.json", "r.jsonl"}) {
    // The rows around them make `find` pass over whole blocks.
    std::vector<FrameResult> all(2000, frame("a/0000", "FILLER"));
    all.insert(all.begin() + 1000, frames.begin(), frames.end());
    store(all, results);
    for (const auto& [number, index] : typed) {
      const Sightings sightings = find_number({number, {results}});
      ASSERT_EQ(sightings.found.size(), 1) << number << " in " << results;
      EXPECT_EQ(sightings.found[0].frame.file, frames[index].file);
      EXPECT_TRUE(find_number({number.substr(2, number.size() - 3), {results}}).found.empty()) << number;
    }
  }
  for (const auto& [number, index] : typed) {
    if (index > 0) {
      EXPECT_EQ(against(number).row(0).first.value_or(ParcelPlace()).file, frames[index].file) << number;
    }
  }
}

TEST_F(Parcels, StrangersNeedACarrierOrAShapeOfTheManifest) {
  store({frame("a/0100", "PK100001"), frame("a/0101", "pk 477774"), frame("a/0102", "PK477774"),
         frame("a/0103", "PK47777"), frame("a/0104", "TBA314159265358"),
         frame("a/0105", "(420)10001", "42010001"), frame("a/0106", "(91)654321", "91654321")});
  EXPECT_EQ(statuses(against("PK100001\n12345678\n")),
            "PK100001 seen, 12345678 missing, pk 477774 unexpected, TBA314159265358 unexpected, 91654321 "
            "unexpected");
}

TEST_F(Parcels, ARepeatIsAPauseAtOneCameraInAnyOrderOfRows) {
  Random random(26, 3);
  std::vector<FrameResult> frames;
  std::string manifest;
  std::vector<ParcelStatus> wanted;
  for (int parcel = 0; parcel < 300; ++parcel) {
    const std::string number = fmt::format("PK{:06}", parcel);
    manifest += number + '\n';
    wanted.push_back(ParcelStatus::kSeen);
    for (const char* camera : {"top", "exit"}) {
      // Some cross midnight.
      int second = 86'000 + random.integer(0, 600);
      for (int reads = random.integer(1, 8), read = 0; read < reads; ++read) {
        const int pause = random.integer(30, 63);
        if (read > 0 && pause > 60) wanted.back() = ParcelStatus::kRepeated;
        second += pause;
        frames.push_back(frame(
            fmt::format("{}/{:02}{:02}{:02}", camera, second / 3600 % 24, second / 60 % 60, second % 60),
            number));
      }
    }
  }
  std::vector<std::string> ends;
  for (int order = 0; order < 2; ++order) {
    store(frames);
    const Reconciliation parcels = against(manifest);
    for (std::size_t index = 0; index < wanted.size(); ++index) {
      const ParcelRow row = parcels.row(index);
      EXPECT_EQ(row.status, wanted[index]) << row.number;
      const std::string own = row.first.value_or(ParcelPlace()).time + row.last.value_or(ParcelPlace()).time;
      if (order == 0) ends.push_back(own);
      EXPECT_EQ(own, ends[index]);
    }
    for (int index = 1; index < std::ssize(frames); ++index)
      std::swap(frames[index], frames[random.integer(0, index)]);
  }
  EXPECT_GT(std::ranges::count(wanted, ParcelStatus::kRepeated), 50);
}

TEST_F(Parcels, APassLastsFromItsFirstFrameToItsLast) {
  const auto pass = [](const std::string& text, double from, double to) {
    FrameResult best = frame("top/20261221010000", text);
    best.pass = {{best.file, 0, from}, {best.file, 9, to}, 9, 9};
    return best;
  };
  store({pass("PK1", 0, 100), pass("PK2", 0, 10), pass("PK1", 130, 131), pass("PK2", 130, 131)});
  const Reconciliation parcels = against("PK1\nPK2\n");
  EXPECT_EQ(statuses(parcels), "PK1 seen, PK2 repeated");
  EXPECT_EQ(parcels.row(1).last.value_or(ParcelPlace()).time, "2026-12-21T01:02:11");
  EXPECT_EQ(statuses(reconcile({"m.csv", {"r.csv"}})), "PK1 seen, PK2 repeated");
}

TEST(NearNumbers, AreThoseThatComparingEachPairFinds) {
  Random random(26, 4);
  std::array<std::vector<Spelling>, 2> sides;
  for (std::vector<Spelling>& side : sides) {
    for (std::size_t number = 0; number < 400; ++number)
      side.push_back({"PK" + random.text("0123", 7, 8), number});
  }
  std::map<std::size_t, std::size_t> wanted;
  for (const Spelling& one : sides[0]) {
    std::vector<std::size_t> near;
    for (const Spelling& other : sides[1]) {
      if (other.text.size() == one.text.size() &&
          std::inner_product(one.text.begin(), one.text.end(), other.text.begin(), 0, std::plus(),
                             std::not_equal_to()) <= 2)
        near.push_back(other.number);
    }
    if (near.size() == 1) wanted[one.number] = near[0];
  }
  EXPECT_GT(wanted.size(), 50);
  EXPECT_EQ(find_near_numbers(sides[0], sides[1]), wanted);
}

TEST(LooseSearch, NeverPassesATextWhereverItStands) {
  for (const std::string written : {"AB12CD34", "a b12 (cd)34", "AB\\u001d12CD34", "A␝B12\"\"CD34"}) {
    for (std::size_t place = 0; place < 200; ++place) {
      const std::string bytes = std::string(place, 'x') + written + std::string(200 - place, ',');
      EXPECT_EQ(LooseSearch("AB12CD34").first_in(bytes), place) << written;
      EXPECT_EQ(LooseSearch("AB12CD35").first_in(bytes), std::string::npos);
    }
  }
}

TEST_F(Parcels, AManifestIsReadAsPeopleSaveIt) {
  store({frame("a/0100", "PK100001")});
  for (const char* manifest :
       {"PK100001\nPK333333", "number\rPK100001\rPK333333\r",
        "List, 21.12.2026\n\nNumber 1\nPK100001\n\nPK333333\n", "2026-12-21\nParcel\nPK100001\nPK333333\n",
        "Manifest 2026-12-21\nPK100001\nPK333333\n", "A,PK100001\nB,PK333333\n",
        "SSCC18\nPK100001\nPK333333\n", "List 21.12.\nPK100001\nPK333333\n",
        "sep=;\nkg;Nr\n1,5;PK100001\n2,5;PK333333\n", "1,5;PK100001\n2,5;PK333333\n",
        ",nr,,\n,PK100001,,\n,,,\n,PK333333,,\n", "nr|to\n=\"PK100001\"|\"A|\nB\"\nnr|to\n'PK333333|C\x1A",
        "nr\tto\n PK100001 \nPK333333\tA, B\textra\n",
        "Depot 7\nNight\nTotals, none\nnr,to\nPK100001,A\nPK333333,B\n"}) {
    EXPECT_EQ(refusal(manifest), "PK100001 seen, PK333333 missing") << manifest;
  }
  EXPECT_EQ(refusal("TBA314159265358\nPK100001\n4711\n"),
            "TBA314159265358 missing, PK100001 seen, 4711 missing");
  EXPECT_EQ(refusal("number\nPK100001\n"), "PK100001 seen");
  EXPECT_EQ(refusal("number\nABCDEF\nPK100001\nGHIJKL\nPK333333\n4711\n0815\n"),
            "ABCDEF missing, PK100001 seen, GHIJKL missing, PK333333 missing, 4711 missing, 0815 missing");
  EXPECT_EQ(refusal("ABCDEF\nGHIJKL\n"), "ABCDEF missing, GHIJKL missing");
  const Reconciliation parcels = against("Status;Nr;;status\n\xDC;PK100001;x;y\n");
  EXPECT_EQ(parcels.other_columns(), (Texts{"manifest_Status", "column 3", "manifest_status_2"}));
  EXPECT_EQ(parcels.row(0).other_cells, (Texts{"Ü", "x", "y"}));
}

TEST_F(Parcels, AManifestThatCannotBeUsedSaysWhy) {
  store({frame("a/0100", "PK100001")});
  EXPECT_TRUE(has(refusal("to,nr\nA,PK333333\n"), "--column, by its name or its position: 1 (to), 2 (nr)"));
  EXPECT_TRUE(has(refusal("a,b\nPK100001,PK100001\n"), "several columns"));
  EXPECT_TRUE(has(refusal("to,nr\nA,PK333333\n", "parcel"), "m.csv has no column parcel"));
  EXPECT_TRUE(has(refusal("PK\x03\x04 and more"), "m.csv is a workbook; save it as CSV"));
  EXPECT_TRUE(has(refusal("\n\n"), "m.csv is empty"));
  EXPECT_TRUE(has(refusal("number\n"), "m.csv has no numbers"));
  EXPECT_TRUE(has(refusal("nr\nPK1\n\"PK2\nPK3\n"), "row 3: a quotation mark is not closed"));
  for (const char* column : {"NR", "2"})
    EXPECT_EQ(refusal("to,nr\nA,PK333333\n", column), "PK333333 missing, PK100001 unexpected");
}

TEST_F(Parcels, RuinedAndDuplicateNumbersAreNamedAndNeverMatched) {
  store({frame("a/0100", "0012345678"), frame("a/0101", "1234567890123456"),
         frame("a/0102", "555500000000000000")});
  const Reconciliation parcels = against(
      "nr\n12345678\n1234567890123460\n6,14141E+15\n6,14141E+15\n123456789012345000\n4711\n47 "
      "11\n555500000000000000\n");
  EXPECT_EQ(parcels.count(ParcelStatus::kMissing), 6);
  const std::string said = warnings(parcels);
  for (const char* part :
       {"row 2: 12345678 may be 0012345678, without its leading zeros; a spreadsheet does this",
        "row 3: 1234567890123460 may be 1234567890123456, rounded", "row 5: 6,14141E+15 has been rounded",
        "row 6: 123456789012345000 seems to be rounded", "row 8: 47 11 is a duplicate of row 7"})
    EXPECT_TRUE(has(said, part)) << said;
  EXPECT_EQ(parcels.notes().warnings.size(), 6) << said;
  EXPECT_TRUE(
      has(warnings(against("1111111111\n2222222222\n333333333\n")), "row 3: 333333333 is shorter than most"));
}

TEST_F(Parcels, AFolderGivesItsResultsOnceAndADamagedFileIsNamed) {
  store({frame("b/0100", "PK100001")}, "nights/2.json");
  store({frame("a/0100", "PK100001")}, "nights/1.csv");
  store({frame("c/0100", "PK100001")}, "nights/2.json.parts/0.json");
  ASSERT_EQ(
      shell("cd nights; beltscan report 1.csv -o 1.html --summary 1.json; echo PK100001 >list.csv").status,
      0);
  const Ran found = shell("beltscan find pk100001 nights nights/1.csv | cut -d, -f1");
  EXPECT_EQ(found.out, "file\na/0100.png\nb/0100.png\n");
  EXPECT_TRUE(has(found.err, "not results: nights/1.json and 1 more")) << found.err;

  write("nights/0.json", read("nights/2.json").substr(0, 90));
  const Ran ran = shell("beltscan reconcile nights/list.csv nights -o out.json");
  EXPECT_EQ(ran.status, 1);
  EXPECT_TRUE(has(ran.err, "nights/0.json is damaged or cut short")) << ran.err;
  EXPECT_EQ(nlohmann::json::parse(read("out.json"))["numbers"][0]["sightings"], 2);
  EXPECT_EQ(shell("beltscan find PK100001 nights/0.json").status, 2);
  EXPECT_EQ(shell("beltscan find PK100001 nowhere").status, 2);
  EXPECT_EQ(shell("beltscan find PK1 nights/1.csv").status, 4);
  EXPECT_EQ(shell("beltscan reconcile nights/list.csv nights/1.csv -o nights/list.csv").status, 2);
}

TEST_F(Parcels, ThePageCutsLongListsAndTracesPrintFaults) {
  std::vector<FrameResult> frames = {frame("a/0100", "1ZW4K7Y20327182814"), frame("a/0101", "PK100001")};
  frames[0].symbols[0].flags = {"print-fault"};
  store(frames);
  std::string manifest = "nr,note\nPK100001,=1+1\n";
  for (int index = 0; index < 300; ++index) manifest += fmt::format("XY{:04},<script>\n", index);
  write("m.csv", manifest);
  const Ran ran = shell("beltscan reconcile m.csv r.csv -o out.csv -o out.html --fail-on-missing");
  EXPECT_EQ(ran.status, 4);
  EXPECT_EQ(ran.err, "beltscan: 301 expected: 1 seen, 0 repeated, 300 missing; 1 unexpected\n");
  EXPECT_TRUE(has(read("out.csv"), "PK100001,seen,,,1,a,,a/0101.png,0,a,,a/0101.png,0,,'=1+1\r\n"));
  EXPECT_TRUE(has(read("out.csv"), "XY0299,missing"));
  const std::string page = browse("out.html").out;
  EXPECT_TRUE(has(page, "the first 200 of 300"));
  EXPECT_FALSE(has(page, "XY0299") || has(page, "<script>"));
  EXPECT_TRUE(has(page.substr(page.find("Print faults by shipper")), "<td>W4K7Y2</td>"));
}

TEST_F(Parcels, FindShowsFramesOfArchivesAndVideosAndNamesThoseThatHaveGone) {
  write("top/20261221010000.png", png_of("PK100001"));
  write("gone/20261221000000.png", png_of("PK100001"));
  ASSERT_EQ(shell("mkdir exit; ffmpeg -v error -loop 1 -r 0.5 -i top/*.png -frames:v 3 -c:v ffv1 "
                  "exit/20261221020000.mkv && "
                  "tar -cf n.tar top && beltscan decode gone n.tar exit -o r.csv && rm -r top gone && "
                  "beltscan find PK100001 r.csv -o p.html --pattern '{camera}/{time}.*'")
                .status,
            0);
  const std::string page = read("p.html");
  EXPECT_EQ(shell("grep -o '<polygon' p.html | wc -l").out, "8\n");
  for (const char* part :
       {"gone/20261221000000.png", "The image was not found", "n.tar/top/", "exit, 2026-12-21 02:00:04"})
    EXPECT_TRUE(has(page, part)) << part;
}

TEST_F(Parcels, TheManualsExampleRuns) {
  const Ran ran = shell("set -e; eval \"$(awk '/^```/ {block++; next} block == 1' '" BELTSCAN_SOURCE
                        "/docs/parcels.md')\"");
  EXPECT_EQ(ran.status, 0) << ran.err;
  EXPECT_TRUE(has(ran.err, " 0 missing; 0 unexpected")) << ran.err;
  EXPECT_TRUE(has(read("claim.html"), "data:image/jpeg"));
}

}  // namespace
}  // namespace beltscan::test
