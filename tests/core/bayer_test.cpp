// A colour sensor's raw mosaic, stored as a grey image.

#include "core/read/bayer.h"

#include <zint.h>

#include "support.h"

namespace beltscan::test {
namespace {

Canvas through_filters(const BayerGains& gains, float module, float degrees) {
  Canvas canvas(641, 481);
  canvas.draw(zint(BARCODE_CODE128, "PK55120076"), canvas.middle(), module, degrees);
  canvas.blur(0.5F);
  for (int y = 0; y < canvas.plane.height(); ++y) {
    for (int x = 0; x < canvas.plane.width(); ++x) canvas.plane.row(y)[x] *= gains.at(y % 2 * 2 + x % 2);
  }
  return canvas;
}

TEST(Bayer, IsReadUnderAnyLightWhereverItsRedPixelLies) {
  for (const BayerGains gains : {BayerGains{1, 0.2F, 0.2F, 0.07F},
                                 {0.2F, 1, 0.07F, 0.2F},
                                 {0.1F, 0.3F, 0.3F, 1},
                                 {1, 0.1F, 0.1F, 1},
                                 {0.6F, 1, 1, 0.45F}}) {
    for (const float degrees : {0.F, 33.F, 90.F}) {
      Canvas frame = through_filters(gains, 2.9F, degrees);
      EXPECT_EQ(texts_of(frame.decode()), Texts{"PK55120076"}) << gains[0] << ' ' << degrees;
      EXPECT_EQ(texts_of(Decoder().decode(bytes_of(frame.jpeg(95)))), Texts{"PK55120076"})
          << gains[0] << ' ' << degrees;
    }
  }
}

TEST(Bayer, KeepsItsFinestBarsUnderWhiteLight) {
  EXPECT_EQ(texts_of(through_filters({0.6F, 1, 1, 0.45F}, 1.25F, 20).decode()), Texts{"PK55120076"});
}

TEST(Bayer, IsNotFoundInBarsOfOnePixelOrInRowsThatFlicker) {
  for (const BayerGains gains : {BayerGains{1, 1, 1, 1}, {1, 0.1F, 1, 0.1F}, {1, 1, 0.5F, 0.5F}}) {
    Canvas canvas = through_filters(gains, 1, 0);
    Image image(canvas.view());
    EXPECT_FALSE(find_bayer_mosaic(image)) << gains[1] << ' ' << gains[2];
  }
}

}  // namespace
}  // namespace beltscan::test
