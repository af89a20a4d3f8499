#include "beltscan/eval.h"

#include <map>

#include "beltscan/error.h"
#include "support.h"

namespace beltscan::test {
namespace {

constexpr std::string_view kLabels =
    "file,symbology,text,tags\n"
    "cam/a.png,code128,Köln,night\n"
    "b.png,ean13,4006381333931,\n"
    "c.png,code128,\"a,\"\"b;\",night dock\n"
    "d.png,code39,OTHER,\n";

class Eval : public InFolder {
 protected:
  void SetUp() override {
    InFolder::SetUp();
    write("corpus/cam/a.png", png_of("Köln"));
    write("corpus/b.png", to_png(encode(Symbology::kEan13, "4006381333931"), 2));
    write("corpus/c.png", png_of("a,\"b;"));
    write("corpus/d.png", to_png(encode(Symbology::kCode39, "D39"), 2));
    write("corpus/labels.csv", kLabels);
    options.corpus = "corpus";
  }

  Evaluation with_labels(std::string_view labels) {
    write("corpus/labels.csv", labels);
    return evaluate(options);
  }

  EvalOptions options;
};

std::string warnings_of(const Evaluation& evaluation) {
  std::string text;
  for (const std::string& warning : evaluation.warnings) text += warning + '\n';
  return text;
}

TEST_F(Eval, CountsInAllBySymbologyAndByTag) {
  const Evaluation result = evaluate(options);
  EXPECT_EQ(result.total.labelled, 4);
  EXPECT_EQ(result.total.read, 3);
  EXPECT_EQ(result.by_symbology.at("code39").wrong, 1);
  EXPECT_EQ(result.by_tag.at("night").read, 2);
  EXPECT_EQ(result.missed.at(0).text, "OTHER");
  EXPECT_EQ(result.wrong.at(0).text, "D39");
  EXPECT_NEAR(Rate::of(81, 263).value().low, 25.53, 0.01);
  EXPECT_NEAR(Rate::of(81, 263).value().high, 36.62, 0.01);
}

TEST_F(Eval, CountsReadsAndWrongReadsByTheirRisk) {
  const auto frame = [](const char* file, const char* text, const char* risk) {
    return std::string(R"({"file":")") + file + R"(","status":"ok","symbols":[{"text":")" + text +
           R"(","risk":)" + risk + "}]}\n";
  };
  write("r.jsonl", frame("cam/a.png", "Köln", "1e-7") + frame("b.png", "4006381333931", "0.001") +
                       frame("c.png", "other", "0.004") + frame("d.png", "OTHER", "0.002"));
  const Ran run = shell("beltscan eval corpus --results r.jsonl --json e.json --plot e.svg | tr -s ' '");
  EXPECT_TRUE(has(run.out,
                  "limit on risk right wrong expected wrong\n1e-06 1 0 0.00\n0.001 2 0 0.00\n0.002 3 0 "
                  "0.00\n0.005 3 1 0.01\n"))
      << run.out;
  EXPECT_TRUE(has(run.out, "0.0001 0 0 0.00\n0.001 1 0 0.00\n0.01 1 1 0.01\n")) << run.out;
  EXPECT_TRUE(has(read("e.json"), R"({"up_to":0.01,"right":1,"wrong":1,"expected_wrong":0.006)"));
  EXPECT_TRUE(has(browse("e.svg").out, "<title>0.005: 3 right, 1 wrong</title>"));

  // A CSV has no risks.
  shell("beltscan decode corpus -o r.csv");
  EXPECT_FALSE(has(shell("beltscan eval corpus --results r.csv --plot e.svg").out, "risk"));
  EXPECT_TRUE(has(read("e.svg"), "No read has a risk"));
}

TEST_F(Eval, ALimitOnRiskRefusesTheWeaklyCheckedFirst) {
  const auto read_at = [&](const std::string& limit) {
    return shell("beltscan decode corpus --max-risk " + limit + " | cut -d, -f3 | tail -n +2 | xargs").out;
  };
  EXPECT_EQ(read_at("1"), "ok ok ok ok\n");
  EXPECT_EQ(read_at("0"), "no-read no-read no-read no-read\n");
  options.options.max_risk = 2e-5F;
  const Evaluation careful = evaluate(options);
  EXPECT_EQ(careful.total.wrong, 0);
  EXPECT_EQ(careful.by_symbology.at("code128").read, 2);
  for (const char* limit : {"2", "-0.1", "nan", "0,01", "1%"}) {
    const Ran run = shell(std::string("beltscan decode corpus --max-risk=") + limit);
    EXPECT_EQ(run.status, 2) << limit;
    EXPECT_TRUE(has(run.err, "--max-risk takes a number from 0 to 1")) << run.err;
  }
}

