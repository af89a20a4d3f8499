#pragma once

#include <string>
#include <string_view>

namespace beltscan {

// GS1's mod 10 digit for `digits`: weights of 3 and 1 from the right.
constexpr char mod10_check_digit(std::string_view digits) {
  int sum = 0;
  int weight = 3;
  for (auto digit = digits.rbegin(); digit != digits.rend(); ++digit, weight = 4 - weight) {
    sum += (*digit - '0') * weight;
  }
  return static_cast<char>('0' + (10 - sum % 10) % 10);
}

constexpr bool ends_with_mod10(std::string_view digits) {
  return !digits.empty() && digits.back() == mod10_check_digit(digits.substr(0, digits.size() - 1));
}

// The eleven digits that a UPC-E's first seven stand for, of which its check digit is made.
inline std::string upce_as_upca(std::string_view digits) {
  const auto part = [&](int from, int count) { return std::string(digits.substr(from, count)); };
  if (digits[6] <= '2') return part(0, 3) + digits[6] + "0000" + part(3, 3);
  if (digits[6] == '3') return part(0, 4) + "00000" + part(4, 2);
  if (digits[6] == '4') return part(0, 5) + "00000" + digits[5];
  return part(0, 6) + "0000" + digits[6];
}

// MSI's mod 10 digit.
constexpr char luhn_check_digit(std::string_view digits) {
  int sum = 0;
  bool doubled = true;
  for (auto digit = digits.rbegin(); digit != digits.rend(); ++digit, doubled = !doubled) {
    const int value = *digit - '0';
    sum += doubled ? 2 * value % 10 + value / 5 : value;
  }
  return static_cast<char>('0' + (10 - sum % 10) % 10);
}

constexpr bool ends_with_luhn(std::string_view digits) {
  return !digits.empty() && digits.back() == luhn_check_digit(digits.substr(0, digits.size() - 1));
}

// The check digit for Code 32's first eight digits. It is the sum that MSI subtracts from ten.
constexpr char code32_check_digit(std::string_view digits) {
  return static_cast<char>('0' + (10 - (luhn_check_digit(digits) - '0')) % 10);
}

// The PZN's check digit, whose weights rise to 7. A number whose check would be ten, written X, is never
// issued.
constexpr char pzn_check_digit(std::string_view digits) {
  int sum = 0;
  int weight = 8 - static_cast<int>(digits.size());
  for (const char digit : digits) sum += (digit - '0') * weight++;
  return "0123456789X"[sum % 11];
}

// Deutsche Post's check digit, with weights of 4 and 9 from the left.
constexpr char deutsche_post_check_digit(std::string_view digits) {
  int sum = 0;
  for (std::size_t at = 0; at < digits.size(); ++at) sum += (digits[at] - '0') * (at % 2 == 0 ? 4 : 9);
  return static_cast<char>('0' + (10 - sum % 10) % 10);
}

// The sum of `values` weighted from the right by `first_weight`, the next number, and so on up to
// `last_weight`, after which the weights start again.
template <typename Values>
constexpr int cyclic_weighted_sum(const Values& values, int first_weight, int last_weight) {
  int sum = 0;
  int weight = first_weight;
  for (auto value = values.rbegin(); value != values.rend(); ++value) {
    sum += *value * weight;
    weight = weight == last_weight ? first_weight : weight + 1;
  }
  return sum;
}

// Removes the last of `values`, and says whether it was the check of the others under weights from 1.
template <typename Values>
constexpr bool pop_weighted_check(Values& values, int last_weight, int modulus) {
  if (values.empty()) return false;
  const int check = values.back();
  values.pop_back();
  return cyclic_weighted_sum(values, 1, last_weight) % modulus == check;
}

}  // namespace beltscan
