#include "beltscan/formats.h"

#include "batch/output/csv_results.h"
#include "batch/output/json_results.h"
#include "core/text.h"

namespace beltscan {

Format format_for(std::string_view path) {
  const std::string name = lower_case(path);
  if (name.ends_with(".jsonl") || name.ends_with(".ndjson")) return Format::kJsonLines;
  return name.ends_with(".json") ? Format::kJson : Format::kCsv;
}

std::string_view Formatter::header() const {
  static_assert(kResultsFormatVersion == 1);
  if (format == Format::kJson) return "{\"format_version\":1,\"frames\":[\n";
  static const std::string kPassHeader =
      std::string(kCsvHeader.substr(0, kCsvHeader.find('\r'))).append(kPassColumns);
  if (format != Format::kCsv) return "";
  return passes ? kPassHeader : kCsvHeader;
}

std::string Formatter::frame(const FrameResult& result) const {
  if (format == Format::kCsv) return (passes ? csv_pass : csv_rows)(result, formula_guard);
  return format == Format::kJson ? json_object(result) : json_object(result) + '\n';
}

std::string_view Formatter::separator() const {
  return format == Format::kJson ? ",\n" : "";
}

std::string_view Formatter::footer() const {
  return format == Format::kJson ? "\n]}\n" : "";
}

}  // namespace beltscan
