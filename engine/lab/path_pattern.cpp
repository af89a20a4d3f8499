#include "lab/path_pattern.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "beltscan/error.h"

namespace beltscan {
namespace {

using Field = PathPattern::Field;

constexpr std::size_t kMostTokens = 200;

// `braced` is as "{time:%H%M}".
std::pair<Field, std::string> field_named(std::string_view braced) {
  if (braced == "{camera}") return {Field::kCamera, ""};
  if (braced == "{parcel}") return {Field::kParcel, ""};
  const std::string_view name = braced.substr(0, 5);
  if ((name == "{time" || name == "{date") && braced.ends_with('}')) {
    const Field field = name == "{time" ? Field::kTime : Field::kDate;
    if (braced.size() == 6) return {field, ""};
    if (braced[5] == ':' && braced.find('%') != std::string_view::npos)
      return {field, std::string(braced.substr(6, braced.size() - 7))};
  }
  throw UsageError(
      fmt::format("the pattern has '{}'; its fields are {{camera}}, {{parcel}}, and {{date}} and {{time}}, "
                  "which may have a format as in {{time:%d-%m-%Y-%H%M%S}}",
                  braced));
}

}  // namespace

// Finds where each token ends. It remembers its dead ends, as trying every split would take too long on a
// long name.
class PathPattern::Matcher {
 public:
  Matcher(const std::vector<Token>& tokens, std::string_view path)
      : tokens_(&tokens), path_(path), ends_(tokens.size()), was_tried_(tokens.size() * (path.size() + 1)) {}

  bool fits(std::size_t index, std::size_t place) {
    if (index == tokens_->size()) return place == path_.size();
    const Token& token = (*tokens_)[index];
    const auto ends_at = [&](std::size_t end) {
      ends_[index] = end;
      return fits(index + 1, end);
    };
    if (!token.text.empty()) {
      if (!is_first_try(index, place)) return false;
      if (token.field == Field::kLiteral)
        return path_.substr(place).starts_with(token.text) && ends_at(place + token.text.size());
      const auto length = MomentReader::measure(path_.substr(place, kLongestTime), token.text);
      return length && ends_at(place + *length);
    }
    const std::size_t last = std::min(path_.find('/', place), path_.size());
    for (std::size_t end = place + (token.field == Field::kAnything ? 0 : 1);
         end <= last && is_first_try(index, end); ++end) {
      if (ends_at(end)) return true;
    }
    return false;
  }

  [[nodiscard]] std::string_view text_of(std::size_t index) const {
    return path_.substr(0, ends_[index]).substr(index > 0 ? ends_[index - 1] : 0);
  }

 private:
  static constexpr std::size_t kLongestTime = 100;

  bool is_first_try(std::size_t index, std::size_t place) {
    return std::exchange(was_tried_[index * (path_.size() + 1) + place], 1) == 0;
  }

  const std::vector<Token>* tokens_;
  std::string_view path_;
  std::vector<std::size_t> ends_;
  std::vector<std::uint8_t> was_tried_;
};

PathPattern::PathPattern(std::string_view pattern)
    : slashes_(std::count(pattern.begin(), pattern.end(), '/')) {
  while (!pattern.empty()) {
    std::size_t length = std::min(pattern.find_first_of("{*"), pattern.size());
    if (length > 0) {
      tokens_.push_back({Field::kLiteral, std::string(pattern.substr(0, length))});
    } else if (pattern[0] == '*') {
      length = 1;
      tokens_.push_back({Field::kAnything, {}});
    } else {
      length = std::min(pattern.find('}'), pattern.size() - 1) + 1;
      auto [field, format] = field_named(pattern.substr(0, length));
      tokens_.push_back({field, std::move(format)});
    }
    pattern.remove_prefix(length);
  }
  if (tokens_.size() > kMostTokens) throw UsageError("the pattern has more than 200 parts");
}

bool PathPattern::has(Field field) const {
  return std::ranges::count(tokens_, field, &Token::field) > 0;
}

std::optional<PathFacts> PathPattern::match(std::string_view path) const {
  for (std::size_t slashes = std::count(path.begin(), path.end(), '/'); slashes > slashes_; --slashes)
    path.remove_prefix(path.find('/') + 1);
  Matcher matcher(tokens_, path);
  if (!matcher.fits(0, 0)) return std::nullopt;
  PathFacts facts;
  MomentReader moment;
  const auto join = [](std::string& value, std::string_view text) {
    value.append(value.empty() ? "" : " ").append(text);
  };
  for (std::size_t index = 0; index < tokens_.size(); ++index) {
    const auto& [field, format] = tokens_[index];
    const std::string_view text = matcher.text_of(index);
    if (field == Field::kCamera) join(facts.camera, text);
    if (field == Field::kParcel) join(facts.parcel, text);
    if (field != Field::kDate && field != Field::kTime) continue;
    join(facts.time, text);
    format.empty() ? moment.add_plain(text, field == Field::kDate) : moment.add_formatted(text, format);
  }
  if (!facts.time.empty()) facts.moment = moment.moment();
  return facts;
}

}  // namespace beltscan
