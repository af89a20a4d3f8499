#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

// Times in file names. They are taken as the camera's clock shows them, with no time zone.
namespace beltscan {

struct Moment {
  std::int64_t seconds;  // since 1970, or since midnight
  bool has_date;
};

// Gathers a moment from the fields of a file's name.
class MomentReader {
 public:
  // Returns how many bytes at the start of `text` fit `format`, or nothing if none do. The format has
  // strptime's fields and %f.
  static std::optional<std::size_t> measure(std::string_view text, const std::string& format);

  void add_formatted(std::string_view text, const std::string& format);
  void add_plain(std::string_view text, bool is_date);

  // Returns nothing if the fields that came without a format make no plausible time. Those are
  // YYYYMMDD[hh[mm[ss]]], Unix time, and hhmm[ss[mmm]].
  [[nodiscard]] std::optional<Moment> moment() const;

 private:
  static constexpr int kUnset = -1;

  struct Fields {
    int year = kUnset;
    int month = kUnset;
    int day = kUnset;
    std::int64_t seconds = 0;
    bool is_unix = false;
  };

  static std::optional<std::size_t> read(std::string_view text, const std::string& format, Fields& fields);

  Fields fields_;
  std::string date_;
  std::string time_;
};

// The time in a file's own name, in seconds as in Moment, if it is given to the second or finer. Digits that
// may be a counter are not taken for a time, so there must be a date, or marks between the hours, minutes and
// seconds.
std::optional<double> time_in_name(std::string_view path);

// "17 Dec 20:30" or "20:30".
std::string moment_in_words(Moment moment);
// "2026-12-17T20:30:00" or "20:30:00".
std::string moment_for_programs(Moment moment);

}  // namespace beltscan
