// Damage gives an error row and costs no whole frame. Padding and previews give no row.

#include <fmt/core.h>

#include "support.h"

namespace beltscan::test {
namespace {

class Containers : public InFolder {
 protected:
  static constexpr int kFrames = 6;

  void SetUp() override {
    InFolder::SetUp();
    for (int number = 0; number < kFrames; ++number) {
      frames_.push_back(jpeg_of(number, 3));
      write(fmt::format("in/{}.jpg", number), frames_.back());
    }
  }

  static std::string jpeg_of(int number, float module) {
    return Canvas::with(encode(Symbology::kCode128, fmt::format("N{}", number)), module).jpeg();
  }

  // A digit for each frame that is read, E for each error, and ? for any other row.
  static std::string rows(const std::string& arguments) {
    return shell(
               "beltscan decode " + arguments +
               R"( | awk -F, 'NR > 1 {printf "%s", $3 == "ok" ? substr($5, 2) : $3 == "error" ? "E" : "?"}')")
        .out;
  }

  // The same from a file, from a pipe, and from shards.
  static void expect_rows(const std::string& name, const std::string& bytes, const std::string& expected) {
    write(name, bytes);
    const auto reads_and_errors = [](std::string text) {
      std::erase(text, '?');
      return text;
    };
    EXPECT_EQ(reads_and_errors(rows(name)), expected) << name;
    EXPECT_EQ(reads_and_errors(rows("<(cat " + name + ")")), expected) << name;
    const Ran merged = shell("for i in 0 1; do beltscan decode " + name +
                             " --shard $i/2 -o $i.csv; done; beltscan merge 0.csv 1.csv");
    EXPECT_EQ(merged.out, shell("beltscan decode " + name).out) << name << merged.err;
  }

  static std::string zeroed(std::string bytes, std::size_t from, std::size_t to) {
    to = std::min(to, bytes.size());
    return bytes.replace(from, to - from, to - from, '\0');
  }

  // Each frame is padded to a multiple of `block`.
  [[nodiscard]] std::string video(std::size_t block = 1) const {
    std::string bytes;
    for (const std::string& frame : frames_)
      bytes += frame + std::string((block - frame.size() % block) % block, '\0');
    return bytes;
  }

