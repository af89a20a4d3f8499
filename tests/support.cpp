#include "support.h"

#include <sys/wait.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "core/symbology/code128.h"
#include "lab/encode/zint_rows.h"

namespace beltscan::test {

namespace fs = std::filesystem;

Pattern zint(int kind, std::string_view data, int option) {
  return {{}, std::string(data), zint_rows(kind, data, option), {}};
}

Pattern code128_of(std::vector<int> values, int check_error) {
  values.push_back((code128::check_value(values) + check_error) % 103);
  values.push_back(code128::kStop);
  std::vector<bool> dark;
  for (const int value : values) {
    for (int i = 0; i < 6; ++i) dark.insert(dark.end(), code128::kPatterns[value][i] - '0', i % 2 == 0);
  }
  dark.insert(dark.end(), 2, true);
  return {Symbology::kCode128, {}, {{dark, 24}}, values};
}

std::vector<float> widths_of(const Pattern& pattern) {
  std::vector<float> widths = {12};
  for (const bool dark : pattern.rows[0].dark) {
    if (dark != (widths.size() % 2 == 0)) widths.push_back(0);
    ++widths.back();
  }
  widths.push_back(12);
  return widths;
}

Texts texts_of(const FrameResult& result) {
  Texts texts;
  for (const Symbol& symbol : result.symbols) texts.push_back(symbol.text);
  return texts;
}

Reasons reasons_of(const FrameResult& result) {
  Reasons reasons;
  for (const Unread& unread : result.unread) reasons.push_back(unread.reason);
  return reasons;
}

DecodeOptions only(std::string_view symbologies) {
  DecodeOptions options;
  options.set_symbologies(symbologies);
  return options;
}

std::span<const std::uint8_t> bytes_of(const std::string& text) {
  return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

std::string png_of(std::string_view text) {
  return to_png(encode(Symbology::kCode128, text), 2);
}

bool has(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

void InFolder::SetUp() {
  folder_ = fs::temp_directory_path() / "beltscan-test-XXXXXX";
  ASSERT_NE(::mkdtemp(folder_.data()), nullptr);
  fs::create_directory(folder_ + "/work");
  fs::current_path(folder_ + "/work");
}

void InFolder::TearDown() {
  fs::current_path("/");
  fs::remove_all(folder_);
}

void InFolder::write(const std::string& path, std::string_view content) {
  fs::create_directories(fs::absolute(path).parent_path());
  std::ofstream(path, std::ios::binary) << content;
}

std::string InFolder::read(const std::string& path) {
  std::ostringstream content;
  content << std::ifstream(path, std::ios::binary).rdbuf();
  return content.str();
}

bool InFolder::exists(const std::string& path) {
  return fs::exists(path);
}

Ran InFolder::shell(const std::string& line) {
  write("../script",
        "PATH='" + fs::path(BELTSCAN_PROGRAM).parent_path().string() + "':$PATH\n" + line + '\n');
  // NOLINTNEXTLINE(bugprone-command-processor): the tests are lines of shell
  const int status = std::system("bash ../script >../out 2>../err </dev/null");
  return {WEXITSTATUS(status), read("../out"), read("../err")};
}

Ran InFolder::browse(const std::string& page, const std::string& options) {
  return shell(
      "timeout 120 chromium --headless --disable-gpu --disable-quic --no-first-run "
      "--disable-background-networking --disable-component-update --disable-sync --user-data-dir=profile $( "
      "((EUID)) || echo --no-sandbox) " +
      options + " \"file://$PWD/" + page + '"');
}

}  // namespace beltscan::test
