#pragma once

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "beltscan/decoder.h"
#include "beltscan/encode.h"
#include "canvas.h"

namespace beltscan::test {

using Texts = std::vector<std::string>;
using Reasons = std::vector<Reason>;

// A symbol that libzint draws. `kind` is one of its BARCODE_ numbers.
Pattern zint(int kind, std::string_view data, int option = 0);

// A Code 128 of these values, to which the check and the stop are added.
Pattern code128_of(std::vector<int> values, int check_error = 0);

// The widths of a pattern's first row, between quiet zones of 12 modules.
std::vector<float> widths_of(const Pattern& pattern);

Texts texts_of(const FrameResult& result);
Reasons reasons_of(const FrameResult& result);
DecodeOptions only(std::string_view symbologies);
std::span<const std::uint8_t> bytes_of(const std::string& text);

// A PNG file of one Code 128.
std::string png_of(std::string_view text);

bool has(std::string_view text, std::string_view part);

struct Ran {
  int status;
  std::string out;
  std::string err;
};

// A test that runs in an empty folder of its own.
class InFolder : public testing::Test {
 protected:
  void SetUp() override;
  void TearDown() override;

  static void write(const std::string& path, std::string_view content);
  static std::string read(const std::string& path);
  static bool exists(const std::string& path);

  // Runs a line of shell, in which `beltscan` is the program under test.
  static Ran shell(const std::string& line);

  // Opens a page in headless Chromium, and gives its document as the browser has it.
  static Ran browse(const std::string& page, const std::string& options = "--dump-dom");

 private:
  std::string folder_;
};

}  // namespace beltscan::test
