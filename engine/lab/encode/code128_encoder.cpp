#include "lab/encode/code128_encoder.h"

#include <algorithm>
#include <array>
#include <optional>

#include "beltscan/encode.h"
#include "core/gs1/element_string.h"
#include "core/numbers.h"
#include "core/symbology/code128.h"
#include "core/text.h"

namespace beltscan {
namespace {

using namespace code128;

constexpr int kSetA = 0;
constexpr int kSetC = 2;
constexpr int kModes = 6;

// A code set, and whether two FNC4 have latched the upper half of Latin-1.
struct Mode {
  int set;
  bool extended;

  static Mode at(int index) { return {index % 3, index >= 3}; }
  [[nodiscard]] int index() const { return set + (extended ? 3 : 0); }
  [[nodiscard]] int fnc4() const { return set == kSetA ? kCodeA : kCodeB; }
};

// The shortest known way to encode the data up to one place, ending in one mode.
struct Way {
  int length = -1;
  std::size_t from_place = 0;
  int from_mode = -1;
  std::vector<int> values;  // of the last step
};

class Encoder {
 public:
  Encoder(std::string_view data, bool gs1) : data_(data), gs1_(gs1), ways_(data.size() + 1) {
    for (int set = kSetA; set <= kSetC; ++set) {
      ways_[0][set] = {0, 0, -1, gs1 ? std::vector{kStartA + set, kFnc1} : std::vector{kStartA + set}};
    }
  }

  std::vector<int> encode() {
    for (std::size_t place = 0; place < data_.size(); ++place) {
      // From set C to set C with the other latch takes three changes.
      for (int round = 0; round < 3 * kModes; ++round) change_mode(place, Mode::at(round % kModes));
      for (int mode = 0; mode < kModes; ++mode) take_data(place, Mode::at(mode));
    }
    const Way* way = &*std::min_element(
        ways_.back().begin(), ways_.back().end(),
        [](const Way& a, const Way& b) { return a.length >= 0 && (b.length < 0 || a.length < b.length); });
    std::vector<int> values;
    for (; way != nullptr; way = way->from_mode < 0 ? nullptr : &ways_[way->from_place][way->from_mode]) {
      values.insert(values.end(), way->values.rbegin(), way->values.rend());
    }
    std::reverse(values.begin(), values.end());
    values.push_back(check_value(values));
    values.push_back(kStop);
    return values;
  }

 private:
  void offer(std::size_t place, Mode from, std::size_t advance, Mode to, std::vector<int> values) {
    if (ways_[place][from.index()].length < 0) return;
    const int length = ways_[place][from.index()].length + count_of(values);
    Way& known = ways_[place + advance][to.index()];
    if (known.length < 0 || length < known.length) known = {length, place, from.index(), std::move(values)};
  }

  void change_mode(std::size_t place, Mode mode) {
    for (int set = kSetA; set <= kSetC; ++set) {
      if (set != mode.set) offer(place, mode, 0, {set, mode.extended}, {kCodeA - set});
    }
    if (mode.set != kSetC) offer(place, mode, 0, {mode.set, !mode.extended}, {mode.fnc4(), mode.fnc4()});
  }

  void take_data(std::size_t place, Mode mode) {
    const std::string_view pair = data_.substr(place, 2);
    if (gs1_ && data_[place] == gs1::kSeparator) {
      offer(place, mode, 1, mode, {kFnc1});
    } else if (mode.set != kSetC) {
      offer(place, mode, 1, mode, character_values(static_cast<unsigned char>(data_[place]), mode));
    } else if (pair.size() == 2 && all_digits(pair)) {
      offer(place, mode, 2, mode, {10 * (pair[0] - '0') + pair[1] - '0'});
    }
  }

  static std::vector<int> character_values(int character, Mode mode) {
    const int ascii = character % 128;
    std::vector<int> values;
    if ((character >= 128) != mode.extended) values.push_back(mode.fnc4());
    if (mode.set == kSetA ? ascii >= 96 : ascii < 32) values.push_back(kShift);
    values.push_back(ascii < 32 ? ascii + 64 : ascii - 32);
    return values;
  }

  std::string_view data_;
  bool gs1_;
  std::vector<std::array<Way, kModes>> ways_;
};

}  // namespace

std::vector<int> shortest_code128(std::string_view data, bool gs1) {
  return Encoder(data, gs1).encode();
}

std::string font_string(const std::vector<int>& values, Code128Font font) {
  constexpr int kFirstBeyondAscii = 95;
  constexpr std::array<int, 3> kZero = {32, 212, 252};
  constexpr std::array<int, 3> kBeyondAscii = {195, 200, 240};
  const auto layout = static_cast<std::size_t>(font);
  std::string text;
  for (const int value : values) {
    const int code =
        value < kFirstBeyondAscii ? value + 32 : value - kFirstBeyondAscii + kBeyondAscii.at(layout);
    append_utf8(text, value == 0 ? kZero.at(layout) : code);
  }
  return text;
}

}  // namespace beltscan
