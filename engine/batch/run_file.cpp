#include "batch/run_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <set>

#include "batch/output/escapes.h"
#include "beltscan/error.h"
#include "beltscan/version.h"
#include "core/text.h"

namespace beltscan {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kFormatVersion = 3;
constexpr std::string_view kOpening = "{\"format_version\":";
constexpr std::array<std::string_view, 3> kFormatNames = {"csv", "json", "jsonl"};

// A file's size tells shards of last night's archive from those of tonight's. Its time would differ between
// copies.
std::string describe_input(const std::string& path) {
  std::error_code error;
  const auto size = std::filesystem::file_size(path, error);
  return error || path == "-" ? escape_file_name(path)
                              : fmt::format("{} ({} bytes)", escape_file_name(path), size);
}

std::uint64_t whole_number(const Json& value, std::uint64_t most = ~std::uint64_t{0}) {
  if (!value.is_number_unsigned() || value.get<std::uint64_t>() > most)
    throw std::invalid_argument("not a count");
  return value;
}

// Small enough that sums of them cannot overflow.
std::int64_t count_in(const Json& value) {
  return static_cast<std::int64_t>(whole_number(value, std::uint64_t{1} << 48));
}

RunHeader parse_header(const Json& line) {
  RunHeader header;
  line.at("inputs").get_to(header.inputs);
  line.at("options").get_to(header.options);
  const auto* format =
      std::find(kFormatNames.begin(), kFormatNames.end(), line.at("format").get<std::string>());
  header.format = static_cast<Format>(format - kFormatNames.begin());
  const auto shard_number = [&](int index) {
    return static_cast<int>(whole_number(line.at("shard").at(index), 0x7FFFFFFF));
  };
  header.shard = {shard_number(0), shard_number(1)};
  header.staged = line.at("staged");
  header.passes = line.value("passes", false);
  header.format_version = line.at("format_version");
  const bool is_first = header.format_version == 1;
  header.version = is_first ? "0.1.0" : line.at("version");
  header.first_numbering = header.shard.count > 1 && (is_first || line.at("numbering") == 1);
  if (format == kFormatNames.end() || header.shard.index >= header.shard.count) {
    throw std::invalid_argument("format or shard");
  }
  return header;
}

Checkpoint parse_checkpoint(const Json& line) {
  Checkpoint checkpoint;
  checkpoint.position = {count_in(line.at("items")), {whole_number(line.at("names"))}};
  checkpoint.bytes = count_in(line.at("bytes"));
  checkpoint.content = {whole_number(line.at("content"))};
  constexpr std::size_t kFewestTotals = 8;
  for (std::size_t i = 0; i < std::clamp(line.at("totals").size(), kFewestTotals, kAllTotals.size()); ++i)
    checkpoint.totals.*kAllTotals[i] = count_in(line.at("totals").at(i));
  for (const Json& length : line.value("lengths", Json::array()))
    checkpoint.lengths.push_back(count_in(length));
  checkpoint.finished = line.at("finished");
  return checkpoint;
}

}  // namespace

RunHeader RunHeader::of(const Batch& batch, const Formatter& formatter) {
  RunHeader header{{},
                   batch.options.describe() + (formatter.formula_guard ? "" : " no-formula-guard"),
                   formatter.format,
                   batch.shard};
  header.version = beltscan::version();
  header.passes = formatter.passes;
  for (const std::string& glob : std::set(batch.exclude.begin(), batch.exclude.end()))
    header.options += " exclude:" + escape_file_name(glob);
  for (const std::string& input : batch.inputs) header.inputs.push_back(describe_input(input));
  if (!batch.files_from.empty()) header.inputs.push_back("listed in " + describe_input(batch.files_from));
  return header;
}

std::string_view without_size(std::string_view input) {
  constexpr std::string_view kUnit = " bytes)";
  const std::size_t open = input.rfind(" (");
  const bool has_size = open != std::string_view::npos && input.ends_with(kUnit) &&
                        all_digits(input.substr(0, input.size() - kUnit.size()).substr(open + 2));
  return has_size ? input.substr(0, open) : input;
}

