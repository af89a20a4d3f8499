#include "support.h"

#include <sys/wait.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <numeric>
#include <sstream>

#include "core/numbers.h"
#include "core/symbology/code128.h"
#include "lab/encode/zint_rows.h"
#include "media/image/jpeg_writer.h"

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

Point direction_of(float degrees) {
  const float radians = degrees * std::numbers::pi_v<float> / 180;
  return {std::cos(radians), std::sin(radians)};
}

namespace {

Point size_of(const Pattern& pattern) {
  return {static_cast<float>(pattern.width()), static_cast<float>(pattern.height())};
}

}  // namespace

Canvas Canvas::with(const Pattern& pattern, float module, float degrees) {
  const Point along = direction_of(degrees);
  const Point size = (size_of(pattern) + Point{30, 16}) * module;
  Canvas canvas(nearest(std::abs(along.x) * size.x + std::abs(along.y) * size.y),
                nearest(std::abs(along.y) * size.x + std::abs(along.x) * size.y));
  canvas.draw(pattern, canvas.middle(), module, degrees);
  return canvas;
}

Canvas Canvas::of_widths(std::span<const float> widths, float module) {
  Canvas canvas(nearest(std::accumulate(widths.begin(), widths.end(), 0.F) * module), nearest(44 * module));
  float from = 0;
  for (std::size_t run = 0; run < widths.size(); from += widths[run++]) {
    if (run % 2 == 1)
      canvas.plane.fill({from * module, (from + widths[run]) * module}, {7 * module, 37 * module}, 30);
  }
  return canvas;
}

Point Canvas::middle() const {
  return Point{static_cast<float>(plane.width()), static_cast<float>(plane.height())} * 0.5F;
}

void Canvas::draw(const Pattern& pattern, Point middle, float module, float degrees) {
  const Point along = direction_of(degrees) * (1 / module);
  const Point size = size_of(pattern);
  std::vector<const std::vector<bool>*> rows;
  for (const Pattern::Row& row : pattern.rows) rows.insert(rows.end(), row.height, &row.dark);
  const auto place_of = [&](Point pixel) {
    return Point{dot(pixel - middle, along), cross(along, pixel - middle)} + size * 0.5F;
  };
  const auto is_within = [&](Point place, float slack) {
    return place.x >= -slack && place.y >= -slack && place.x < size.x + slack && place.y < size.y + slack;
  };
  const int reach = static_cast<int>(module * (length(size) / 2 + 2));
  const int column = static_cast<int>(middle.x);
  const int line = static_cast<int>(middle.y);
  for (int y = std::max(line - reach, 0); y < std::min(line + reach, plane.height()); ++y) {
    for (int x = std::max(column - reach, 0); x < std::min(column + reach, plane.width()); ++x) {
      const Point pixel = {static_cast<float>(x), static_cast<float>(y)};
      if (!is_within(place_of(pixel), 2)) continue;
      for (const Point part :
           {Point{0.125F, 0.375F}, Point{0.375F, 0.875F}, Point{0.625F, 0.125F}, Point{0.875F, 0.625F}}) {
        const Point place = place_of(pixel + part);
        if (is_within(place, 0) && (*rows[static_cast<int>(place.y)])[static_cast<int>(place.x)])
          plane.row(y)[x] -= 50;
      }
    }
  }
}

void Canvas::blur(float deviation) {
  plane.filter_rows(gaussian_taps(deviation));
  plane.filter_columns(gaussian_taps(deviation));
}

GreyView Canvas::view() {
  // Of the exact size, so that ASan sees any read outside.
  pixels_ = std::vector<std::uint8_t>(static_cast<std::size_t>(plane.width()) * plane.height());
  const float* values = plane.row(0);
  for (std::uint8_t& pixel : pixels_) pixel = static_cast<std::uint8_t>(std::clamp(*values++, 0.F, 255.F));
  return {pixels_.data(), plane.width(), plane.height(), plane.width()};
}

std::string Canvas::jpeg(int quality) {
  const std::vector<std::uint8_t> bytes = compress_jpeg(view(), quality);
  return {bytes.begin(), bytes.end()};
}

FrameResult Canvas::decode(const DecodeOptions& options) {
  return Decoder(options).decode(view());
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
