#pragma once

#include <vector>

#include "batch/moment.h"

namespace beltscan {

struct PathFacts {
  std::string camera;
  std::string parcel;
  std::string time;              // as the path has it
  std::optional<Moment> moment;  // nothing if that is no time
};

// A pattern of literal text, `*`, {camera}, {parcel}, {date[:FORMAT]} and {time[:FORMAT]}, which is matched
// against the last parts of a path. A field without a format takes as little as it can, and never a `/`. If a
// field occurs twice, its two texts are joined.
class PathPattern {
 public:
  enum class Field : std::uint8_t { kLiteral, kAnything, kCamera, kParcel, kDate, kTime };

  // Throws UsageError.
  explicit PathPattern(std::string_view pattern);

  [[nodiscard]] std::optional<PathFacts> match(std::string_view path) const;
  [[nodiscard]] bool has(Field field) const;
  [[nodiscard]] bool has_time() const { return has(Field::kDate) || has(Field::kTime); }

 private:
  struct Token {
    Field field;
    std::string text;  // a literal, or a format
  };
  class Matcher;

  std::vector<Token> tokens_;
  std::size_t slashes_ = 0;
};

}  // namespace beltscan
