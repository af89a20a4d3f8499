#pragma once

#include <array>
#include <cstdint>
#include <string>

#include "batch/loose_search.h"
#include "media/file.h"

namespace beltscan {

// Reads a text file piece by piece, as people save one: with or without a byte-order mark, in UTF-8 or
// UTF-16. UTF-16 becomes UTF-8, and any other bytes pass unchanged.
class TextFile {
 public:
  static constexpr int kEnd = -1;
  static constexpr std::size_t kMaxLineBytes = std::size_t{16} << 20;

  // "-" is standard input. Throws Error.
  explicit TextFile(const std::string& path);

  int peek() { return next_ < text_.size() || refill() ? static_cast<unsigned char>(text_[next_]) : kEnd; }
  int get() {
    const int byte = peek();
    if (byte != kEnd) ++next_;
    return byte;
  }

  // A line ends at LF, CRLF, CR or NUL. Returns false at the end of the file.
  bool read_line(std::string& line);

  // Shows the text that comes next, without taking it. That is at least its first lines.
  std::string_view look_ahead();
  // Takes that many bytes of what `look_ahead` gave.
  void skip(std::size_t bytes) { next_ += bytes; }
  // From the start of a line, passes over lines that surely lack what `search` seeks. Returns how many.
  std::int64_t skip_lines_without(const LooseSearch& search);

  [[nodiscard]] const std::string& name() const { return file_.name(); }

 private:
  enum class Encoding : std::uint8_t { kUndecided, kBytes, kUtf16Little, kUtf16Big };

  bool refill();
  std::string_view choose_encoding(std::string_view head);
  void append_utf16(std::string_view bytes);

  File file_;
  Encoding encoding_ = Encoding::kUndecided;
  char32_t high_surrogate_ = 0;
  std::string text_;
  std::size_t next_ = 0;
};

// Returns `text` if it is UTF-8, and otherwise converts it from Windows-1252.
std::string as_utf8(std::string text);

}  // namespace beltscan
