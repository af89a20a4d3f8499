#pragma once

#include <fmt/core.h>

#include <numeric>

#include "beltscan/batch.h"
#include "lab/synth/random.h"
#include "support.h"

namespace beltscan::test {

// A belt with labels on it, and a camera above it.
class Belt {
 public:
  static constexpr int kHeight = 160;

  // A label every `spacing` pixels, after a bare stretch. A text of "?" is a symbol with a painted middle.
  Belt(const Texts& texts, int view, int spacing, float module = 2.2F)
      : whole_(2 * view + spacing * static_cast<int>(texts.size()), kHeight), view_(view) {
    Random random(1, 0);
    Plane& plane = whole_.plane;
    // Marks along one side show how the belt moves.
    for (int x = 0; x + 40 < plane.width(); x += static_cast<int>(random.between(40, 110))) {
      const auto grey = static_cast<float>(random.between(20, 140));
      const auto size = static_cast<int>(random.between(14, 36));
      for (int y = 0; y < size; ++y) std::fill_n(plane.row(y) + x, size, grey);
    }
    for (std::size_t index = 0; index < texts.size(); ++index) {
      const int middle = view + spacing * static_cast<int>(index) + spacing / 2;
      const bool is_ruined = texts[index] == "?";
      Canvas label = Canvas::with(encode(Symbology::kCode128, is_ruined ? "RUINED-1" : texts[index]), module);
      for (int y = 60; y < 140; ++y) {
        const float* bars = label.plane.row(label.plane.height() / 2);
        std::copy_n(bars, label.plane.width(), plane.row(y) + middle - label.plane.width() / 2);
        for (int x = -36; is_ruined && x < 36; ++x)
          plane.row(y)[middle + x] = (x + 36) / 4 % 2 == 0 ? 230 : 20;
      }
    }
  }

  // Where the camera's left edge is in each frame.
  [[nodiscard]] std::vector<int> places(int step = 45) const {
    std::vector<int> all;
    for (int x = 0; x + view_ <= whole_.plane.width(); x += step) all.push_back(x);
    return all;
  }

  // `shrink` pixels along the belt make one.
  std::string frame(int place, int shrink = 1) {
    Canvas canvas(view_ / shrink, kHeight);
    for (int y = 0; y < kHeight; ++y) {
      for (int x = 0; x < view_ / shrink; ++x) {
        const float* first = whole_.plane.row(y) + place + static_cast<std::ptrdiff_t>(x) * shrink;
        const float grey = 0.8F * std::accumulate(first, first + shrink, 0.F) / static_cast<float>(shrink);
        canvas.plane.row(y)[x] = lamp_spacing > 0 && x % lamp_spacing < 30 ? 255 : grey;
      }
    }
    return canvas.jpeg(95);
  }

  int lamp_spacing = 0;

 private:
  Canvas whole_;
  int view_;
};

class Passes : public InFolder {
 protected:
  static void shoot(Belt& belt, const std::vector<int>& places, const std::string& folder = "in",
                    int shrink = 1) {
    for (std::size_t index = 0; index < places.size(); ++index)
      write(fmt::format("{}/{:03}.jpg", folder, index), belt.frame(places[index], shrink));
  }

  static std::vector<FrameResult> passes(const std::string& input = "in") {
    std::vector<FrameResult> rows;
    Batch batch;
    batch.inputs = {input};
    find_passes(batch, [&](const FrameResult& row, const Totals&) { rows.push_back(row); });
    return rows;
  }

  // The text or the status of each, with a + where it was fused.
  static Texts outcomes(const std::string& input = "in") {
    Texts all;
    for (const FrameResult& row : passes(input)) {
      all.emplace_back(row.symbols.empty() ? std::string(name_of(row.status)) : row.symbols[0].text);
      if (!row.symbols.empty() && std::ranges::count(row.symbols[0].flags, "fused") > 0) all.back() += '+';
    }
    return all;
  }
};

}  // namespace beltscan::test
