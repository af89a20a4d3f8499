#include "lab/report/page_parts.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "lab/pictures.h"

namespace beltscan {
namespace {

std::string change(double difference, const std::string& size) {
  return fmt::format("<small>{}{}</small>", difference > 0 ? "+" : difference < 0 ? "−" : "±", size);
}

std::int64_t wider(std::int64_t seconds) {
  for (const std::int64_t minutes : {2, 5, 10, 15, 30, 60, 120, 360, 720, 1440}) {
    if (60 * minutes > seconds) return 60 * minutes;
  }
  return 2 * seconds;
}

}  // namespace

std::string change_of(std::int64_t count, std::optional<std::int64_t> before) {
  return before ? change(static_cast<double>(count - *before), grouped(std::abs(count - *before))) : "";
}

std::string change_of(std::optional<double> rate, std::optional<double> before) {
  if (!rate || !before) return {};
  const double points = std::round(100 * (*rate - *before)) / 100;
  return change(points, fmt::format("{:.2f}", std::abs(points)));
}

std::string figure_of(const GalleryCrop& crop) {
  const Sample& sample = crop.source;
  const std::string outline = sample.unread
                                  ? fmt::format(R"(<polygon points="{}"/>)",
                                                svg_points(crop.picture.outline_of(sample.unread->corners)))
                                  : "";
  const std::string picture = crop.picture.jpeg.empty() ? R"(<div class="gone">image not found</div>)"
                                                        : svg_picture(crop.picture, outline);
  return fmt::format("<figure>{}<figcaption><b>{}</b> {}{}</figcaption></figure>\n", picture,
                     sample.unread ? std::string(name_of(sample.unread->reason)) : shown(sample.caption),
                     shown(sample.file), sample.page > 0 ? fmt::format(", page {}", sample.page) : "");
}

std::vector<std::pair<std::string, std::int64_t>> by_count(const Counts& counts, const Counts* before) {
  Counts all = counts;
  if (before != nullptr) {
    for (const auto& [name, count] : *before) all.try_emplace(name, 0);
  }
  std::vector<std::pair<std::string, std::int64_t>> rows(all.begin(), all.end());
  std::ranges::stable_sort(rows, std::greater(), &std::pair<std::string, std::int64_t>::second);
  return rows;
}

std::optional<std::int64_t> count_before(const Counts* before, const std::string& name) {
  if (before == nullptr) return std::nullopt;
  return before->contains(name) ? before->at(name) : 0;
}

TimeBins::TimeBins(std::pair<std::int64_t, std::int64_t> seconds) {
  const auto [first, last] = seconds;
  while ((last - first) / width + 2 > kMost) width = wider(width);
  start = first - (first % width + width) % width;
  count = bin_of(last) + 1;
}

}  // namespace beltscan
