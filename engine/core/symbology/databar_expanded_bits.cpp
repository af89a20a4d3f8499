#include "core/symbology/databar_expanded_bits.h"

#include <fmt/core.h>

#include <string_view>

#include "core/gs1/element_string.h"
#include "core/numbers.h"
#include "core/symbology/databar_character.h"

namespace beltscan {
namespace {

using gs1::kSeparator;

class BitDecoder {
 public:
  explicit BitDecoder(std::span<const int> characters) : characters_(characters) {}

  std::optional<std::string> decode() {
    take(1);  // whether a 2D component stands above the symbol
    if (take_prefix(1, 0b1)) {
      take(kLengthBits);
      gtin(take(4));
      general_purpose();
    } else if (take_prefix(2, 0b00)) {
      take(kLengthBits);
      general_purpose();
    } else if (take_prefix(3, 0b010)) {
      gtin_and_short_weight();
    } else if (take_prefix(4, 0b0110)) {
      gtin_and_price();
    } else {
      take(4);
      gtin_weight_and_date();
    }
    while (text_.ends_with(kSeparator)) text_.pop_back();
    return valid_ ? std::optional(text_) : std::nullopt;
  }

 private:
  enum class Mode : std::uint8_t { kNumeric, kAlphanumeric, kIso646 };
  static constexpr int kLengthBits = 2;

  [[nodiscard]] int left() const { return 12 * count_of(characters_) - next_; }

  [[nodiscard]] int peek(int count) const {
    int value = 0;
    for (int bit = next_; bit < next_ + count; ++bit) {
      value =
          2 * value + (bit / 12 < count_of(characters_) ? characters_[bit / 12] >> (11 - bit % 12) & 1 : 0);
    }
    return value;
  }

  int take(int count) {
    valid_ = valid_ && count <= left();
    const int value = peek(count);
    next_ += count;
    return value;
  }

  bool take_prefix(int count, int prefix) {
    if (count > left() || peek(count) != prefix) return false;
    next_ += count;
    return true;
  }

  void gtin(std::int64_t number) {
    valid_ = valid_ && number < 10;
    for (int group = 0; group < 4; ++group) {
      const int digits = take(10);
      valid_ = valid_ && digits < 1000;
      number = number * 1000 + digits;
    }
    text_ += databar::gtin_element(number);
  }

  void gtin_and_short_weight() {
    const bool pounds = take(1) == 1;
    gtin(9);
    const int weight = take(15);
    if (pounds) {
      text_ +=
          fmt::format("{}{:06}", weight < 10000 ? "3202" : "3203", weight < 10000 ? weight : weight - 10000);
    } else {
      text_ += fmt::format("3103{:06}", weight);
    }
  }

  void gtin_and_price() {
    const bool with_currency = take(1) == 1;
    take(kLengthBits);
    gtin(9);
    text_ += fmt::format("{}{}", with_currency ? "393" : "392", take(2));
    if (with_currency) text_ += fmt::format("{:03}", take(10));
    general_purpose();
  }

  void gtin_weight_and_date() {
    constexpr int kNoDate = 38400;
    const int date_identifier = 11 + 2 * take(2);
    const bool pounds = take(1) == 1;
    gtin(9);
    const int weight = take(20);
    const int date = take(16);
    valid_ = valid_ && weight < 1'000'000 && date <= kNoDate;
    text_ += fmt::format("{}{}{:06}", pounds ? "320" : "310", weight / 100000, weight % 100000);
    if (date == kNoDate) return;
    text_ += fmt::format("{}{:02}{:02}{:02}", date_identifier, date / 384, date % 384 / 32 + 1, date % 32);
  }

  // Reads until too few bits are left for a character. The rest is padding.
  void general_purpose() {
    while (valid_ && left() >= (mode_ == Mode::kNumeric ? 4 : 5)) {
      mode_ == Mode::kNumeric ? numeric() : letters();
    }
  }

  void numeric() {
    const auto add_digit = [&](int digit) {
      text_ += digit == 10 ? kSeparator : static_cast<char>('0' + digit);
    };
    if (take_prefix(4, 0)) {
      mode_ = Mode::kAlphanumeric;
    } else if (left() < 7) {
      const int digit = take(4) - 1;
      valid_ = valid_ && digit <= 10;
      add_digit(digit);
    } else {
      const int pair = take(7) - 8;
      add_digit(pair / 11);
      add_digit(pair % 11);
    }
  }

  void letters() {
    if (take_prefix(3, 0b000)) {
      mode_ = Mode::kNumeric;
    } else if (take_prefix(5, 0b00100)) {
      mode_ = mode_ == Mode::kIso646 ? Mode::kAlphanumeric : Mode::kIso646;
    } else if (take_prefix(5, 0b01111)) {
      text_ += kSeparator;
      mode_ = Mode::kNumeric;
      skip_needless_latch();
    } else if (peek(1) == 0) {
      text_ += static_cast<char>('0' + take(5) - 5);
    } else if (mode_ == Mode::kAlphanumeric) {
      add_letter("ABCDEFGHIJKLMNOPQRSTUVWXYZ*,-./", take(6) - 32);
    } else if (peek(7) < 116) {
      add_letter("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz", take(7) - 64);
    } else {
      add_letter("!\"%&'()*+,-./:;<=>?_ ", take(8) - 232);
    }
  }

  // FNC1 goes back to numeric mode by itself, but some encoders write the latch, 000, all the same. Without
  // it the next seven bits are an identifier's first two digits; with it they are no digits, or 02 or 04 to
  // 06. Only 02 begins an identifier, and there the encoder's habit so far decides.
  void skip_needless_latch() {
    if (left() < 10) return;
    const int digits = peek(7) - 8;
    if (digits != 2) writes_latch_ = digits < 0 || (digits >= 4 && digits <= 6);
    // Padding begins with a latch to letters.
    if (writes_latch_ && peek(10) >= 8) take(3);
  }

  void add_letter(std::string_view alphabet, int index) {
    valid_ = valid_ && index < count_of(alphabet);
    if (valid_) text_ += alphabet[index];
  }

  std::span<const int> characters_;
  bool writes_latch_ = false;
  int next_ = 0;
  bool valid_ = true;
  Mode mode_ = Mode::kNumeric;
  std::string text_;
};

}  // namespace

std::optional<std::string> decode_expanded_bits(std::span<const int> characters) {
  return BitDecoder(characters).decode();
}

}  // namespace beltscan
