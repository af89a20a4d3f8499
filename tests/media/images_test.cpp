// Files as other programs write them: ImageMagick, and libjpeg's and libtiff's own tools.

#include "media/image/loader.h"
#include "support.h"

namespace beltscan::test {
namespace {

class Images : public InFolder {
 protected:
  void SetUp() override {
    InFolder::SetUp();
    write("a.png", png_of("IMG-1"));
  }

  // Decodes what `command` prints.
  static FrameResult decoded(const std::string& command) {
    const Ran made = shell(command);
    EXPECT_EQ(made.status, 0) << command << made.err;
    return Decoder().decode(bytes_of(made.out));
  }
};

TEST_F(Images, EveryLayoutReads) {
  const std::string colour = " -type TrueColor +level-colors navy,wheat";
  const std::string twelve_bits = " -depth 16 -evaluate divide 16";
  const std::string clear = " -negate -background black -alpha shape";
  for (const std::string& options :
       Texts{"png8:-",
             "-interlace PNG png24:-",
             "-interlace PNG -define png:color-type=0 -define png:bit-depth=8 png:-",
             "-monochrome png:-",
             twelve_bits + " -define png:bit-depth=16 png:-",
             clear + " png32:-",
             clear + " png64:-",
             "-interlace JPEG jpg:-",
             colour + " jpg:-",
             "-colorspace CMYK jpg:-",
             "-compress lzw tif:-",
             "-monochrome -compress group4 tif:-",
             "-depth 4 tif:-",
             "-depth 12 tif:-",
             twelve_bits + " -define tiff:endian=msb tif:-",
             "-depth 8 -define tiff:tile-geometry=48x32 tif:-",
             colour + " -compress jpeg tif:-",
             colour + " -type Palette tiff64:-",
             clear + " -type TrueColorAlpha tif:-",
             "bmp2:-",
             "-monochrome bmp3:-",
             colour + " bmp3:-",
             colour + " -type Palette -compress none bmp3:-",
             "-blur 0x0.6 -type Palette -compress rle bmp3:-",
             colour + " -define bmp:subtype=RGB565 bmp:-",
             clear + " -type TrueColorAlpha bmp:-",
             "-depth 8 pgm:-",
             "-compress none pgm:-",
             twelve_bits + " pgm:-",
             "pbm:-",
             "-compress none pbm:-",
             colour + " ppm:-"}) {
    const FrameResult result = decoded("convert a.png " + options);
    EXPECT_EQ(texts_of(result), Texts{"IMG-1"}) << options;
    EXPECT_EQ(result.detail, "") << options;
  }
}

TEST_F(Images, ShortCutsGiveThePixelsOfThePlainWay) {
  const auto pixels = [](const std::string& command) {
    const std::string file = shell(command).out;
    ImageLoader loader(false);
    PageInfo page;
    const GreyView view = loader.load(bytes_of(file), 0, page).all_pixels();
    return std::vector(view.pixels, view.row(view.height));
  };
  for (const std::string size : {"3x2", "61x43"}) {
    shell("convert -seed 1 -size " + size + " plasma: -depth 8 a.ppm; cjpeg a.ppm >a.jpg");
    EXPECT_EQ(pixels("jpegtran -progressive a.jpg"), pixels("cat a.jpg"));
    // The last digit of the quality chooses the filters.
    for (const std::string options :
         {"-type Grayscale -quality 91", "-type Grayscale -quality 93", "-type Grayscale -quality 94",
          "-type Grayscale -quality 95", "-type Grayscale -depth 2",
          "-type Grayscale -define png:bit-depth=16", "-define png:color-type=2 -quality 95", "-colors 9"}) {
      shell("convert a.ppm " + options + " a.png; convert a.ppm " + options + " -interlace PNG b.png");
      EXPECT_EQ(pixels("cat a.png"), pixels("cat b.png")) << size << options;
    }
  }
}

TEST_F(Images, ACutShortFileGivesWhatItHas) {
  for (const char* format : {"jpg", "pgm", "bmp3", "png"}) {
    const FrameResult result = decoded(
        std::string(
            "convert a.png -scale 300% -seed 1 -attenuate 0.2 +noise Gaussian -depth 8 -compress none ") +
        format + ":whole && head -c $(($(wc -c <whole) * 3 / 4)) whole");
    EXPECT_EQ(texts_of(result), Texts{"IMG-1"}) << format;
    EXPECT_TRUE(has(result.detail, "cut")) << format << result.detail;
  }
}

TEST_F(Images, AHugeClaimIsRefused) {
  std::string jpeg = Canvas(16, 16).jpeg();
  jpeg.replace(jpeg.find("\xFF\xC0") + 5, 4, "\xFD\xE8\xFD\xE8");
  for (const std::string& file : {jpeg, std::string("P5 65000 65000 255\n0")}) {
    const FrameResult result = Decoder().decode(bytes_of(file));
    EXPECT_EQ(result.status, Status::kError);
    EXPECT_TRUE(has(result.detail, "65000 x 65000")) << result.detail;
  }
}

TEST_F(Images, EachPageOfATiffIsAFrameEvenIfTheyRunInACircle) {
  write("b.png", png_of("IMG-2"));
  ASSERT_EQ(shell("convert a.png b.png -define tiff:endian=lsb pages.tif").status, 0);
  const std::string expected = "0,IMG-1\n1,IMG-2\n";
  EXPECT_EQ(shell("beltscan decode pages.tif | cut -d, -f2,5 | tail -n +2").out, expected);

  std::string tiff = read("pages.tif");
  ImageLoader loader(false);
  PageInfo page;
  loader.load(bytes_of(tiff), 0, page);
  const std::size_t second = page.next_page;
  const std::size_t link = second + 2 + 12 * static_cast<std::size_t>(tiff[second]);
  for (std::size_t i = 0; i < 4; ++i) tiff[link + i] = static_cast<char>(second >> (8 * i));
  write("pages.tif", tiff);
  EXPECT_EQ(shell("timeout 20 beltscan decode pages.tif | cut -d, -f2,5 | tail -n +2").out, expected);
}

}  // namespace
}  // namespace beltscan::test
