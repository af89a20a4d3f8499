#include "media/video/video_formats.h"

#include <algorithm>

#include "core/text.h"
#include "media/containers/stream.h"

namespace beltscan {
namespace {

using namespace std::string_view_literals;

bool has_at(Bytes head, std::size_t offset, std::string_view mark) {
  return text_of(head).substr(std::min(offset, head.size())).starts_with(mark);
}

bool has_any_at(Bytes head, std::size_t offset, std::initializer_list<std::string_view> marks) {
  return std::ranges::any_of(marks, [&](std::string_view mark) { return has_at(head, offset, mark); });
}

bool is_transport_stream(Bytes head) {
  const auto has_packets = [&](std::size_t first, std::size_t size) {
    return has_at(head, first, "G") && has_at(head, first + size, "G") && has_at(head, first + 2 * size, "G");
  };
  // Text may have its Gs there too, but has no such bytes.
  return (has_packets(0, 188) || has_packets(4, 192)) &&
         text_of(head).find_first_of("\0\xFF"sv) != std::string_view::npos;
}

// By the unit that follows the first start code.
const char* raw_format(Bytes head) {
  const std::size_t zeros = text_of(head).find_first_not_of('\0');
  if (zeros < 2 || zeros > 3 || head.size() < 16 || head[zeros] != 1) return nullptr;
  const std::uint8_t first = head[zeros + 1];
  if (first == 0xBA) return "mpeg";
  if (first == 0xB3) return "mpegvideo";
  if (first == 0xB0 || first == 0xB5 || (first == 0 && has_at(head, zeros + 2, "\0\0\1\x20"sv))) return "m4v";
  const int h265 = first >> 1;
  if (((h265 >= 32 && h265 <= 35) || h265 == 39) && first % 2 == 0 && head[zeros + 2] == 1) return "hevc";
  return first == 6 || first == 9 || (first & 0x9F) == 7 ? "h264" : nullptr;
}

}  // namespace

bool is_photo_in_mp4(Bytes head) {
  return has_any_at(head, 8, {"heic", "heix", "mif1", "avif"});
}

const char* video_format_by_content(Bytes head) {
  if (has_any_at(head, 4, {"ftyp", "moov", "mdat", "wide"}) && head[0] < ' ')
    return is_photo_in_mp4(head) ? nullptr : "mov";
  if (has_at(head, 0, "\x1A\x45\xDF\xA3")) return "matroska";
  if (has_at(head, 0, "RIFF") && has_at(head, 8, "AVI ")) return "avi";
  if (has_at(head, 0, "IMKH")) return "mpeg";  // Hikvision's header of 40 bytes, which FFmpeg passes over
  if (has_at(head, 0, "YUV4MPEG2")) return "yuv4mpegpipe";
  return is_transport_stream(head) ? "mpegts" : raw_format(head);
}

const char* video_format_by_name(std::string_view name) {
  constexpr auto kFormats = std::to_array<std::pair<std::string_view, const char*>>(
      {{".mp4", "mov"},       {".m4v", "mov"},  {".mov", "mov"},   {".mkv", "matroska"},
       {".webm", "matroska"}, {".avi", "avi"},  {".ts", "mpegts"}, {".mts", "mpegts"},
       {".m2ts", "mpegts"},   {".mpg", "mpeg"}, {".h264", "h264"}, {".264", "h264"},
       {".h265", "hevc"},     {".265", "hevc"}, {".hevc", "hevc"}, {".y4m", "yuv4mpegpipe"},
       {".mpeg", "mpeg"},     {".vob", "mpeg"}, {".3gp", "mov"},   {".dav", "dhav"},
       {".flv", "flv"},       {".asf", "asf"},  {".wmv", "asf"}});
  constexpr std::size_t kLongestEnding = 5;
  const std::string tail = lower_case(name.substr(name.size() - std::min(name.size(), kLongestEnding)));
  const auto* found =
      std::ranges::find_if(kFormats, [&](const auto& format) { return tail.ends_with(format.first); });
  return found != kFormats.end() ? found->second : nullptr;
}

const char* still_format_by_content(Bytes head) {
  if (has_any_at(head, 0, {"GIF87a", "GIF89a"})) return "gif";
  if (has_at(head, 0, "RIFF") && has_at(head, 8, "WEBP")) return "webp_pipe";
  return has_any_at(head, 0, {"\0\0\0\x0CjP  "sv, "\xFF\x4F\xFF\x51"sv}) ? "j2k_pipe" : nullptr;
}

bool has_index_last(Bytes head) {
  return text_of(head).find("moov") >= text_of(head).find("mdat");
}

}  // namespace beltscan
