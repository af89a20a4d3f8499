// Videos that ffmpeg writes, against the frames that it takes out of them.

#include "videos.h"

namespace beltscan::test {
namespace {

TEST_F(Videos, GiveEveryFrameWithItsTimeInEachContainerAndCodec) {
  const std::string h264 = "-c:v libx264 -preset veryfast -g 12";
  const std::string h265 = "-c:v libx265 -preset ultrafast -g 12 -x265-params log-level=none";
  for (const auto& [name, options] :
       std::vector<std::pair<std::string, std::string>>{{"a.mp4", h264},
                                                        {"deep.mov", h264 + " -pix_fmt yuv420p10le"},
                                                        {"open.mkv", h264 + " -x264-params open-gop=1"},
                                                        {"a.ts", h264},
                                                        {"a.h264", h264},
                                                        {"b.mkv", h265 + ":open-gop=0"},
                                                        {"b.hevc", h265},
                                                        {"c.avi", "-c:v mpeg4 -q:v 2"},
                                                        {"d.avi", "-c:v mjpeg -q:v 2 -pix_fmt yuvj420p"},
                                                        {"e.mov", "-c:v rawvideo -pix_fmt uyvy422"}}) {
    record(name, options);
    const auto frames = frames_of("beltscan decode " + name);
    ASSERT_EQ(frames.size(), kFrames) << name;
    EXPECT_EQ(count_right(frames), kFrames) << name;
    EXPECT_NEAR(frames[50]["time"].get<double>(), 2, 0.001) << name;
  }
}

TEST_F(Videos, ReadAsTheirLumaPlanesDo) {
  record("a.mp4", "-preset veryfast -crf 30");
  shell("mkdir planes");
  ffmpeg("-i a.mp4 -vf extractplanes=y planes/%02d.png");
  EXPECT_EQ(shell("beltscan decode a.mp4 | cut -d, -f3-").out,
            shell("beltscan decode planes | cut -d, -f3-").out);
}

TEST_F(Videos, ComeFromArchivesAndPipes) {
  record("a.mp4");
  shell("tar -cf a.tar a.mp4; tar -czf a.tgz a.mp4; zip -q a.zip a.mp4");
  for (const std::string line : {"beltscan decode a.tar", "beltscan decode a.tgz", "beltscan decode a.zip",
                                 "cat a.mp4 | beltscan decode -"})
    EXPECT_EQ(count_right(frames_of(line)), kFrames) << line;
}

TEST_F(Videos, MayChangeTheirRateAndSize) {
  record("a.mkv", "-preset ultrafast -vf 'setpts=N*N/25/TB' -fps_mode vfr");
  EXPECT_NEAR(frames_of("beltscan decode a.mkv").at(10)["time"].get<double>(), 4, 0.001);
  record("small.h264");
  record("large.h264", "-preset ultrafast -vf pad=320:128:color=white");
  const auto frames = frames_of("cat small.h264 large.h264 | beltscan decode -");
  ASSERT_EQ(frames.size(), 2 * kFrames);
  EXPECT_EQ(frames.front()["width"], 256);
  EXPECT_EQ(frames.back()["width"], 320);
  EXPECT_EQ(frames.back()["symbols"][0]["text"], "159");
}

TEST_F(Videos, KeepWhatDamageLeavesAndSaySo) {
  record("a.mp4", "-preset ultrafast -g 12 -movflags faststart");
  record("a.mkv");
  record("a.ts");
  record("a.avi", "-c:v mjpeg -q:v 2 -pix_fmt yuvj420p");
  for (const std::string name : {"a.mp4", "a.mkv", "a.ts", "a.avi"}) {
    const std::string whole = read(name);
    write("cut/" + name, whole.substr(0, whole.size() * 2 / 3 + 7));
    write("holed/" + name,
          std::string(whole).replace(whole.size() / 2, whole.size() / 20, whole.size() / 20, '\0'));
    for (const std::string folder : {"cut/", "holed/"}) {
      const Ran run = shell("beltscan decode -q " + folder + name);
      EXPECT_EQ(run.status, 1) << folder << name;
      EXPECT_TRUE(has(run.out, "damaged or incomplete")) << folder << name;
      EXPECT_FALSE(has(run.err, "@ 0x")) << run.err;
      EXPECT_GE(count_right(frames_of("beltscan decode " + folder + name)), kFrames * 2 / 5)
          << folder << name;
    }
  }
}

TEST_F(Videos, NameWhatKeepsThemFromBeingRead) {
  record("a.mp4");
  write("no-index.mp4", read("a.mp4").substr(0, read("a.mp4").size() / 2));
  write("huge.y4m", "YUV4MPEG2 W16390 H16390 F25:1 Ip A1:1 Cmono\nFRAME\n");
  for (const auto& [line, cause] : std::vector<std::pair<std::string, std::string>>{
           {"beltscan decode no-index.mp4", "no index"},
           {"beltscan decode huge.y4m", "16390"},
           {"export BELTSCAN_VIDEO_MODULE=none.so; beltscan decode a.mp4", "install"}}) {
    const Ran run = shell(line);
    EXPECT_EQ(run.status, 1) << line;
    EXPECT_TRUE(has(run.out, cause)) << run.out;
  }
}

TEST_F(Videos, NeverLeadToAnotherFile) {
  record("a.ts");
  write("list.mp4", "#EXTM3U\n#EXT-X-TARGETDURATION:3\n#EXTINF:2.4,\na.ts\n#EXT-X-ENDLIST\n");
  write("list.avi", "ffconcat version 1.0\nfile a.ts\n");
  const auto frames = frames_of("beltscan decode list.mp4 list.avi");
  ASSERT_EQ(frames.size(), 2);
  for (const json& frame : frames) EXPECT_EQ(frame["status"], "error");
}

TEST_F(Videos, LendTheirDecodersToStills) {
  for (const std::string name : {"a.webp", "a.gif", "a.jp2"}) {
    ffmpeg("-i in/00.jpg " + name);
    EXPECT_EQ(count_right(frames_of("beltscan decode " + name)), 1) << name;
  }
}

TEST_F(Videos, GiveTheSameBytesOnAnyThreadsInShardsAndResumed) {
  shell("mkdir videos");
  record("videos/a.mp4");
  record("videos/b.avi", "-c:v mpeg4 -q:v 2");
  const std::string whole = shell("beltscan decode videos --format jsonl --threads 1").out;
  shell(
      "for i in 0 1 2; do beltscan decode videos --shard $i/3 -o $i.jsonl; done; beltscan merge ?.jsonl -o "
      "merged.jsonl");
  EXPECT_EQ(read("merged.jsonl"), whole);
  shell(
      "for t in 0.02 0.06 0.09 0.12 0.15 99; do timeout -s KILL $t beltscan decode videos -o r.jsonl "
      "--resume "
      "--threads 3; done");
  EXPECT_EQ(read("r.jsonl"), whole);
}

TEST_F(Videos, ShowOneFrameToExplain) {
  record("a.mp4");
  EXPECT_EQ(
      json::parse(shell("beltscan explain a.mp4 --page 41 -o e.json; cat e.json").out)["symbols"][0]["text"],
      "141");
}

}  // namespace
}  // namespace beltscan::test