TEST_F(Eval, LabelsMayBeSavedInAnyUsualForm) {
  const auto summary = [](Evaluation result) {
    result.seconds.reset();
    return evaluation_json(result);
  };
  const std::string expected = summary(evaluate(options));
  write("clean", kLabels);
  const std::map<std::string, std::string> forms = {
      {"BOM", "printf '\\xEF\\xBB\\xBF'; cat clean"},
      {"UTF-16", "iconv -f UTF-8 -t UTF-16 clean"},
      {"UTF-16 without a BOM", "iconv -f UTF-8 -t UTF-16BE clean"},
      {"Windows-1252", "iconv -f UTF-8 -t WINDOWS-1252 clean"},
      {"semicolons", "sed 's/,/;/g; s/\"a;/\"a,/' clean"},
      {"tabs", "sed 's/,/\\t/g; s/\"a\\t/\"a,/' clean"},
      {"CRLF", "sed 's/$/\\r/' clean"},
      {"CR", "tr '\\n' '\\r' <clean"},
      {"column order", "sed -E 's/^([^,]*),(.*)/\\2,\\1/' clean"},
      {"letter case", "sed '1s/.*/File,SYMBOLOGY,Text,Tags/; s/ean13/EAN-13/; s/code128/Code 128/' clean"},
      {"title line", "echo 'Dock 4, labels'; echo; cat clean"},
      {"empty rows", "sed 's/$/\\n,,,\\n/' clean"},
      {"backslashes", "sed 's|cam/|.\\\\cam\\\\|' clean"},
      {"text formula", "sed -E 's/4006381333931/\"=\"\"&\"\"\"/' clean"},
      {"no last line end", "head -c -1 clean"}};
  for (const auto& [name, command] : forms) {
    const std::string saved = shell(command).out;
    ASSERT_NE(saved, kLabels) << name;
    EXPECT_EQ(summary(with_labels(saved)), expected) << name;
  }
}

TEST_F(Eval, NamesTheRowOrFileOfEachFault) {
  write("corpus/e.png", png_of("00123"));
  const Evaluation result = with_labels(
      "file,symbology,text\nb.png,ean13,4.00638E+12\ne.png,,123\ngone.png,,X\nc.png,upca,36000291452\n");
  const std::string warnings = warnings_of(result);
  EXPECT_TRUE(has(warnings, "row 2: a spreadsheet has rounded"));
  EXPECT_TRUE(has(warnings, "row 3: 123 was read as 00123"));
  EXPECT_TRUE(has(warnings, "row 4: gone.png is missing"));
  EXPECT_TRUE(has(warnings, "row 5: 36000291452 is too short"));
  EXPECT_TRUE(has(warnings, "d.png has no label"));
  EXPECT_TRUE(result.incomplete);
  for (const char* labels :
       {"name,code\nb.png,1\n", "file,text\nb.png,\"1\n", "file,text\nb.png,1,2\n", "file,text\n"}) {
    EXPECT_THROW(with_labels(labels), UsageError) << labels;
  }
}

TEST_F(Eval, ScoresAnotherReadersResultsAndSaysWhenLenienceWouldHelp) {
  write("other.csv",
        "File;Symbology;Text\n/x/1.jpg;EAN_13;0036000291452\n/x/2.jpg;Code128;2012\n/x/2.jpg;QRCode;extra\n/"
        "x/3.jpg;Codabar;123\n");
  options.results = "other.csv";
  const Evaluation strict = with_labels(
      "file,symbology,text,tags\n1.jpg,upca,036000291452\n2.jpg,gs1-128,(20)12\n2.jpg,,extra,optional\n3.jpg,"
      "codabar,A123B\n");
  EXPECT_EQ(strict.total.read, 0);
  EXPECT_EQ(strict.total.wrong, 3);
  EXPECT_TRUE(has(warnings_of(strict), "--lenient"));
  options.lenient = true;
  EXPECT_EQ(evaluate(options).total.read, 3);
  EXPECT_EQ(evaluate(options).total.wrong, 0);
}

