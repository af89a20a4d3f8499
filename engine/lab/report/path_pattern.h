#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace beltscan {

struct PathFacts {
  std::string camera;
  std::string time;
  std::string parcel;
};

// Literal text, `*`, {camera}, {parcel}, {date} and {time}, matched against the last parts of a path. A field
// takes as little as it can and never a `/`; one that occurs twice, as {date} with {time}, is joined.
class PathPattern {
 public:
  // Throws UsageError.
  explicit PathPattern(std::string_view pattern);

  [[nodiscard]] std::optional<PathFacts> match(std::string_view path) const;
  [[nodiscard]] bool has(std::string PathFacts::*field) const;

 private:
  struct Token {
    std::string literal;  // empty for a field or `*`
    std::string PathFacts::*field = nullptr;
  };

  [[nodiscard]] std::vector<std::uint8_t> match_table(std::string_view path) const;

  std::vector<Token> tokens_;
  std::size_t slashes_ = 0;
};

struct Moment {
  std::int64_t minutes;  // since 1970, or since midnight
  bool has_date;
};

// From the digits in `text`: YYYYMMDD[hh[mm...]], Unix seconds or milliseconds, or hhmm[ss[mmm]].
std::optional<Moment> parse_moment(std::string_view text);

}  // namespace beltscan
