#include <filesystem>

#include "beltscan/formats.h"
#include "beltscan/synth.h"
#include "beltscan/version.h"
#include "fuzz/targets.h"
#include "lab/synth/random.h"
#include "media/image/loader.h"
#include "support.h"

namespace beltscan::test {
namespace {

using fuzz::compare_skim;
using enum fuzz::Skim;

class Skim : public InFolder {
 protected:
  static std::string jpeg(const std::string& options) {
    const Ran made = shell(
        "[[ -f a.ppm ]] || convert -seed 3 -size 203x157 plasma: -attenuate 0.5 +noise Gaussian -depth 8 "
        "a.ppm\ncjpeg " +
        options + " a.ppm");
    EXPECT_EQ(made.status, 0) << made.err;
    return made.out;
  }
};

TEST_F(Skim, GivesLibjpegsPixelsInEveryLayoutOnEveryInstructionSet) {
  for (const char* sampling :
       {"-grayscale", "-sample 1x1", "-sample 2x1", "-sample 1x2", "-sample 2x2", "-sample 4x1"}) {
    for (const char* coding :
         {"-quality 10", "-quality 100", "-optimize", "-restart 1", "-restart 3B -optimize -quality 97"}) {
      const std::string file = jpeg(std::string(sampling) + ' ' + coding);
      for (const std::string_view target : available_instruction_sets()) {
        use_instruction_set(target);
        EXPECT_EQ(compare_skim(bytes_of(file)), kSame) << sampling << ' ' << coding << ' ' << target;
      }
    }
  }
}

// A grey file and a colour one are walked by different tables, which are kept from frame to frame.
TEST_F(Skim, FollowsChangesOfTablesBetweenGreyAndColourFiles) {
  for (const char* coding : {"", "-grayscale -optimize", "", "-grayscale", "-optimize", "-grayscale"})
    EXPECT_EQ(compare_skim(bytes_of(jpeg(coding))), kSame) << coding;
}

TEST_F(Skim, WalksFlatAndFullBlocksOfALargeGreyFile) {
  // Half of it has blocks of a few bits, and the other half blocks with all their coefficients.
  ASSERT_EQ(shell("convert -seed 3 -size 640x200 xc:gray50 '(' xc: +noise Random ')' -append -depth 8 a.ppm")
                .status,
            0);
  for (const char* coding : {"-quality 100", "-quality 90 -optimize", "-quality 100 -restart 1"})
    EXPECT_EQ(compare_skim(bytes_of(jpeg(std::string("-grayscale ") + coding))), kSame) << coding;
}

TEST_F(Skim, KnowsTheStandardTablesAndDeclinesOtherCodings) {
  std::string file = jpeg("");
  const std::size_t tables = file.find("\xFF\xC4");
  file.erase(tables, file.find("\xFF\xDA") - tables);
  EXPECT_EQ(compare_skim(bytes_of(file)), kSame);
  for (const char* coding : {"-progressive", "-arithmetic", "-rgb"})
    EXPECT_EQ(compare_skim(bytes_of(jpeg(coding))), kDeclined) << coding;
}

TEST_F(Skim, DeclinesOrMatchesLibjpegOnDamagedFiles) {
  Random random(9, 0);
  int declined = 0;
  for (const char* coding : {"-grayscale", "-optimize", "-restart 2B"}) {
    const std::string sound = jpeg(coding);
    for (int round = 0; round < 200; ++round) {
      std::string file = sound;
      file[random.integer(2, static_cast<int>(file.size()) - 1)] = static_cast<char>(random.bits());
      ASSERT_TRUE(fuzz::feed("skim", bytes_of(file))) << coding << round;
      declined += compare_skim(bytes_of(sound.substr(0, sound.size() - 1 - round))) == kDeclined ? 1 : 0;
    }
  }
  EXPECT_EQ(declined, 600);
}

TEST_F(Skim, WhatTheFuzzerFoundStaysMended) {
  int replayed = 0;
  for (const auto& entry : std::filesystem::directory_iterator(BELTSCAN_SOURCE "/tests/fuzz/found")) {
    const std::string name = entry.path().filename();
    EXPECT_TRUE(fuzz::feed(name.substr(0, name.find('-')), bytes_of(read(entry.path())))) << name;
    ++replayed;
  }
  EXPECT_GT(replayed, 0);
}

TEST(Skimming, FindsALabelOnRibsThatFillTheFrame) {
  const SynthFrame frame = render_frame({}, 11);
  ASSERT_EQ(frame.labels.size(), 2U);
  EXPECT_EQ(Decoder().decode(frame.jpeg).symbols.size(), 2U);
}

TEST(Skimming, LosesNoReadsAndIsNotSwayedByTheFrameBefore) {
  SynthOptions options;
  options.width = 1280;
  options.height = 960;
  options.conditions.module = {1.3, 6};
  options.conditions.exposure = {0.15, 1.1};
  options.conditions.quality = {50, 100};
  DecodeOptions whole;
  whole.skim = false;
  Decoder skimming;
  for (int index = 0; index < 10; ++index) {
    const SynthFrame frame = render_frame(options, index);
    const FrameResult result = skimming.decode(frame.jpeg);
    EXPECT_EQ(result.symbols.size(), frame.labels.size()) << index;
    EXPECT_EQ(texts_of(result), texts_of(Decoder(whole).decode(frame.jpeg))) << index;
    EXPECT_EQ(Formatter().frame(result), Formatter().frame(Decoder().decode(frame.jpeg))) << index;
  }
}

}  // namespace
}  // namespace beltscan::test