TEST_F(Eval, GatesOnABaseline) {
  ASSERT_EQ(shell("beltscan eval corpus --save-baseline base").status, 0);
  const std::string saved = read("base");
  EXPECT_EQ(shell("beltscan eval corpus --baseline base").status, 0);
  const Ran lost =
      shell("beltscan eval corpus --baseline base --save-baseline base --symbologies code39 --junit j.xml");
  EXPECT_EQ(lost.status, 4);
  EXPECT_TRUE(has(lost.out, "lost         cam/a.png  code128  Köln"));
  EXPECT_TRUE(has(read("j.xml"), "name=\"c.png  code128  a,&#34;b;\"><failure"));
  EXPECT_EQ(read("base"), saved);

  options.baseline = "base";
  write("corpus/d.png", to_png(encode(Symbology::kCode39, "OTHER"), 2));
  write("corpus/b.png", png_of("new"));
  const Changes changes = evaluate(options).changes.value();
  EXPECT_EQ(changes.gained.at(0).file, "d.png");
  EXPECT_EQ(changes.newly_wrong.at(0).text, "new");
}

TEST_F(Eval, FramesMayComeAndGo) {
  const Ran run = shell(
      "beltscan eval corpus --save-baseline base >/dev/null; mv corpus/b.png corpus/n.png\n"
      "sed -i s/^b.png/n.png/ corpus/labels.csv; beltscan eval corpus --baseline base");
  EXPECT_EQ(run.status, 0);
  EXPECT_TRUE(has(run.out, "new frame    n.png\nframe gone   b.png"));
}

TEST_F(Eval, GatesWithoutABaseline) {
  EXPECT_EQ(shell("beltscan eval corpus --min-rate 75 --max-wrong 1").status, 0);
  EXPECT_EQ(shell("beltscan eval corpus --min-rate 75.1").status, 4);
  EXPECT_EQ(shell("beltscan eval corpus --max-wrong 0").status, 4);
}

using Synth = InFolder;

TEST_F(Synth, IsReproducibleAndReadable) {
  const std::string options = " --count 8 --size 640x480 --module 2 --symbologies default";
  EXPECT_EQ(
      shell("beltscan synth a --threads 1" + options + " && beltscan synth b" + options + " && diff -r a b")
          .status,
      0);
  EXPECT_EQ(shell("beltscan eval a --min-rate 100 --max-wrong 0").status, 0);
  EXPECT_TRUE(has(read("a/labels.csv"), "00007.jpg,,,"));
  EXPECT_EQ(shell("beltscan synth b --seed 2" + options + " && cmp a/00000.jpg b/00000.jpg").status, 1);
}

TEST_F(Synth, RefusesOtherPeoplesFoldersAndLabelsThatCannotFit) {
  write("mine/labels.csv", "precious");
  EXPECT_EQ(shell("beltscan synth mine --count 1").status, 2);
  EXPECT_EQ(read("mine/labels.csv"), "precious");
  EXPECT_TRUE(has(shell("beltscan synth new --count 1 --size 100x100").err, "does not fit"));
}

using RuinedResults = InFolder;

TEST_F(RuinedResults, GetAWarningForEachNumber) {
  write("labels.csv",
        "file,symbology,text\na,code128,00345678428497847675\nb,code128,0123\nc,itf,12345678901231\nd,"
        "code128,77\n");
  write(
      "r.csv",
      "file,symbology,text\na,code128,345678428497848000\nb,code128,123\nc,itf,1.23457E+13\nd,code128,78\n");
  const std::string warnings = shell("beltscan eval labels.csv --results r.csv").err;
  for (const char* ruin :
       {"for a: a spreadsheet", "for b: a spreadsheet", "for c: a spreadsheet has rounded"})
    EXPECT_TRUE(has(warnings, ruin)) << warnings;
  EXPECT_FALSE(has(warnings, "for d"));
}

}  // namespace
}  // namespace beltscan::test