std::string RunHeader::difference_from(const RunHeader& other) const {
  if (!std::ranges::equal(inputs, other.inputs, {}, without_size, without_size)) return "other inputs";
  if (passes != other.passes) return "another command";
  if (options != other.options) return "other options";
  if (format != other.format) return "another format";
  return shard.count != other.shard.count ? "another number of shards" : "";
}

RunFileReader::RunFileReader(const std::string& path) : file_(path) {
  const std::string_view head = file_.at(0, kOpening.size());
  const bool torn = kOpening.starts_with(head.substr(0, head.find('\0')));
  const std::string_view line = file_.line_at(0);
  if (line.empty() && torn) return;
  try {
    const Json json = Json::parse(line);
    if (json.at("format_version") > kFormatVersion)
      throw UsageError(fmt::format("{} is from a later release of beltscan", path));
    header_ = parse_header(json);
    whole_bytes_ = std::ssize(line);
  } catch (const UsageError&) {
    throw;
  } catch (const std::exception&) {
    throw UsageError(fmt::format("{} is not a run file, or is damaged; remove it to start afresh", path));
  }
}

bool RunFileReader::next(Checkpoint& checkpoint, const RecordVisitor& visit) {
  if (!header_) return false;
  std::int64_t offset = whole_bytes_;
  std::string_view line = file_.line_at(offset);
  std::vector<std::int64_t> lengths;
  for (ItemRecord record; record.parse(line); line = file_.line_at(offset)) {
    if (record.has_rows() && header_->shard.count > 1) lengths.push_back(record.bytes);
    if (visit) visit(record, offset);
    offset += std::ssize(line);
  }
  try {
    checkpoint = parse_checkpoint(Json::parse(line));
  } catch (const Json::exception&) {
    return false;
  } catch (const std::invalid_argument&) {
    return false;
  }
  if (header_->format_version > 1) checkpoint.lengths = std::move(lengths);
  whole_bytes_ = offset + std::ssize(line);
  return true;
}

bool is_of_unfinished_run(const std::string& results) {
  constexpr std::string_view kFinished = "\"finished\":true}\n";
  std::error_code error;
  const auto size = static_cast<std::int64_t>(std::filesystem::file_size(run_file_of(results), error));
  if (error) return false;
  FileWindow file(run_file_of(results));
  return kOpening.starts_with(file.at(0, kOpening.size())) &&
         file.at(std::max<std::int64_t>(size - std::ssize(kFinished), 0), kFinished.size()) != kFinished;
}

bool begins_with_checkpoint(const std::string& path, const Checkpoint& checkpoint) {
  std::error_code ignored;
  if (!std::filesystem::exists(path, ignored)) return false;
  File file = File::open_to_read(path);
  Fingerprint content;
  std::array<std::uint8_t, 65536> block;
  for (std::int64_t left = checkpoint.bytes; left > 0;) {
    const std::size_t count = file.read(std::span(block).first(std::min<std::int64_t>(left, block.size())));
    if (count == 0) return false;
    content.add({reinterpret_cast<const char*>(block.data()), count});
    left -= static_cast<std::int64_t>(count);
  }
  return content == checkpoint.content;
}

std::string header_line(const RunHeader& header) {
  const Json line = {{"format_version", kFormatVersion},
                     {"version", header.version},
                     {"inputs", header.inputs},
                     {"options", header.options},
                     {"format", kFormatNames.at(static_cast<std::size_t>(header.format))},
                     {"shard", {header.shard.index, header.shard.count}},
                     {"passes", header.passes},
                     {"numbering", header.first_numbering ? 1 : 2},
                     {"staged", header.staged}};
  return line.dump(-1, ' ', true) + '\n';
}

std::string checkpoint_line(const Checkpoint& checkpoint) {
  Json totals = Json::array();
  for (const auto member : kAllTotals) totals.push_back(checkpoint.totals.*member);
  const Json line = {{"items", checkpoint.position.items}, {"names", checkpoint.position.names.value},
                     {"bytes", checkpoint.bytes},          {"content", checkpoint.content.value},
                     {"totals", std::move(totals)},        {"finished", checkpoint.finished}};
  return line.dump() + '\n';
}

}  // namespace beltscan
