#include "batch/moment.h"

#include <fmt/chrono.h>

#include <algorithm>
#include <chrono>
#include <ctime>
#include <span>
#include <vector>

#include "core/text.h"

namespace beltscan {
namespace {

constexpr const char* kDigits = "0123456789";
constexpr std::size_t kUnixDigits = 10;

std::size_t digits_at_start(std::string_view text) {
  return std::min(text.find_first_not_of(kDigits), text.size());
}

std::int64_t number_in(std::string_view digits, std::size_t from, std::size_t count) {
  return from < digits.size() ? parse_number<std::int64_t>(digits.substr(from, count)).value_or(0) : 0;
}

std::optional<std::int64_t> midnight_of(std::int64_t year, std::int64_t month, std::int64_t day) {
  const std::chrono::year_month_day date{std::chrono::year(static_cast<int>(year)),
                                         std::chrono::month(static_cast<unsigned>(month)),
                                         std::chrono::day(static_cast<unsigned>(day))};
  if (!date.ok()) return std::nullopt;
  return std::chrono::seconds(std::chrono::sys_days(date).time_since_epoch()).count();
}

// From hh[mm[ss...]].
std::optional<std::int64_t> time_of_day(std::string_view digits) {
  const std::int64_t hour = number_in(digits, 0, 2);
  const std::int64_t minute = number_in(digits, 2, 2);
  const std::int64_t second = number_in(digits, 4, 2);
  if (hour > 23 || minute > 59 || second > 60) return std::nullopt;
  return 3600 * hour + 60 * minute + second;
}

// A date with its day or a short year first could be read in several ways, so the first run of digits must
// show which it is.
std::optional<Moment> plain_moment(std::string_view text, bool needs_date) {
  text.remove_prefix(std::min(text.find_first_of(kDigits), text.size()));
  const std::size_t first_run = digits_at_start(text);
  std::string digits(text);
  std::erase_if(digits, [](char letter) { return letter < '0' || letter > '9'; });
  if (digits.size() >= 8 && digits.starts_with("20") && (first_run == 4 || first_run >= 8) &&
      digits.size() != 9) {
    const auto midnight =
        midnight_of(number_in(digits, 0, 4), number_in(digits, 4, 2), number_in(digits, 6, 2));
    const auto time = time_of_day(std::string_view(digits).substr(8));
    return midnight && time ? std::optional(Moment{*midnight + *time, true}) : std::nullopt;
  }
  if (first_run >= kUnixDigits && (first_run - kUnixDigits) % 3 == 0 && digits[0] == '1')
    return Moment{number_in(digits, 0, kUnixDigits), true};
  const bool is_time_of_day = !needs_date && (digits.size() == 4 || digits.size() == 6 || digits.size() == 9);
  const auto time = is_time_of_day ? time_of_day(digits) : std::nullopt;
  return time ? std::optional(Moment{*time, false}) : std::nullopt;
}

// The place of the first %f or %s, which are read here: strptime lacks one, and puts the other in the local
// zone.
std::size_t find_own_field(std::string_view format) {
  for (std::size_t at = format.find('%'); at < format.size() && at + 1 < format.size();
       at = format.find('%', at + 2)) {
    if (format[at + 1] == 'f' || format[at + 1] == 's') return at;
  }
  return format.size();
}

}  // namespace

std::optional<std::size_t> MomentReader::read(std::string_view text, const std::string& format,
                                              Fields& fields) {
  const std::string whole(text);
  const char* next = whole.c_str();
  std::tm parts{};
  parts.tm_year = parts.tm_mon = parts.tm_mday = kUnset;
  for (std::string_view rest = format; !rest.empty();) {
    const std::size_t own = find_own_field(rest);
    next = ::strptime(next, std::string(rest.substr(0, own)).c_str(), &parts);
    if (next == nullptr) return std::nullopt;
    if (own == rest.size()) break;
    const bool is_unix = rest[own + 1] == 's';
    const std::size_t digits = std::min(digits_at_start(next), is_unix ? kUnixDigits : 9);
    if (digits == 0) return std::nullopt;
    if (is_unix) fields.seconds += number_in(next, 0, digits);
    fields.is_unix = fields.is_unix || is_unix;
    next += digits;
    rest.remove_prefix(own + 2);
  }
  if (parts.tm_year != kUnset) fields.year = 1900 + parts.tm_year;
  if (parts.tm_mon != kUnset) fields.month = parts.tm_mon + 1;
  if (parts.tm_mday != kUnset) fields.day = parts.tm_mday;
  fields.seconds += 3600 * parts.tm_hour + 60 * parts.tm_min + parts.tm_sec;
  return next - whole.c_str();
}

std::optional<std::size_t> MomentReader::measure(std::string_view text, const std::string& format) {
  Fields ignored;
  return read(text, format, ignored);
}

void MomentReader::add_formatted(std::string_view text, const std::string& format) {
  read(text, format, fields_);
}

void MomentReader::add_plain(std::string_view text, bool is_date) {
  (is_date ? date_ : time_).append(text) += ' ';
}

std::optional<Moment> MomentReader::moment() const {
  constexpr int kLeapYear = 2000;
  Moment moment{fields_.seconds, fields_.is_unix || fields_.day != kUnset};
  if (fields_.day != kUnset) {
    const auto midnight = midnight_of(fields_.year != kUnset ? fields_.year : kLeapYear,
                                      std::max(fields_.month, 1), fields_.day);
    if (!midnight) return std::nullopt;
    moment.seconds += *midnight;
  }
  if (date_.empty() && time_.empty()) return moment;
  // A time that has its own date needs none from a folder's name.
  auto plain = plain_moment(time_, true);
  if (plain) return plain;
  plain = plain_moment(date_ + time_, !date_.empty());
  if (!plain) return std::nullopt;
  return Moment{moment.seconds + plain->seconds, moment.has_date || plain->has_date};
}

std::optional<double> time_in_name(std::string_view path) {
  // The lengths of the runs of digits that a time may be written in. The last three digits of some are
  // milliseconds.
  static const std::vector<std::vector<std::size_t>> kLayouts = {
      {4, 2, 2, 2, 2, 2}, {4, 2, 2, 6}, {4, 2, 2, 9}, {8, 2, 2, 2}, {8, 6}, {8, 9}, {14}, {17}, {10}, {13},
      {2, 2, 2}};
  std::vector<std::string_view> runs;
  std::string_view rest = path.substr(path.rfind('/') + 1);
  for (std::size_t start = 0; (start = rest.find_first_of(kDigits)) != std::string_view::npos;) {
    runs.push_back(rest.substr(start, digits_at_start(rest.substr(start))));
    rest.remove_prefix(start + runs.back().size());
  }
  for (std::size_t first = 0; first < runs.size(); ++first) {
    for (const std::vector<std::size_t>& layout : kLayouts) {
      const auto own = std::span(runs).subspan(first, std::min(layout.size(), runs.size() - first));
      if (!std::ranges::equal(own, layout, {}, &std::string_view::size)) continue;
      // Ten digits of a date and an hour are no time to the second.
      if ((layout[0] == 10 || layout[0] == 13) && own[0][0] != '1') continue;
      const char* end = own.back().data() + own.back().size();
      const auto moment = plain_moment({own.front().data(), end}, false);
      if (!moment) continue;
      const std::string_view after(end, path.data() + path.size());
      std::string_view fraction = own.back().size() % 2 == 1 ? own.back().substr(own.back().size() - 3) : "";
      if (fraction.empty() && after.starts_with('.'))
        fraction = after.substr(1, digits_at_start(after.substr(1)));
      return static_cast<double>(moment->seconds) +
             parse_number<double>(std::string("0.").append(fraction) + '0').value_or(0);
    }
  }
  return std::nullopt;
}

std::string moment_in_words(Moment moment) {
  return fmt::format(fmt::runtime(moment.has_date ? "{:%d %b %H:%M}" : "{:%H:%M}"),
                     fmt::gmtime(static_cast<std::time_t>(moment.seconds)));
}

std::string moment_for_programs(Moment moment) {
  return fmt::format(fmt::runtime(moment.has_date ? "{:%Y-%m-%dT%H:%M:%S}" : "{:%H:%M:%S}"),
                     fmt::gmtime(static_cast<std::time_t>(moment.seconds)));
}

}  // namespace beltscan
