// Images of more than eight bits take their range from the bulk of their pixels.

#include <zint.h>

#include "support.h"

namespace beltscan::test {
namespace {

class DeepImages : public InFolder {
 protected:
  // A PGM of 16 bits, of which `bits` are used, but for a hot pixel and a stuck column.
  static void write_deep(const std::string& path, Canvas canvas, int bits) {
    const GreyView view = canvas.view();
    std::string file = "P5 " + std::to_string(view.width) + ' ' + std::to_string(view.height) + " 65535\n";
    for (int y = 0; y < view.height; ++y) {
      for (int x = 0; x < view.width; ++x) {
        const int value = x == 3 || (x == 20 && y == 5) ? 65535 : view.row(y)[x] << (bits - 8);
        file += {static_cast<char>(value >> 8), static_cast<char>(value)};
      }
    }
    write(path, file);
  }
};

TEST_F(DeepImages, HotPixelsDoNotSetTheRangeInGreyOrInColour) {
  for (const int bits : {10, 12, 16}) {
    write_deep("a.pgm", Canvas::with(zint(BARCODE_CODE128, "DEEP"), 3, 20), bits);
    for (const std::string target :
         {"a.pgm", "b.png", "PNG48:b.png", "PNG64:b.png", "-type TrueColor b.ppm", "b.tif",
          "-type TrueColor b.tif", "-type TrueColorAlpha b.tif", "-type TrueColor -interlace plane b.tif",
          "-type TrueColor -define tiff:tile-geometry=64x64 b.tif"}) {
      ASSERT_EQ(shell("convert a.pgm -depth 16 " + target).status, 0);
      EXPECT_EQ(texts_of(Decoder().decode(bytes_of(read(target.substr(target.size() - 5))))), Texts{"DEEP"})
          << bits << ' ' << target;
    }
  }
}

TEST_F(DeepImages, ASmallBrightLabelInADarkFrameIsNotClipped) {
  Canvas canvas(1400, 1000);
  canvas.plane.fill({0, 1400}, {0, 1000}, 3);
  canvas.plane.fill({600, 760}, {470, 530}, 230);
  canvas.draw(zint(BARCODE_CODE128, "A1"), {680, 500}, 2);
  write_deep("a.pgm", canvas, 12);
  EXPECT_EQ(texts_of(Decoder().decode(bytes_of(read("a.pgm")))), Texts{"A1"});
}

}  // namespace
}  // namespace beltscan::test
