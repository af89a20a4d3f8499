#include "beltscan/tracking.h"

#include <zint.h>

#include "lab/synth/random.h"
#include "support.h"

namespace beltscan::test {
namespace {

std::string told(Symbology symbology, std::string_view text) {
  const auto found = tracking_of(symbology, text);
  return found ? found->carrier + ' ' + found->number + ' ' + found->shipper.value_or("-") : "";
}

struct Example {
  Symbology symbology;
  std::string text;
  std::string told;
  std::size_t check_from_end = 1;  // 0 where the bars hold no check
};

// The numbers are made up, and their checks were worked out apart from the engine.
std::vector<Example> examples() {
  using enum Symbology;
  return {
      {kCode128, "1ZW4K7Y20327182814", "ups 1ZW4K7Y20327182814 W4K7Y2"},
      {kCode128, "CP271828189DE", "s10 CP271828189DE -", 3},
      {kCode39, "CP161803397JP", "s10 CP161803397JP -", 3},
      {kGs1128, "(94)05512345678901234569", "usps 9405512345678901234569 -"},
      {kGs1128, "(420)10001(92)055912345678000000000424", "usps 92055912345678000000000424 912345678"},
      {kGs1128, "(420)100011234(93)05512345600000000425", "usps 9305512345600000000425 123456"},
      {kGs1128, "420100019305512345600000000425", "usps 9305512345600000000425 123456"},
      {kCode128, "1001901234500010003000271828182841", "fedex 271828182841 -"},
      {kCode128, "9622001900123456789000314159265355", "fedex 314159265355 0123456789"},
      {kGs1128, "(96)11020246813500012349", "fedex 246813500012349 2468135"},
      {kCode128, "D10012345678908", "ontrac D10012345678908 -"},
      {kGs1128, "(00)340123450000000420", "sscc 340123450000000420 -"},
      {kCode128, "%001234505551234567890101276", "dpd 05551234567890 -", 0},
      {kCode128, "%0SW1A1A05551234567890101826", "dpd 05551234567890 -", 0},
      {kCode128, "JJD000390001122334455", "dhl JJD000390001122334455 -", 0},
      {kCode39, "JVGL0612345678", "dhl JVGL0612345678 -", 0},
      {kCode128, "TBA314159265358", "amazon TBA314159265358 -", 0},
  };
}

TEST(Tracking, NamesTheCarrierTheNumberAndTheShipper) {
  for (const Example& one : examples()) EXPECT_EQ(told(one.symbology, one.text), one.told) << one.text;
}

TEST(Tracking, NeedsItsCheckItsLengthAndItsSymbology) {
  for (const Example& one : examples()) {
    EXPECT_EQ(told(Symbology::kItf, one.text), "") << one.text;
    EXPECT_EQ(told(one.symbology, one.text + "X"), "") << one.text;
    EXPECT_EQ(told(one.symbology, '7' + one.text), "") << one.text;
    for (char digit = '0'; one.check_from_end > 0 && digit <= '9'; ++digit) {
      std::string changed = one.text;
      changed[changed.size() - one.check_from_end] = digit;
      EXPECT_EQ(told(one.symbology, changed).empty(), changed != one.text) << changed;
    }
  }
}

TEST(Tracking, RoutingCodesAndOtherTextsHaveNone) {
  for (const char* text :
       {"", "(", "(420)10001", "(421)27612345", "(403)123456", "2LDE12345+99000000", "420", "%", "1Z"}) {
    EXPECT_EQ(told(Symbology::kGs1128, text) + told(Symbology::kCode128, text), "") << text;
  }
  Random random(26, 0);
  for (int turn = 0; turn < 20'000; ++turn) {
    const std::string digits = random.text("0123456789", 1, 21);
    const std::string mixed = random.text("ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789%-", 1, 40);
    EXPECT_EQ(told(Symbology::kCode128, digits) + told(Symbology::kCode128, mixed), "")
        << digits << ' ' << mixed;
  }
}

TEST(Tracking, AgreesWithTheChecksThatLibzintAdds) {
  Random random(26, 1);
  for (int turn = 0; turn < 12; ++turn) {
    const std::string digits = random.digits(17);
    const Symbol symbol = Canvas::with(zint(BARCODE_NVE18, digits)).decode().symbols.at(0);
    EXPECT_EQ(symbol.tracking, (Tracking{"sscc", symbol.raw.substr(2)}));
    EXPECT_TRUE(symbol.raw.starts_with("00" + digits));
  }
  const Symbol parcel =
      Canvas::with(zint(BARCODE_DPD, "%001234505551234567890101276")).decode().symbols.at(0);
  EXPECT_EQ(parcel.tracking, (Tracking{"dpd", "05551234567890"}));
}

TEST(Profiles, DeutschePostsApplyWhenNamedAndTheirCheckHolds) {
  Random random(26, 2);
  for (int turn = 0; turn < 10; ++turn) {
    const bool is_leitcode = turn % 2 == 1;
    const Profile profile = is_leitcode ? Profile::kLeitcode : Profile::kIdentcode;
    const std::string digits = random.digits(is_leitcode ? 13 : 11);
    const Pattern drawn = zint(is_leitcode ? BARCODE_DPLEIT : BARCODE_DPIDENT, digits);
    Canvas parcel = Canvas::with(drawn);
    EXPECT_NE(parcel.decode().symbols.at(0).profile, profile);
    Symbol named = parcel.decode(only("default,identcode,leitcode")).symbols.at(0);
    EXPECT_EQ(named.profile, profile);
    EXPECT_EQ(named.tracking, std::nullopt);
    EXPECT_EQ(encode(profile, digits).text, named.text);

    named.text.back() = named.text.back() == '0' ? '1' : '0';
    EXPECT_EQ(texts_of(Canvas::with(zint(BARCODE_C25INTER, named.text)).decode(only("identcode,leitcode"))),
              Texts{});
  }
}

}  // namespace
}  // namespace beltscan::test
