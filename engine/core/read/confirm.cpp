#include "core/read/confirm.h"

#include <algorithm>

#include "core/judge/gates.h"
#include "core/read/evidence.h"
#include "core/read/surroundings.h"
#include "core/scan/outline.h"

namespace beltscan {
namespace {

// Where the scanlines lie, as shares of the symbol's height, in the order in which they are tried.
constexpr std::array<float, 9> kHeights = {0.72F, 0.28F, 0.5F, 0.86F, 0.14F, 0.61F, 0.39F, 0.94F, 0.06F};
// Modules. Closer scanlines see the same flaws.
constexpr float kSeparation = 1.5F;
constexpr float kMarginModules = 16;
constexpr float kAddonModules = 72;

Scanline scanline_between(Point from, Point to, Point bars, float module, float height, float margin) {
  const float spacing = std::min(std::max(module, 1.F), height / 8);
  return {{from, unit(to - from), bars},
          Interval{0, length(to - from)}.widened(margin * module),
          0,
          std::max(module / 3, 0.4F),
          2,
          spacing};
}

// Counts the scanlines for and against one reading.
class ScanlineVotes {
 public:
  explicit ScanlineVotes(const ScanlineMatch& first) : match_(first.match) { add_vote(first); }

  void count(std::span<const ScanlineMatch> hits, const Corners& outline) {
    ++scanlines_;
    for (const ScanlineMatch& hit : hits) {
      if (!contains(outline, between(hit.start, hit.stop, 0.5F), hit.module())) continue;
      if (hit.match.says_the_same_as(match_)) {
        add_vote(hit);
      } else if (hit.match.piece.has_value() == match_.piece.has_value()) {
        ++dissenting_;
      }
    }
  }

  // Whether more scanlines would tell the judge nothing new. The weaker the check, the more it takes.
  [[nodiscard]] bool is_settled() const {
    const bool is_weak = !is_checked(match_) && !match_.piece;
    const float clear = match_.check.one_wrong > 0 ? 0.55F : is_strong(match_.check) ? 0.2F : 0.35F;
    if (agreeing_ < (is_weak ? 3 : 2) || dissenting_ > 0 || (is_weak && !faults_.empty()) ||
        sum_of(Measure::kLeastMargin) < clear * static_cast<float>(agreeing_))
      return false;
    // An add-on's bars are shorter than the symbol's, so the first scanlines may miss it.
    return !traits_of(match_.symbology).takes_addon() ||
           (addons_.empty() ? agreeing_ >= 3 : !addon().empty());
  }

  [[nodiscard]] Reading reading(const Corners& box) const {
    using enum Measure;
    Reading reading = {match_, box, length_of(box) / match_.modules, Method::kScanlines, sums_};
    reading.match.addon = addon();
    const int faulty_bars = shared_faults();
    reading.has_print_fault = faulty_bars > 0;
    const auto agreeing = static_cast<float>(agreeing_);
    for (Measurement& measurement : reading.evidence) measurement.value /= agreeing;
    const int silent = std::max(scanlines_ - agreeing_ - dissenting_, 0);
    reading.evidence.insert(reading.evidence.end(),
                            {{kAgreeing, agreeing},
                             {kSilent, static_cast<float>(silent) / static_cast<float>(scanlines_)},
                             {kDissenting, static_cast<float>(dissenting_)},
                             {kFaultyBars, static_cast<float>(faulty_bars)},
                             {kFaultyShare, static_cast<float>(faults_.size()) / agreeing}});
    return reading;
  }

 private:
  void add_vote(const ScanlineMatch& hit) {
    ++agreeing_;
    for (const Measurement& one : evidence_of(hit)) {
      const auto sum = std::ranges::find(sums_, one.measure, &Measurement::measure);
      if (sum == sums_.end()) {
        sums_.push_back(one);
      } else {
        sum->value += one.value;
      }
    }
    if (hit.faulty_bars.any()) faults_.push_back(hit.faulty_bars);
    if (!hit.match.addon.empty()) addons_.push_back(hit.match.addon);
  }

  [[nodiscard]] float sum_of(Measure measure) const {
    return std::ranges::find(sums_, measure, &Measurement::measure)->value;
  }

  // The bars that most scanlines show faulty. A fault of the print runs through all scanlines, though noise
  // may hide it from some.
  [[nodiscard]] int shared_faults() const {
    if (2 * count_of(faults_) <= agreeing_) return 0;
    int bars = 0;
    for (std::size_t bar = 0; bar < BarSet().size(); ++bar) {
      const auto scanlines =
          std::ranges::count_if(faults_, [&](const BarSet& faulty) { return faulty[bar]; });
      bars += 2 * scanlines > agreeing_ ? 1 : 0;
    }
    return bars;
  }

  [[nodiscard]] std::string addon() const {
    const bool agreed =
        addons_.size() >= 2 && std::count(addons_.begin(), addons_.end(), addons_[0]) == count_of(addons_);
    return agreed ? addons_[0] : std::string();
  }

  Match match_;
  int scanlines_ = 1;
  int agreeing_ = 0;
  int dissenting_ = 0;
  // These are summed over the scanlines that agree.
  Evidence sums_;
  std::vector<BarSet> faults_;  // of those that show any
  std::vector<std::string> addons_;
};

}  // namespace

Corners outline_of(const ScanlineMatch& hit, Point bars, const Sampler& sampler) {
  const Point along = unit(hit.stop - hit.start);
  const Axes axes = {hit.start, along, cross(along, bars) > 0 ? bars : -bars};
  return trace_outline(sampler, axes, {0, length(hit.stop - hit.start)}, hit.module());
}

Candidate confirm(const ScanlineMatch& hit, Point bars, const Sampler& sampler, ScanlineReader& reader,
                  Judge& judge) {
  const float module = hit.module();
  const Corners box = outline_of(hit, bars, sampler);
  const float height = height_of(box);
  if (const Reading first = {hit.match, box, module}; !fills_frame(first, sampler)) {
    if (const Verdict low = judge_height(hit.match, height / module); !low.passed())
      return {box, Stage::kConfirm, low, first};
  }

  const bool is_disputed = judge.has_rival(hit.match, centre_of(box));
  float margin = traits_of(hit.match.symbology).takes_addon() ? kAddonModules : kMarginModules;
  if (hit.match.piece) margin = 2 * kMarginModules;
  const float separation = std::min(kSeparation * module, height / 8);
  const Point down = unit(box[3] - box[0] + box[2] - box[1]);
  ScanlineVotes votes(hit);
  for (const float share : kHeights) {
    const Point from = between(box[0], box[3], share);
    const Point to = between(box[1], box[2], share);
    if (length(from - hit.start) < separation && length(to - hit.stop) < separation) continue;
    votes.count(reader.read(sampler, scanline_between(from, to, down, module, height, margin)), box);
    if (!is_disputed && votes.is_settled()) break;
  }
  Reading reading = votes.reading(box);
  measure_surroundings(reading, sampler, reader);
  reading.objection = judge_evidence(reading);
  const Verdict verdict = judge.weigh(reading);
  Candidate candidate = {box, Stage::kConfirm, verdict, reading};
  candidate.readings.push_back(std::move(reading));
  return candidate;
}

}  // namespace beltscan
