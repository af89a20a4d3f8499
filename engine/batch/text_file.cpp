#include "batch/text_file.h"

#include <fmt/core.h>

#include "beltscan/error.h"
#include "core/text.h"

namespace beltscan {

TextFile::TextFile(const std::string& path) : file_(File::open_to_read(path)) {}

std::string_view TextFile::choose_encoding(std::string_view head) {
  encoding_ = Encoding::kBytes;
  if (head.starts_with("\xEF\xBB\xBF")) return head.substr(3);
  if (head.starts_with("\xFF\xFE") || head.starts_with("\xFE\xFF")) {
    encoding_ = head[0] == '\xFF' ? Encoding::kUtf16Little : Encoding::kUtf16Big;
    return head.substr(2);
  }
  if (head.size() >= 6 && head[1] == 0 && head[3] == 0 && head[5] == 0) encoding_ = Encoding::kUtf16Little;
  if (head.size() >= 6 && head[0] == 0 && head[2] == 0 && head[4] == 0) encoding_ = Encoding::kUtf16Big;
  return head;
}

void TextFile::append_utf16(std::string_view bytes) {
  const std::size_t high = encoding_ == Encoding::kUtf16Little ? 1 : 0;
  for (; bytes.size() >= 2; bytes.remove_prefix(2)) {
    const char32_t unit =
        static_cast<unsigned char>(bytes[high]) << 8 | static_cast<unsigned char>(bytes[1 - high]);
    const char32_t pending = std::exchange(high_surrogate_, 0);
    if (unit >> 10 == 0xD800 >> 10) {
      high_surrogate_ = unit;
    } else if (unit >> 10 == 0xDC00 >> 10) {
      append_utf8(text_, pending != 0 ? 0x10000 + ((pending & 0x3FF) << 10) + (unit & 0x3FF) : 0xFFFD);
    } else {
      append_utf8(text_, unit);
    }
  }
}

bool TextFile::refill() {
  std::array<std::uint8_t, 65536> block;
  text_.clear();
  next_ = 0;
  std::string_view bytes(reinterpret_cast<const char*>(block.data()), file_.read(block));
  if (encoding_ == Encoding::kUndecided) bytes = choose_encoding(bytes);
  if (encoding_ == Encoding::kBytes) {
    text_ = bytes;
  } else {
    append_utf16(bytes);
  }
  return !text_.empty();
}

bool TextFile::read_line(std::string& line) {
  line.clear();
  if (peek() == kEnd) return false;
  for (int byte = get(); byte != kEnd && byte != '\n' && byte != '\0'; byte = get()) {
    if (byte == '\r') {
      if (peek() == '\n') get();
      break;
    }
    if (line.size() == kMaxLineBytes) throw Error(fmt::format("{} has a line of more than 16 MiB", name()));
    line += static_cast<char>(byte);
  }
  return true;
}

std::string_view TextFile::look_ahead() {
  peek();
  return std::string_view(text_).substr(next_);
}

std::int64_t TextFile::skip_lines_without(const LooseSearch& search) {
  // The last line may go on in the next block, so it is never passed over.
  const std::string_view ahead = look_ahead();
  const std::string_view before = ahead.substr(0, search.first_in(ahead));
  skip(before.rfind('\n') + 1);
  std::int64_t lines = 0;
  for (std::size_t at = 0; (at = before.find('\n', at)) != std::string_view::npos; ++at) ++lines;
  return lines;
}

std::string as_utf8(std::string text) {
  if (is_ascii(text)) return text;
  std::string_view rest = text;
  while (const auto code = first_code_point(rest)) rest.remove_prefix(code->bytes);
  if (rest.empty()) return text;
  constexpr std::u32string_view kFrom80 = U"€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008DŽ\u008F\u0090‘’“”•–—˜™š›œ\u009DžŸ";
  std::string utf8;
  for (const char letter : text) {
    const auto byte = static_cast<unsigned char>(letter);
    append_utf8(utf8, byte >= 0x80 && byte < 0xA0 ? kFrom80[byte - 0x80] : byte);
  }
  return utf8;
}

}  // namespace beltscan
