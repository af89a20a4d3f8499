#include "lab/report/path_pattern.h"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>

#include "beltscan/error.h"
#include "core/text.h"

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

// For each token and place, whether the tokens from there on match the path from there on. A table, as trying
// every split would take too long on a long name.
std::vector<std::uint8_t> PathPattern::match_table(std::string_view path) const {
  const std::size_t places = path.size() + 1;
  std::vector<std::uint8_t> table((tokens_.size() + 1) * places);
  table.back() = 1;
  for (std::size_t token = tokens_.size(); token-- > 0;) {
    const std::string& literal = tokens_[token].literal;
    std::uint8_t* fits = &table[token * places];
    const std::uint8_t* rest_fits = fits + places;
    for (std::size_t place = places; place-- > 0;) {
      if (!literal.empty()) {
        if (path.substr(place).starts_with(literal)) fits[place] = rest_fits[place + literal.size()];
        continue;
      }
      if (place < path.size() && path[place] != '/') fits[place] = fits[place + 1] | rest_fits[place + 1];
      if (tokens_[token].field == nullptr) fits[place] |= rest_fits[place];
    }
  }
  return table;
}

std::optional<PathFacts> PathPattern::match(std::string_view path) const {
  for (std::size_t slashes = std::count(path.begin(), path.end(), '/'); slashes > slashes_; --slashes)
    path.remove_prefix(path.find('/') + 1);
  const std::vector<std::uint8_t> table = match_table(path);
  const auto fits = [&](std::size_t token, std::size_t place) {
    return table[token * (path.size() + 1) + place];
  };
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
