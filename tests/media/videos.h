#pragma once

#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <sstream>

#include "support.h"

namespace beltscan::test {

using nlohmann::json;

class Videos : public InFolder {
 protected:
  static constexpr int kFrames = 60;

  // Each frame shows its own number, from 100 on.
  void SetUp() override {
    InFolder::SetUp();
    for (int page = 0; page < kFrames; ++page) {
      Canvas canvas(256, 96);
      canvas.draw(encode(Symbology::kCode128, std::to_string(100 + page)), canvas.middle(), 2.5F);
      write(fmt::format("in/{:02}.jpg", page), canvas.jpeg());
    }
  }

  static void ffmpeg(const std::string& arguments) {
    const Ran run = shell("ffmpeg -nostdin -v error -y " + arguments);
    ASSERT_EQ(run.status, 0) << run.err;
  }

  static void record(const std::string& name, const std::string& options = "-preset ultrafast -g 12") {
    ffmpeg(fmt::format("-r 25 -i in/%02d.jpg -pix_fmt yuv420p {} {}", options, name));
  }

  static std::vector<json> frames_of(const std::string& line) {
    std::istringstream lines(shell(line + " --format jsonl").out);
    std::vector<json> frames;
    for (std::string one; std::getline(lines, one);) frames.push_back(json::parse(one));
    return frames;
  }

  // How many frames give the number of their own page.
  static int count_right(const std::vector<json>& frames) {
    return static_cast<int>(std::ranges::count_if(frames, [](const json& frame) {
      return frame["status"] == "ok" &&
             frame["symbols"][0]["text"] == std::to_string(100 + frame["page"].get<int>());
    }));
  }
};

}  // namespace beltscan::test
