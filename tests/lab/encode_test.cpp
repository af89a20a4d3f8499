#include <zint.h>

#include <map>

#include "beltscan/error.h"
#include "core/symbology/code128.h"
#include "core/symbology/traits.h"
#include "lab/encode/code128_encoder.h"
#include "lab/synth/contents.h"
#include "support.h"

namespace beltscan::test {
namespace {

using namespace code128;

std::string data_of(const std::vector<int>& values_without_check) {
  const std::vector<float> widths = widths_of(code128_of(values_without_check));
  static const DecodeOptions kOptions;
  return traits_of(Symbology::kCode128).match({widths}, 1, kOptions).value().data;
}

// Tries every sequence of values that can matter, and notes the fewest that give each text.
void search(std::vector<int>& values, std::size_t longest, std::map<std::string, std::size_t>& fewest) {
  if (values.size() > 1) {
    std::size_t& known = fewest.try_emplace(data_of(values), values.size()).first->second;
    known = std::min(known, values.size());
  }
  if (values.size() == longest) return;
  for (const int value : {0, 16, 65, kShift, kCodeC, kCodeB, kCodeA}) {
    // A Shift must be followed by a character.
    if (values.back() == kShift && value >= kShift) continue;
    values.push_back(value);
    search(values, longest, fewest);
    values.pop_back();
  }
}

TEST(Encode, IsAsShortAsAnExhaustiveSearch) {
  std::map<std::string, std::size_t> fewest;
  for (const int start : {kStartA, kStartB, kStartC}) {
    std::vector<int> values = {start};
    search(values, 6, fewest);
  }
  fewest.erase("");
  EXPECT_GT(fewest.size(), 2000U);
  for (const auto& [text, length] : fewest)
    ASSERT_LE(shortest_code128(text, false).size(), length + 2) << text;
}

TEST(Encode, ReadsBackAndIsNeverLongerThanLibzint) {
  const Texts alphabets = {"0123456789", "0123456789ab\r", "aB\t1", "a12\xE4\xF6\x81",
                           "A\r00\xC4\xD6\xE9\x8D"};
  Random random(2, 0);
  for (int round = 0; round < 10'000; ++round) {
    const std::string text = random.text(alphabets[round % alphabets.size()], 1, 14);
    std::vector<int> values = shortest_code128(text, false);
    ASSERT_LE(11 * std::ssize(values) + 2, zint(BARCODE_CODE128, text).width()) << text;
    values.resize(values.size() - 2);
    ASSERT_EQ(data_of(values), text);
  }
}

TEST(Encode, GivesKnownValuesAndFontStrings) {
  EXPECT_EQ(encode(Symbology::kCode128, "X00Y").values.size(), 7U);
  EXPECT_EQ(encode(Symbology::kCode128, "098x1234567y23").values.size(), 16U);
  EXPECT_EQ(encode(Symbology::kCode128, "PJJ123C").values,
            (std::vector{103, 48, 42, 42, 17, 18, 19, 35, 54, 106}));
  EXPECT_EQ(font_string({0, 1, 94, 95, 106}, Code128Font::kCommon), " !~ÃÎ");
  EXPECT_EQ(font_string({0, 95, 106}, Code128Font::kUncommon), "ÔÈÓ");
  EXPECT_EQ(font_string({0, 95, 106}, Code128Font::kBarcodesoft), "üðû");
}

TEST(Encode, EverySymbologyReadsBackFromItsPng) {
  Random random(4, 0);
  for (const SymbologyInfo& info : symbologies()) {
    const std::string text = random_symbol(info.id, random).text;
    EXPECT_EQ(texts_of(Decoder(only("all")).decode(bytes_of(to_png(encode(info.id, text), 3)))), Texts{text})
        << info.name;
  }
}

using EncodeCommand = InFolder;

TEST_F(EncodeCommand, ZbarReadsItsLabels) {
  Random random(6, 0);
  std::string expected;
  for (int number = 10; number < 60; ++number) {
    const std::string text = random.text("0000111223456789abXY~ \t\001", 2, 24);
    write(std::to_string(number) + ".png", png_of(text));
    expected += text + '\n';
  }
  EXPECT_EQ(shell("zbarimg --nodbus -q --raw *.png").out, expected);
  EXPECT_EQ(
      shell("beltscan encode '(10)AB(37)12' --symbology gs1-128 -o g.png && zbarimg --nodbus -q --raw g.png")
          .out,
      "10AB\0353712\n");
  EXPECT_TRUE(has(shell("beltscan encode A -o a.svg && cat a.svg").out, "M12 6h2v40h-2z"));
}

TEST_F(EncodeCommand, NamesWhatItCannotHold) {
  const std::map<std::string, std::string> cases = {{"A€", "'€'"},
                                                    {"AbC --symbology code39", "'b'"},
                                                    {"12x4 --symbology itf", "'x'"},
                                                    {"4006381333932 --symbology ean13", "check digit 1"},
                                                    {"'(17)251301' --symbology gs1-128", "date"}};
  for (const auto& [arguments, cause] : cases) {
    const Ran run = shell("beltscan encode " + arguments);
    EXPECT_EQ(run.status, 2);
    EXPECT_TRUE(has(run.err, cause)) << run.err;
  }
}

}  // namespace
}  // namespace beltscan::test
