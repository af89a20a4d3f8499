#include "beltscan/synth.h"

#include "support.h"

namespace beltscan::test {
namespace {

SynthOptions small_frames() {
  SynthOptions options;
  options.width = 640;
  options.height = 480;
  options.symbols = {1, 1};
  options.symbologies = {Symbology::kEan13};
  return options;
}

TEST(SynthConditions, EachConditionOfAPhotoChangesTheFrameAndAMildOneStillReads) {
  const SynthFrame plain = render_frame(small_frames(), 0);
  for (const auto& [condition, value] :
       {std::pair(&Conditions::roughness, 0.05), std::pair(&Conditions::quiet_zone, 10.0),
        std::pair(&Conditions::curve, 50.0), std::pair(&Conditions::shading, 0.3),
        std::pair(&Conditions::overhang, 0.05), std::pair(&Conditions::gamma, 2.2),
        std::pair(&Conditions::sharpening, 1.0), std::pair(&Conditions::shear, 0.3),
        std::pair(&Conditions::fold, 1.2), std::pair(&Conditions::echo, 0.1)}) {
    SynthOptions options = small_frames();
    options.conditions.*condition = {value, value};
    const SynthFrame frame = render_frame(options, 0);
    EXPECT_NE(frame.jpeg, plain.jpeg) << value;
    EXPECT_EQ(texts_of(Decoder().decode(frame.jpeg)), Texts{plain.labels.at(0).text}) << value;
  }
}

TEST(SynthConditions, ManyStreaksLeaveNothingToRead) {
  SynthOptions options = small_frames();
  options.conditions.streaks = {20, 20};
  EXPECT_EQ(Decoder().decode(render_frame(options, 0).jpeg).status, Status::kNoRead);
}

TEST(SynthConditions, DigitsSetTheLengthOfSymbolsThatHaveAFreeOne) {
  SynthOptions options = small_frames();
  options.conditions.digits = {7, 7};
  options.symbologies = {Symbology::kItf, Symbology::kCode39, Symbology::kCodabar, Symbology::kEan13};
  int index = 0;
  for (const std::size_t length : {8, 7, 9, 13})
    EXPECT_EQ(render_frame(options, index++).labels.at(0).text.size(), length);
}

}  // namespace
}  // namespace beltscan::test