  std::vector<std::string> frames_;
};

TEST_F(Containers, AGzipsCheckSumIsVerified) {
  const std::string packed = shell("tar --sort=name -cf x.tar in; gzip <x.tar").out;
  expect_rows("x.tgz", packed + std::string(100, '\0'), "012345");
  std::string flipped = packed;
  flipped[flipped.size() - 6] ^= 4;
  expect_rows("x.tgz", flipped, "012345E");
  EXPECT_TRUE(has(shell("beltscan decode x.tgz").out, "check sum"));
  expect_rows("two.tgz", flipped + packed, "012345012345E");
}

TEST_F(Containers, ATarIsFoundAgainAfterItsBlocksShift) {
  const std::string tar = shell("tar --sort=name -cf - in").out;
  const std::size_t third = tar.find("in/3.jpg");
  expect_rows("x.tar", std::string(tar).insert(third, "x"), "012E345");
  expect_rows("x.tar", std::string(tar).erase(third - 1, 1), "012E345");
  write("x.tar", zeroed(tar, 0, 1500));
  EXPECT_EQ(rows("x.tar"), "E12345");
}

TEST_F(Containers, ZerosInATarAreDamageOnlyInsideAMember) {
  const std::string tar = shell("tar --sort=name -cf - in").out;
  const std::size_t inside = tar.find("in/2.jpg") + 1200;
  expect_rows("x.tar", zeroed(tar, inside, tar.size()), "01E");
  expect_rows("x.tar", zeroed(tar, inside, tar.find("in/4.jpg")), "01E45");
  expect_rows("x.tar", tar + std::string(1 << 19, '\0'), "012345");
  write("in/5.jpg", frames_[5] + std::string(3000, '\0'));
  expect_rows("x.tar", shell("tar --sort=name -b 2048 -cf - in in/0.jpg --hard-dereference in/5.jpg").out,
              "01234505");
}

TEST_F(Containers, ABadHeaderInAZipCostsOnlyItsMember) {
  const std::string zip = shell("zip -qX x.zip in/*; cat x.zip").out;
  const std::size_t header = zip.find("in/3.jpg") - 30;
  write("x.zip", zeroed(zip, header, header + 100));
  EXPECT_EQ(rows("x.zip"), "012E45");
  EXPECT_EQ(rows("<(cat x.zip)"), "01245E");
  write("x.zip", zeroed(zip, 0, 100));
  EXPECT_EQ(rows("x.zip"), "E12345");
  write("x.zip", zip.substr(0, header));
  EXPECT_EQ(rows("x.zip"), "012E");
  const std::size_t directory = zip.find("PK\x01\x02");
  write("x.zip", zeroed(zip, directory + 60, directory + 200));
  std::string all = rows("x.zip");
  EXPECT_EQ(std::erase(all, 'E'), 1);
  EXPECT_EQ(all, "012345");
}

TEST_F(Containers, A7zIsRead) {
  const std::string packed = shell("7z a -bso0 -bsp0 a.7z in; cat a.7z").out;
  expect_rows("x.7z", packed, "012345");
  expect_rows("x.7z", packed.substr(0, packed.size() / 2), "E");
  const std::string separate = shell("7z a -bso0 -bsp0 -ms=off b.7z in; cat b.7z").out;
  expect_rows("x.7z", zeroed(separate, 100, 200), "E12345");
}

TEST_F(Containers, HolesInAVideoAreNoticedAndPaddingIsNot) {
  for (const std::size_t block : {1, 4096, 50000}) {
    const std::string whole = video(block);
    const auto start = [&](int frame) { return whole.find(frames_[frame]); };
    expect_rows("x.mjpeg", whole, "012345");
    expect_rows("x.mjpeg", zeroed(whole, start(1), start(2)), "0E2345");
    expect_rows("x.mjpeg", zeroed(whole, start(3), start(5)), "012E5");
    expect_rows("x.mjpeg", zeroed(whole, start(4), whole.size()), "0123E");
    expect_rows("x.mjpeg", zeroed(whole, start(2) + 700, start(4) + 900), "01E5");
    expect_rows("x.mjpeg", whole.substr(0, start(5) + 400), "01234E");
    expect_rows("x.mjpeg",
                std::string(whole).replace(start(2) + 700, start(4) - start(2), start(4) - start(2), 'x'),
                "01E5");
    write("x.mjpeg", zeroed(whole, 0, start(1)));
    EXPECT_EQ(rows("x.mjpeg"), "E12345");
  }
  write("x.mjpeg", zeroed(video(1 << 16), frames_[0].size(), std::string::npos));
  EXPECT_EQ(rows("x.mjpeg"), "0E");
}

TEST_F(Containers, PreviewsAreNoFramesButSmallerFramesAre) {
  std::string appended;
  for (int number = 0; number < kFrames; ++number) appended += frames_[number] + jpeg_of(number, 1.5F);
  expect_rows("x.mjpeg", appended, "012345");
  write("x.jpg", appended);
  EXPECT_EQ(rows("x.jpg"), "012345");
  expect_rows("x.mjpeg", frames_[0] + jpeg_of(1, 1.5F) + jpeg_of(2, 1.5F), "012");
}

TEST_F(Containers, PicturesInAMultiPictureIndexAreNoFrames) {
  const auto big_endian = [](std::size_t number, int bytes) {
    std::string text;
    for (int shift = 8 * (bytes - 1); shift >= 0; shift -= 8) text += static_cast<char>(number >> shift);
    return text;
  };
  const std::string other = jpeg_of(9, 3);
  const std::string index = std::string("MPF\0MM\0*", 8) + big_endian(8, 4) + big_endian(1, 2) +
                            big_endian(0xB0020007, 4) + big_endian(32, 4) + big_endian(26, 4) +
                            std::string(4 + 16 + 4, '\0') + big_endian(other.size(), 4) +
                            std::string(8, '\0');
  const auto indexed = [&](int number) {
    return std::string(frames_[number]).insert(2, "\xFF\xE2" + big_endian(index.size() + 2, 2) + index);
  };
  expect_rows("x.mjpeg", indexed(0) + other + indexed(1) + other, "01");
  expect_rows("stripped.mjpeg", indexed(0) + indexed(1), "01");
  write("x.jpg", indexed(0) + other);
  EXPECT_EQ(rows("x.jpg"), "0");
}

TEST_F(Containers, ReducedPagesAndSideFilesAreNoFrames) {
  ASSERT_EQ(
      shell("convert in/[0-3].jpg x.tif && for page in 0 2; do tiffset -d $page -s 254 1 x.tif; done").status,
      0);
  expect_rows("pages.tif", read("x.tif"), "13");
  EXPECT_EQ(shell("cp x.tif x.jpg; beltscan decode x.tif x.jpg | cut -d, -f2,5").out,
            "page,text\n0,N1\n1,N3\n0,N1\n1,N3\n");
  write("__MACOSX/in/._0.jpg", "about a file");
  EXPECT_EQ(rows("<(zip -qr - __MACOSX in/0.jpg)"), "0");
}

}  // namespace
}  // namespace beltscan::test
