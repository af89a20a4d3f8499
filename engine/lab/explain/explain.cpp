#include "beltscan/explain.h"

#include <algorithm>
#include <filesystem>

#include "core/judge/risk.h"
#include "core/read/symbols.h"
#include "lab/pictures.h"
#include "lab/stored_frames.h"
#include "media/read_page.h"

namespace beltscan {
namespace {

constexpr int kLongestSide = 4200;  // pixels of the picture
constexpr int kQuality = 88;

Explanation::Reading in_words(const Reading& reading, const DecodeOptions& options) {
  Explanation::Reading words = {
      std::string(name_of(reading.method)), describe(reading, options), reading.match.check_holds, {}, {}};
  if (!words.check_holds) words.symbol.risk.reset();
  words.data_factor = factor_of_data(reading.match);
  for (const auto [measure, value] : reading.evidence) {
    const MeasureInfo& info = info_of(measure);
    words.measurements.push_back({std::string(info.name), std::string(info.meaning), value});
  }
  for (const OddsOfError& odds : terms_of(reading)) {
    if (odds.through_check == 0) continue;
    words.odds.push_back({std::string(kErrorKindNames.at(static_cast<std::size_t>(odds.kind))),
                          odds.base,
                          odds.through_check,
                          {}});
    for (const auto& [measure, factor] : odds.factors)
      words.odds.back().factors.emplace_back(info_of(measure).name, factor);
  }
  return words;
}

Explanation::Candidate in_words(const Candidate& candidate, const DecodeOptions& options) {
  constexpr std::array kOutcomes = {"passed", "read", "unread", "dismissed"};
  constexpr std::array kStages = {"locate", "survey", "scan", "confirm", "heights", "align", "merge", "fit"};
  const auto& [outcome, rule, measured, limit] = candidate.verdict;
  const bool has_text = candidate.reading && !candidate.reading->match.piece;
  std::vector<Explanation::Reading> readings;
  for (const Reading& reading : candidate.readings) {
    if (!reading.match.piece) readings.push_back(in_words(reading, options));
  }
  return {candidate.box,
          kOutcomes.at(static_cast<std::size_t>(outcome)),
          kStages.at(static_cast<std::size_t>(candidate.reached)),
          std::string(rule->name),
          std::string(rule->meaning),
          std::string(rule->unit),
          measured,
          limit,
          has_text ? std::optional(describe(*candidate.reading, options)) : std::nullopt,
          outcome == Outcome::kUnread ? std::optional(candidate.reason) : std::nullopt,
          std::move(readings)};
}

// In runs along each row of the overview.
std::vector<Corners> gaps_in(const Image& image) {
  std::vector<Corners> gaps;
  for (int y = 0; y < image.height(); y += kCellSize) {
    for (int x = 0; x < image.width(); x += kCellSize) {
      const int first = x;
      while (x < image.width() && !image.has({x / kCellSize, y / kCellSize})) x += kCellSize;
      if (x == first) continue;
      const auto between = [](int from, int to, int most) {
        return Interval{static_cast<float>(from), static_cast<float>(std::min(to, most))};
      };
      gaps.push_back(Axes{{}, {1, 0}, {0, 1}}.box(between(first, x, image.width()),
                                                  between(y, y + kCellSize, image.height())));
    }
  }
  return gaps;
}

Explanation explain_page(const Page& page, const DecodeOptions& options) {
  Explanation explanation;
  ImageLoader loader(skims(options));
  FrameReader reader(options);
  explanation.result = read_page(page, loader, reader);
  explanation.result.time = page.time;
  if (explanation.result.status == Status::kError) return explanation;

  std::vector<Candidate> candidates(reader.candidates().begin(), reader.candidates().end());
  std::stable_sort(candidates.begin(), candidates.end(), [](const Candidate& a, const Candidate& b) {
    const auto rank = [](const Candidate& one) {
      return std::tuple(one.verdict.outcome, one.verdict.rule == &rule::kSameSymbol,
                        -static_cast<int>(one.reached));
    };
    return rank(a) < rank(b);
  });
  for (const Candidate& candidate : candidates)
    explanation.candidates.push_back(in_words(candidate, options));
  Image& image = *loader.image();
  explanation.never_decompressed = gaps_in(image);
  explanation.picture =
      shrunk_jpeg(image.all_pixels(), std::max(image.width(), image.height()) / kLongestSide + 1, kQuality);
  return explanation;
}

}  // namespace

Explanation explain(const std::string& path, int page, const DecodeOptions& options) {
  Explanation explanation;
  const FrameName name = {path, page};
  std::error_code ignored;
  const std::string cause = std::filesystem::is_directory(path, ignored)
                                ? "it is a folder; name one image in it"
                                : visit_frames({&name, 1}, [&](std::size_t, const Page& found) {
                                    explanation = explain_page(found, options);
                                  }).front();
  if (!cause.empty()) explanation.result = error_result(cause);
  explanation.result.file = path;
  explanation.result.page = page;
  return explanation;
}

}  // namespace beltscan
