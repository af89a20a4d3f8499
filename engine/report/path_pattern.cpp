#include "report/path_pattern.h"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>

#include "beltscan/error.h"
#include "common/text.h"

namespace beltscan {
namespace {

std::string PathFacts::*field_named(std::string_view name) {
  if (name == "{camera}") return &PathFacts::camera;
  if (name == "{parcel}") return &PathFacts::parcel;
  if (name == "{time}" || name == "{date}") return &PathFacts::time;
  throw UsageError(fmt::format(
      "the pattern has '{}'; its fields are {{camera}}, {{date}}, {{time}} and {{parcel}}", name));
}

}  // namespace

PathPattern::PathPattern(std::string_view pattern)
    : slashes_(std::count(pattern.begin(), pattern.end(), '/')) {
  while (!pattern.empty()) {
    std::size_t length = std::min(pattern.find_first_of("{*"), pattern.size());
    if (length > 0) {
      tokens_.push_back({std::string(pattern.substr(0, length))});
    } else {
      length = pattern[0] == '*' ? 1 : std::min(pattern.find('}'), pattern.size() - 1) + 1;
      tokens_.push_back({{}, pattern[0] == '*' ? nullptr : field_named(pattern.substr(0, length))});
    }
    pattern.remove_prefix(length);
  }
}

bool PathPattern::has(std::string PathFacts::*field) const {
  return std::any_of(tokens_.begin(), tokens_.end(),
                     [&](const Token& token) { return token.field == field; });
}

std::optional<PathFacts> PathPattern::match(std::string_view path) const {
  for (std::size_t slashes = std::count(path.begin(), path.end(), '/'); slashes > slashes_; --slashes)
    path.remove_prefix(path.find('/') + 1);
  // fits[token][place]: whether the tokens from there on match the path from there on. A table, as trying
  // every split would take too long on a long name.
  const std::size_t places = path.size() + 1;
  std::vector<std::uint8_t> table((tokens_.size() + 1) * places);
  const auto fits = [&](std::size_t token, std::size_t place) -> std::uint8_t& {
    return table[token * places + place];
  };
  fits(tokens_.size(), path.size()) = 1;
  for (std::size_t token = tokens_.size(); token-- > 0;) {
    const std::string& literal = tokens_[token].literal;
    for (std::size_t place = places; place-- > 0;) {
      const bool can_take = place < path.size() && path[place] != '/';
      if (!literal.empty()) {
        fits(token, place) =
            path.substr(place).starts_with(literal) ? fits(token + 1, place + literal.size()) : 0;
      } else {
        fits(token, place) = can_take ? fits(token, place + 1) | fits(token + 1, place + 1) : 0;
        if (tokens_[token].field == nullptr) fits(token, place) |= fits(token + 1, place);
      }
    }
  }
  if (fits(0, 0) == 0) return std::nullopt;
  PathFacts facts;
  for (std::size_t token = 0, place = 0; token < tokens_.size(); ++token) {
    const auto field = tokens_[token].field;
    std::size_t end = place + (field != nullptr ? 1 : tokens_[token].literal.size());
    while (fits(token + 1, end) == 0) ++end;
    if (field != nullptr)
      facts.*field += ((facts.*field).empty() ? "" : " ") + std::string(path.substr(place, end - place));
    place = end;
  }
  return facts;
}

std::optional<Moment> parse_moment(std::string_view text) {
  using namespace std::chrono;
  std::string digits(text);
  std::erase_if(digits, [](char letter) { return letter < '0' || letter > '9'; });
  const auto number = [&](std::size_t from, std::size_t count) {
    return from < digits.size()
               ? parse_number<std::int64_t>(std::string_view(digits).substr(from, count)).value_or(0)
               : 0;
  };
  const auto clock_time = [&](std::size_t from) {
    return number(from, 2) < 24 && number(from + 2, 2) < 60 ? 60 * number(from, 2) + number(from + 2, 2) : -1;
  };
  const year_month_day date{year(static_cast<int>(number(0, 4))), month(static_cast<unsigned>(number(4, 2))),
                            day(static_cast<unsigned>(number(6, 2)))};
  if (digits.size() >= 8 && digits.size() != 9 && digits.starts_with("20") && date.ok() &&
      clock_time(8) >= 0) {
    return Moment{duration_cast<minutes>(sys_days(date).time_since_epoch()).count() + clock_time(8), true};
  }
  if (digits.size() >= 10 && digits[0] == '1') return Moment{number(0, 10) / 60, true};
  const bool is_time_of_day = digits.size() == 4 || digits.size() == 6 || digits.size() == 9;
  return is_time_of_day && clock_time(0) >= 0 ? std::optional(Moment{clock_time(0), false}) : std::nullopt;
}

}  // namespace beltscan
