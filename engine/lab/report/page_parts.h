#pragma once

#include "lab/page_markup.h"
#include "lab/report/alerts.h"
#include "lab/report/crops.h"

// What the sections of the report's page are made of.
namespace beltscan {

struct PageContent {
  const Statistics* statistics;
  const NightFigures* previous = nullptr;
  std::span<const Alert> alerts{};
  std::span<const GalleryCrop> no_reads{};
  std::multimap<std::string, const GalleryCrop*> samples{};  // by camera
  std::span<const std::string> warnings{};
};

// The change since the previous night, as text to follow a figure. It is empty if either figure is missing.
std::string change_of(std::int64_t count, std::optional<std::int64_t> before);
std::string change_of(std::optional<double> rate, std::optional<double> before);

std::string figure_of(const GalleryCrop& crop);

// Sorts counts with the commonest first.
std::vector<std::pair<std::string, std::int64_t>> by_count(const Counts& counts, const Counts* before);
std::optional<std::int64_t> count_before(const Counts* before, const std::string& name);

// Divides a night into equal periods, each of a round number of minutes.
struct TimeBins {
  static constexpr std::int64_t kMost = 72;

  explicit TimeBins(std::pair<std::int64_t, std::int64_t> seconds);

  [[nodiscard]] std::size_t bin_of(std::int64_t second) const {
    return static_cast<std::size_t>((second - start) / width);
  }

  std::int64_t width = 60;  // seconds
  std::int64_t start = 0;
  std::size_t count = 1;
};

}  // namespace beltscan
