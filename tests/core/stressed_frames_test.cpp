// Simulated frames of tools/stress that are easily read as other text.

#include "beltscan/synth.h"
#include "support.h"

namespace beltscan::test {
namespace {

class StressedFrames : public testing::Test {
 protected:
  StressedFrames() {
    options.width = 800;
    options.height = 640;
    options.symbols = {3, 5};
    options.conditions.height = {18, 30};
    options.conditions.gap = {6, 10};
    for (const SymbologyInfo& info : symbologies()) {
      if (DecodeOptions()[info.id].enabled) options.symbologies.push_back(info.id);
    }
  }

  // Returns whether the symbol was read.
  bool expect_right(std::uint64_t seed, int index, const std::string& at_risk) {
    options.seed = seed;
    const SynthFrame frame = render_frame(options, index);
    const auto is_label = [&](const std::string& text) {
      return std::ranges::count(frame.labels, text, &SynthFrame::Label::text) > 0;
    };
    EXPECT_TRUE(is_label(at_risk)) << "the simulator now draws another frame " << index;
    const Texts texts = texts_of(Decoder().decode(frame.jpeg));
    for (const std::string& text : texts) EXPECT_TRUE(is_label(text)) << text;
    return std::ranges::count(texts, at_risk) > 0;
  }

  SynthOptions options;
};

TEST_F(StressedFrames, Torn) {
  options.conditions.module = {1.6, 3.4};
  options.conditions.tear = {0.02, 0.7};
  options.conditions.blur = {0.4, 1.4};
  expect_right(505, 365, "(01)17207152549771");  // stubs that fit a tiny, blurred EAN-8 and Code 128
  expect_right(505, 619, "2J35SmvivF");
  expect_right(605, 54, "16329244620339");            // cardboard as light as the blurred spaces before it
  expect_right(905, 437, "84291147277170872558102");  // a fit that starts amid the bars
  expect_right(1005, 723, "579491405384");            // and one that stops there
  expect_right(1005, 168, "04Z5C07V");                // the ribs of cardboard complete a start
  expect_right(1105, 945, "(01)83657809167842(10)0869");   // a start that lacks ink, and then cardboard
  expect_right(1105, 2232, "(00)276995704451897629");      // a start that fits badly
  expect_right(1105, 2697, "(01)10298094734490(10)3737");  // the rim of the cardboard is its first bar
}

TEST_F(StressedFrames, WithDeadDotsInBlur) {
  options.conditions.module = {1.6, 3};
  options.conditions.blur = {0.7, 1.6};
  options.conditions.dead_dots = {1, 6};
  options.conditions.dead_width = {0.25, 1.5};
  options.conditions.ink = {-0.4, 0.4};
  expect_right(604, 374, "320736279916");  // a narrow bar and the rest of a wide one, run together
  expect_right(604, 2827, "60111060");
  expect_right(804, 267, "5900229803");   // which one strip does not show
  expect_right(804, 2258, "4495957991");  // only the fit for blur sees two bars
  EXPECT_TRUE(
      expect_right(1104, 1, "1ZZFWJS0828285547"));  // too blurred for marks, and too spoilt for the plain fit
  EXPECT_TRUE(expect_right(1104, 9, "CmL0PP2ij4h"));
  EXPECT_TRUE(expect_right(1104, 24, "(00)154481879726319717"));
  options.symbologies = {Symbology::kCode128, Symbology::kGs1128, Symbology::kCode93};
  expect_right(61, 868, "(00)051137629285386125");  // a fit takes each fault for the nearer character
  expect_right(61, 1468, ".OnOqE4Ea7");
}

TEST_F(StressedFrames, Blotted) {
  options.conditions.module = {1.6, 3.4};
  options.conditions.blot = {0.5, 12};
  options.conditions.blur = {0.4, 1.2};
  expect_right(606, 2246, "3332810207428684");    // the rest of an ITF makes a piece of a DataBar
  expect_right(606, 2709, "3226889915441");       // half of it, and half of the symbol below
  expect_right(806, 1366, "23526336684844");      // each half is an ITF
  expect_right(906, 2363, "(01)29190673080852");  // halves of two DataBars, corner to corner
  expect_right(1006, 1382, "06668090");           // only a few blurred bars are left before the blank
}

TEST_F(StressedFrames, WithGlareAndScratches) {
  options.conditions.module = {1.5, 3};
  options.conditions.damage = {0, 5};
  options.conditions.glare = {0, 2};
  options.conditions.wrinkle = {0, 5};
  options.conditions.tilt = {0, 0.3};
  options.conditions.dead_dots = {0, 3};
  expect_right(609, 1300, "80436532651953");  // the last characters are as white as the paper
  expect_right(609, 1494, "C770345262285B");
  expect_right(809, 569, "009524762678");  // scratches have changed two digits
  expect_right(1109, 954, "OZFwGfA15zu");
  expect_right(1209, 742, "(01)79987271676694");
  expect_right(1209, 321, "(00)500910039717979456");  // a few of its bars fit a very short Code 128
}

TEST_F(StressedFrames, WithManyDeadDots) {
  options.conditions.module = {2, 3.6};
  options.conditions.dead_dots = {1, 12};
  options.conditions.dead_width = {0.25, 1.5};
  expect_right(501, 80, "1309412344015729501862");  // four characters have changed
  expect_right(801, 547, "N06HKKN");                // noise stands in for a bar that is gone
  expect_right(801, 2453, "A30811758D");
  expect_right(1101, 1245, "089YWZH1JS");  // two thinned bars make a slash of the 8
}

TEST_F(StressedFrames, WithWideRunsOfDeadDots) {
  options.conditions.module = {2, 3.6};
  options.conditions.dead_dots = {1, 4};
  options.conditions.dead_width = {0.8, 4};
  expect_right(502, 2100, "A8907886037D");             // bars are all but gone
  expect_right(702, 1797, "1ZUBK080214012566");        // a second character lacks a module
  expect_right(902, 1768, "01859768");                 // two UPC-Es, one above the other, merged
  expect_right(1102, 872, "46182343878191830686559");  // a repair, beside a character that has changed neatly
  expect_right(1102, 3006, "g7g88sw");
  expect_right(1102, 1444, "910437353894");  // two digits have, and the check holds
  expect_right(
      1202, 706,
      "(00)192456941172460841");  // sharp marks leave two characters in doubt, and the fit in blur only one
  expect_right(1202, 2301, "(01)26747258927113");  // what is left comes near another DataBar character
}

TEST_F(StressedFrames, WithWeakStretches) {
  options.conditions.module = {2, 3.6};
  options.conditions.weak = {1, 3};
  options.conditions.dead_dots = {0, 3};
  options.conditions.fade = {0, 0.4};
  expect_right(803, 1125, "3322486196036016");  // faint bars follow what seems its stop, and then dark belt
}

TEST_F(StressedFrames, Dim) {
  options.conditions.module = {1.3, 3};
  options.conditions.exposure = {0.05, 0.2};
  options.conditions.noise = {3, 6};
  options.conditions.dead_dots = {0, 3};
  options.conditions.blot = {0, 3};
  options.conditions.blur = {0.4, 1.3};
  expect_right(1110, 1146, "WmEGVN");
}

TEST_F(StressedFrames, WhereTwoWrongDigitsMakeUpForEachOther) {
  options.symbologies = {Symbology::kEan13, Symbology::kEan8, Symbology::kUpcA};
  options.conditions.module = {1.2, 2};
  options.conditions.blur = {1.6, 2.6};
  options.conditions.wrinkle = {0, 3};
  EXPECT_TRUE(expect_right(41, 49, "292057988008"));
  EXPECT_TRUE(expect_right(41, 136, "3996287677264"));
}

}  // namespace
}  // namespace beltscan::test
