#include <zint.h>

#include "core/gs1/element_string.h"
#include "core/symbology/code128.h"
#include "support.h"

namespace beltscan::test {
namespace {

using namespace code128;

constexpr int kLetterA = 'A' - 32;

Symbol read_one(const Pattern& pattern) {
  const FrameResult result = Canvas::with(pattern, 2).decode();
  EXPECT_EQ(result.symbols.size(), 1U);
  return result.symbols.empty() ? Symbol{} : result.symbols[0];
}

TEST(Code128, ReadsEveryLatin1CharacterThatLibzintDraws) {
  for (int first = 0; first < 256; first += 16) {
    std::string latin1;
    for (int code = first; code < first + 16; ++code) latin1 += static_cast<char>(code);
    std::string utf8;
    for (int code = first; code < first + 16; ++code) {
      if (code >= 128) utf8 += static_cast<char>(0xC0 | code >> 6);
      utf8 += static_cast<char>(code < 128 ? code : 0x80 | (code & 0x3F));
    }
    EXPECT_EQ(read_one(zint(BARCODE_CODE128, latin1)).text, utf8);
  }
}

TEST(Code128, ReadsEveryDigitPairThatLibzintDraws) {
  for (char tens = '0'; tens <= '9'; ++tens) {
    std::string digits;
    for (char units = '0'; units <= '9'; ++units) digits += {tens, units};
    EXPECT_EQ(read_one(zint(BARCODE_CODE128, digits)).text, digits);
  }
}

TEST(Code128, ShiftsAndSwitches) {
  EXPECT_EQ(
      read_one(code128_of({kStartA, kLetterA, kShift, 65, 73, kCodeC, 7, kCodeB, 66, kShift, 77, kCodeA, 64}))
          .text,
      std::string("Aa\t07b\r\0", 8));
}

TEST(Code128, Fnc4IsSingleLatchedOrBeforeShift) {
  EXPECT_EQ(read_one(code128_of({kStartB, kCodeB, 36, 36})).text, "ÄD");
  EXPECT_EQ(read_one(code128_of({kStartA, kCodeA, kShift, 73, 36})).text, "éD");
  EXPECT_EQ(read_one(code128_of({kStartB, kCodeB, kCodeB, 36, kCodeB, 36, kCodeC, 12, kCodeB, 36, kCodeB,
                                 kCodeB, 36}))
                .text,
            "ÄD12ÄD");
}

TEST(Code128, Fnc1MeansWhatItsPlaceSays) {
  EXPECT_EQ(read_one(code128_of({kStartC, kFnc1, 20, 12})).aim_id, "]C1");
  EXPECT_EQ(read_one(code128_of({kStartB, kLetterA, kFnc1, 34})).aim_id, "]C2");
  EXPECT_EQ(read_one(code128_of({kStartC, 37, kFnc1, 34})).aim_id, "]C2");
  const Symbol later = read_one(code128_of({kStartB, kLetterA, 34, kFnc1, 35}));
  EXPECT_EQ(later.aim_id, "]C0");
  EXPECT_EQ(later.text, "AB\035C");
}

TEST(Code128, FlagsFnc2AndFnc3) {
  EXPECT_EQ(read_one(code128_of({kStartB, kFnc2, kLetterA})).flags, Texts{"message-append"});
  EXPECT_EQ(read_one(code128_of({kStartB, kFnc3, kLetterA})).flags, Texts{"reader-init"});
}

TEST(Code128, JoinsAlongTheRowThenDownHoweverTheLabelLies) {
  DecodeOptions options;
  options.join_appended = true;
  for (const float sign : {1.F, -1.F}) {
    Canvas canvas(440, 240);
    const float degrees = sign > 0 ? 0 : 180;
    canvas.draw(code128_of({kStartB, kFnc2, kLetterA}), canvas.middle() + Point{-100, -50} * sign, 2,
                degrees);
    canvas.draw(code128_of({kStartB, kFnc2, 34}), canvas.middle() + Point{100, -54} * sign, 2, degrees);
    canvas.draw(code128_of({kStartB, 35}), canvas.middle() + Point{-100, 50} * sign, 2, degrees);
    EXPECT_EQ(texts_of(canvas.decode(options)), Texts{"ABC"});
    EXPECT_EQ(canvas.decode().symbols.size(), 3U);
  }
}

TEST(Gs1, SplitsWhatLibzintJoins) {
  const Symbol symbol =
      read_one(zint(BARCODE_GS1_128, "[01]09506000134352[10]AB-12[3103]001250[421]84020500"));
  EXPECT_EQ(symbol.symbology, Symbology::kGs1128);
  EXPECT_EQ(symbol.text, "(01)09506000134352(10)AB-12(3103)001250(421)84020500");
  EXPECT_EQ(symbol.raw, "010950600013435210AB-12\035310300125042184020500");
  ASSERT_EQ(symbol.fields.size(), 4U);
  EXPECT_EQ(symbol.fields[2].title, "NET WEIGHT (kg)");
  EXPECT_TRUE(symbol.flags.empty());
}

TEST(Gs1, GivesRawTextWhereItCannotSplit) {
  const Symbol symbol = read_one(code128_of({kStartC, kFnc1, 5, 99, 12}));
  EXPECT_EQ(symbol.text, "059912");
  EXPECT_EQ(symbol.flags, Texts{"gs1-invalid"});
}

TEST(Gs1, ValidatesLengthsChecksAndDates) {
  for (const char* raw :
       {"17240229", "17250200", "80131987654Ad4X4bL5ttr2310c2K", "2539506000134352", "2539506000134352AB",
        "70032612312359", "8007GB82WEST12345698765432", "423840276", "99x", "43211", "4300A%20B"}) {
    EXPECT_TRUE(gs1::parse(raw).valid) << raw;
  }
  for (const char* raw :
       {"0109506000134353", "01095060001343", "17250229", "17251301", "7006250200", "70032612312400",
        "80131987654Ad4X4bL5ttr2310c2L", "10123456789012345678901", "10", "10a b", "30A", "4238402",
        "3106000001", "8007GB83WEST12345698765432", "43212", "4300A%2", "9"}) {
    EXPECT_FALSE(gs1::parse(raw).valid) << raw;
  }
}

}  // namespace
}  // namespace beltscan::test
