// Videos as recorders, and the tools that cut and copy their files, leave them.

#include "videos.h"

namespace beltscan::test {
namespace {

constexpr const char* kOpenH265 = "-c:v libx265 -preset ultrafast -x265-params log-level=none:keyint=12";

class Recorders : public Videos {
 protected:
  // The frames' numbers, so many times over, with no error, at 25 a second from 0 on.
  static void expect_whole(const std::string& line, int times = 1) {
    const auto frames = frames_of(line);
    ASSERT_EQ(frames.size(), times * kFrames) << line;
    for (int page = 0; page < times * kFrames; ++page) {
      ASSERT_EQ(frames[page]["status"], "ok") << line << ' ' << frames[page];
      ASSERT_EQ(frames[page]["symbols"][0]["text"], std::to_string(100 + page % kFrames)) << line;
      ASSERT_EQ(frames[page]["page"], page) << line;
      ASSERT_NEAR(frames[page]["time"].get<double>(), page / 25., 0.002) << line << ' ' << page;
    }
  }

  static std::string little_endian(std::size_t value, int bytes) {
    std::string text;
    for (int byte = 0; byte < bytes; ++byte) text += static_cast<char>(value >> 8 * byte);
    return text;
  }
};

TEST_F(Recorders, MayGoOnInAnotherStreamAndCodec) {
  record("a.ts");
  record("b.ts", "-c:v mpeg2video -q:v 2 -mpegts_start_pid 0x200");
  record("c.ts", "-preset veryfast -mpegts_start_pid 0x300");
  shell("cat a.ts b.ts c.ts a.ts >night.ts");
  expect_whole("beltscan decode night.ts", 4);
  expect_whole("cat night.ts | beltscan decode -", 4);
}

TEST_F(Recorders, MayBeginWithSoundAlone) {
  record("a.ts", "-preset ultrafast -mpegts_start_pid 0x200");
  ffmpeg("-f lavfi -i sine=d=30 sound.ts");
  shell("cat sound.ts a.ts >night.ts");
  expect_whole("beltscan decode night.ts");
  EXPECT_TRUE(has(shell("beltscan decode sound.ts").out, "it holds no video"));
}

TEST_F(Recorders, MayWriteASecondStreamWhichGetsAWarning) {
  for (const std::string name : {"two.ts", "two.mkv", "two.mp4"}) {
    record(name, "-map 0 -map 0 -preset ultrafast -s:v:1 64x24");
    expect_whole("beltscan decode " + name);
    for (const std::string command : {"decode ", "passes "}) {
      const Ran run = shell("beltscan " + command + name);
      EXPECT_EQ(run.status, 0) << name;
      EXPECT_TRUE(has(run.err, name + " has several video streams")) << run.err;
    }
  }
}

TEST_F(Recorders, AreKnownByTheirContentUnderAnyName) {
  shell("mkdir out");
  for (const std::string options : {"-f flv -c:v libx264", "-f flv -q:v 2", "-f asf -c:v wmv2 -q:v 2",
                                    "-f asf -c:v libx264", "-f nut -c:v mpeg4 -q:v 2", "-f ogg -q:v 9"}) {
    record("out/export.bin", options);
    expect_whole("beltscan decode out");
    expect_whole("cat out/export.bin | beltscan decode -");
    expect_whole("cp out/export.bin a.mp4; beltscan decode a.mp4");
  }
  // What is no video stays out, though it may hold a picture.
  ffmpeg("-f lavfi -i sine=d=1 -i in/00.jpg -map 0 -map 1 -c:v copy out/song.mp3");
  write("out/export.bin", std::string("%PDF\0\1\2", 7) + read("in/00.jpg") + read("in/01.jpg"));
  const Ran run = shell("beltscan decode out --format jsonl");
  EXPECT_EQ(run.status, 0);
  EXPECT_EQ(run.out, "");
}

TEST_F(Recorders, OfHikvisionAndDahuaAreRead) {
  record("a.mpg", "-c:v libx264 -preset ultrafast -f vob");
  write("hikvision.mp4", std::string("IMKH\1\1\0\0\2\0\0\1", 12) + std::string(28, '\0') + read("a.mpg"));
  expect_whole("beltscan decode hikvision.mp4");

  record("a.h264", "-preset ultrafast -g 1 -x264-params aud=1");
  const std::string stream = read("a.h264");
  const std::string delimiter("\0\0\0\1\x09", 5);
  std::string dav;
  for (std::size_t at = 0, frame = 0; at < stream.size(); ++frame) {
    const std::string unit = stream.substr(at, stream.find(delimiter, at + 1) - at);
    at += unit.size();
    const std::string size = little_endian(40 + unit.size(), 4);
    const std::size_t date = 26U << 26 | 12U << 22 | 21U << 17 | frame / 25;
    dav += "DHAV" + little_endian(0xFD, 4) + little_endian(frame, 4) + size + little_endian(date, 4) +
           little_endian(40 * frame, 2) + little_endian(8, 2) +
           std::string("\x80\0\x20\x0C\x81\0\x08\x19", 8) + unit + "dhav" + size;
  }
  write("out/dahua.dav", dav);
  expect_whole("beltscan decode out");
}

TEST_F(Recorders, AviIsWholeIfCopiedOrPipedAndCutIfItIs) {
  record("a.mp4", "-preset veryfast");
  ffmpeg("-i a.mp4 -c copy copied.avi -c copy -f avi - >piped.avi");
  for (const std::string line :
       {"beltscan decode copied.avi", "beltscan decode piped.avi", "cat copied.avi | beltscan decode -"})
    expect_whole(line);
  // Just between two frames.
  const std::string whole = read("copied.avi");
  write("cut.avi", whole.substr(0, whole.find("00dc", whole.size() * 2 / 3)));
  for (const std::string line : {"beltscan decode cut.avi", "cat cut.avi | beltscan decode -"})
    EXPECT_TRUE(has(shell(line).out, "cut short")) << line;
}

TEST_F(Recorders, TimesBeginAtZeroAndRiseEvenly) {
  for (const std::string options : {kOpenH265, "-c:v libx264", "-c:v mpeg2video -bf 2 -q:v 2"}) {
    record("a.mpg", options + " -f vob");
    expect_whole("beltscan decode a.mpg");
    expect_whole("cat a.mpg a.mpg | beltscan decode -", 2);
  }
  record("a.mp4", kOpenH265);
  for (const std::string start : {"0.6", "1", "1.08"}) {
    ffmpeg("-ss " + start + " -i a.mp4 -c copy trimmed.mp4");
    const auto frames = frames_of("beltscan decode trimmed.mp4");
    ASSERT_GT(frames.size(), 30);
    for (std::size_t page = 0; page < frames.size(); ++page)
      ASSERT_NEAR(frames[page].value("time", -1.), static_cast<double>(page) / 25, 0.002)
          << start << frames[page];
  }
}

TEST_F(Recorders, FramesThatACutLosesGetARow) {
  for (const auto& [name, options] :
       std::vector<std::pair<std::string, std::string>>{{".mp4", kOpenH265},
                                                        {".mkv", kOpenH265},
                                                        {".ts", kOpenH265},
                                                        {".ts", "-c:v mpeg2video -bf 2 -q:v 2"}}) {
    record("a" + name, options);
    shell("rm -rf cam; mkdir cam");
    ffmpeg("-i a" + name + " -c copy -f segment -segment_time 1.3 -reset_timestamps 1 cam/%d" + name);
    const auto frames = frames_of("beltscan decode cam");
    const auto count = [&](const char* status) {
      return std::ranges::count_if(frames, [&](const json& frame) { return frame["status"] == status; });
    };
    EXPECT_LT(count("ok"), kFrames) << name << options;
    EXPECT_EQ(count("error"), 1) << name << options;
  }
}

TEST_F(Recorders, SuchALossIsNotDecodedAgainByPasses) {
  record("a.mp4", kOpenH265);
  shell("mkdir cam");
  ffmpeg("-i a.mp4 -c copy -f segment -segment_time 1.3 -reset_timestamps 1 cam/%d.mp4");
  const std::string line =
      "touch -d @1700000000 cam/*; beltscan passes cam -o r.csv --resume --summary s.json";
  shell(line);
  EXPECT_EQ(shell(line).status, 1);
  EXPECT_EQ(json::parse(read("s.json"))["decoded_now"], 0);
  EXPECT_TRUE(has(read("r.csv"), "need the file before it"));
}

TEST_F(Recorders, AnAlphaOfZerosIsPaddingInVideosAndImages) {
  const std::string clear = "-vf format=bgra,colorchannelmixer=aa=0 ";
  ffmpeg("-r 25 -i in/%02d.jpg " + clear + "-c:v rawvideo -pix_fmt bgra a.avi");
  expect_whole("beltscan decode a.avi");
  for (const std::string options : {"a.png", "-pix_fmt ya8 b.png", "-pix_fmt rgba64be c.png", "a.tif"})
    ffmpeg("-i in/00.jpg " + clear + options);
  shell("convert a.png -define bmp:format=bmp4 a.bmp");
  for (const std::string name : {"a.png", "b.png", "c.png", "a.tif", "a.bmp"})
    EXPECT_EQ(count_right(frames_of("beltscan decode " + name)), 1) << name;
}

}  // namespace
}  // namespace beltscan::test
