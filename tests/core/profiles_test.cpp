#include <zint.h>

#include "beltscan/error.h"
#include "lab/synth/random.h"
#include "support.h"

namespace beltscan::test {
namespace {

TEST(Profiles, NameTheUseAndItsFields) {
  const Symbol book = Canvas::with(zint(BARCODE_EANX, "978030640615+51299")).decode().symbols.at(0);
  EXPECT_EQ(book.profile, Profile::kIsbn);
  EXPECT_EQ(book.addon, "51299");
  EXPECT_EQ(book.aim_id, "]E3");
  EXPECT_EQ(Canvas::with(zint(BARCODE_UPCE, "1123456+07")).decode().symbols.at(0).addon, "07");
  EXPECT_EQ(Canvas::with(zint(BARCODE_EANX, "979030640615")).decode().symbols.at(0).profile, std::nullopt);
  EXPECT_EQ(Canvas::with(zint(BARCODE_ITF14, "0950600013435")).decode().symbols.at(0).profile,
            Profile::kItf14);

  Canvas tray = Canvas::with(zint(BARCODE_C25INTER, "1234567807"));
  EXPECT_EQ(tray.decode(only("all")).symbols.at(0).profile, std::nullopt);
  EXPECT_EQ(tray.decode(only("usps-tray")).symbols.at(0).fields.at(1).value, "678");
  EXPECT_EQ(texts_of(tray.decode(only("usps-sack"))), Texts{});
}

TEST(Profiles, Code32AppliesWhenNamed) {
  Canvas carton = Canvas::with(zint(BARCODE_CODE32, "01234567"));
  const Symbol plain = carton.decode(only("all")).symbols.at(0);
  EXPECT_EQ(plain.profile, std::nullopt);
  EXPECT_EQ(plain.text, "0CSSBD");
  for (const char* names : {"code32", "default,Code 32", "logmars,code32,pzn"}) {
    const Symbol named = carton.decode(only(names)).symbols.at(0);
    EXPECT_EQ(named.symbology, Symbology::kCode39);
    EXPECT_EQ(named.profile, Profile::kCode32);
    EXPECT_EQ(named.text, "A012345676");
    EXPECT_EQ(named.raw, plain.raw);
    EXPECT_EQ(named.fields.at(0).value, "012345676");
  }
}

TEST(Profiles, PznHasSevenDigitsOrEight) {
  for (const std::string number : {"12345678", "1234562"}) {
    Canvas carton = Canvas::with(zint(BARCODE_CODE39, '-' + number));
    EXPECT_EQ(carton.decode().symbols.at(0).profile, std::nullopt);
    const Symbol named = carton.decode(only("pzn")).symbols.at(0);
    EXPECT_EQ(named.profile, Profile::kPzn);
    EXPECT_EQ(named.text, '-' + number);
    EXPECT_EQ(named.fields.at(0).value, number);
    EXPECT_EQ(encode(Profile::kPzn, named.text).text, named.text);
  }
}

TEST(Profiles, WhatFailsTheirCheckIsOnlyItsCarrier) {
  // A wrong check, a vowel, ten digits; a wrong check, no hyphen, a check of ten.
  for (const char* text : {"0CSSBF", "0CSSAD", "ZZZZZZ", "-12345679", "12345678", "-0000003X"}) {
    Canvas carton = Canvas::with(zint(BARCODE_CODE39, text));
    EXPECT_EQ(reasons_of(carton.decode(only("code32,pzn"))), Reasons{Reason::kNotEnabled}) << text;
    EXPECT_EQ(carton.decode(only("code39,code32,pzn")).symbols.at(0).profile, std::nullopt) << text;
  }
}

TEST(Profiles, AreDrawnAsLibzintDrawsThem) {
  Random random(32, 0);
  const auto bars_of = [](const auto& draw) {
    try {
      return draw().rows[0].dark;
    } catch (const UsageError&) {
      return std::vector<bool>();
    }
  };
  int never_issued = 0;
  for (int round = 0; round < 200; ++round) {
    const std::string aic = random.digits(8);
    EXPECT_EQ(encode(Profile::kCode32, 'A' + aic).rows[0].dark, zint(BARCODE_CODE32, aic).rows[0].dark)
        << aic;
    const std::string pzn = random.digits(7);
    const std::vector<bool> bars = bars_of([&] { return encode(Profile::kPzn, pzn); });
    EXPECT_EQ(bars, bars_of([&] { return zint(BARCODE_PZN, pzn); })) << pzn;
    never_issued += bars.empty() ? 1 : 0;
  }
  EXPECT_GT(never_issued, 0);
  EXPECT_LT(never_issued, 40);
  EXPECT_THROW(encode(Profile::kCode32, "012345677"), UsageError);
}

}  // namespace
}  // namespace beltscan::test
