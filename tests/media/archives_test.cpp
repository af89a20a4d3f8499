#include "support.h"

namespace beltscan::test {
namespace {

class Archives : public InFolder {
 protected:
  void SetUp() override {
    InFolder::SetUp();
    write("in/a.png", png_of("A"));
    write("in/b.jpg", jpeg_of("B"));
    write("in/notes.txt", "no image");
    write("in/ö.jpg", jpeg_of("C"));
  }

  static std::string jpeg_of(std::string_view text) {
    return Canvas::with(encode(Symbology::kCode128, text), 2).jpeg();
  }

  // The file, page, status and text of each row.
  static std::string rows(const std::string& command) {
    return shell(command + " | cut -d, -f1-3,5 | tail -n +2").out;
  }

  static std::string expected(const std::string& name) {
    return name + "/in/a.png,0,ok,A\n" + name + "/in/b.jpg,0,ok,B\n" + name + "/in/ö.jpg,0,ok,C\n";
  }
};

TEST_F(Archives, AreReadFromFilesAndFromStandardInput) {
  ASSERT_EQ(shell("export LC_ALL=C.UTF-8; for e in tar tgz tar.zst tar.xz; do tar --sort=name -caf x.$e "
                  "./in; done; tar --sort=name --format=pax -cf pax in\n"
                  "zip -q x.zip in/a.png in/b.jpg in/notes.txt in/ö.jpg")
                .status,
            0);
  for (const std::string name : {"x.tar", "x.tgz", "x.tar.zst", "x.tar.xz", "pax", "x.zip"}) {
    EXPECT_EQ(rows("LC_ALL=C beltscan decode " + name), expected(name));
    EXPECT_EQ(rows("cat " + name + " | beltscan decode -"), expected("'-"));
    EXPECT_EQ(rows("beltscan decode - <" + name), expected("'-"));
  }
  EXPECT_EQ(rows("beltscan decode - <in/a.png"), "'-,0,ok,A\n");
}

TEST_F(Archives, MayBeNestedToALimit) {
  EXPECT_EQ(rows("tar --sort=name -czf 1.tgz in; zip -q 2.zip 1.tgz; beltscan decode 2.zip"),
            expected("2.zip/1.tgz"));
  const Ran run =
      shell("tar -cf 3.tar 2.zip; tar -cf 4.tar 3.tar; tar -cf 5.tar 4.tar; beltscan decode 5.tar");
  EXPECT_EQ(run.status, 1);
  EXPECT_TRUE(has(run.out, "nested more than 4"));
}

TEST_F(Archives, DamageGivesAnErrorRowAndTheRestIsKept) {
  ASSERT_EQ(
      shell("tar -cf x.tar in/a.png in/b.jpg in/ö.jpg; zip -q0 x.zip in/a.png in/b.jpg in/ö.jpg").status, 0);
  const std::string tar = read("x.tar");
  const std::size_t second = tar.find("in/b.jpg");
  for (const std::size_t size : {second, second + 100, second + 600}) {
    write("cut.tar", tar.substr(0, size));
    const std::string result = rows("beltscan decode cut.tar");
    EXPECT_TRUE(result.starts_with("cut.tar/in/a.png,0,ok,A\n") && result.ends_with("cut.tar,0,error,\n"))
        << result;
  }
  write("bad.tar", std::string(tar).replace(second, 4, "junk"));
  EXPECT_EQ(rows("beltscan decode bad.tar"),
            "bad.tar/in/a.png,0,ok,A\nbad.tar,0,error,\nbad.tar/in/ö.jpg,0,ok,C\n");
  std::string zip = read("x.zip");
  zip[zip.find("in/b.jpg") + 900] ^= 1;
  write("bad.zip", zip);
  EXPECT_EQ(rows("beltscan decode bad.zip"),
            "bad.zip/in/a.png,0,ok,A\nbad.zip/in/b.jpg,0,error,\nbad.zip/in/ö.jpg,0,ok,C\n");
}

TEST_F(Archives, MotionJpegHasAPageForEachFrame) {
  std::string with_thumbnail = jpeg_of("2");
  with_thumbnail.insert(2, std::string("\xFF\xE1\x00\x07\xFF\xD8\xFF\xFF\xD9", 9));
  const std::string part = "--frame\r\nContent-Type: image/jpeg\r\n\r\n";
  write("camera", part + jpeg_of("1") + part + with_thumbnail + part + jpeg_of("3"));
  EXPECT_EQ(rows("beltscan decode camera"), "camera,0,ok,1\ncamera,1,ok,2\ncamera,2,ok,3\n");
  write("f.jpg", jpeg_of("1") + with_thumbnail);
  EXPECT_EQ(rows("beltscan decode f.jpg"), "f.jpg,0,ok,1\nf.jpg,1,ok,2\n");
  EXPECT_EQ(rows("gzip <f.jpg >f.mjpg.gz; beltscan decode f.mjpg.gz"),
            "f.mjpg.gz,0,ok,1\nf.mjpg.gz,1,ok,2\n");
}

TEST_F(Archives, LoopsPipesAndOddNamesNeitherHangNorEndTheRun) {
  write("in/\xFF\n.png", png_of("D"));
  EXPECT_EQ(rows("ln -s . in/loop; ln -s gone in/c.jpg; mkfifo in/d.jpg in/pipe; truncate -s 2G in/e.jpg; "
                 "timeout 20 beltscan decode in"),
            "in/a.png,0,ok,A\nin/b.jpg,0,ok,B\nin/c.jpg,0,error,\nin/d.jpg,0,error,\nin/e.jpg,0,error,\nin/"
            "ö.jpg,0,ok,C\nin/⟨FF⟩␊.png,0,ok,D\n");
}

}  // namespace
}  // namespace beltscan::test
