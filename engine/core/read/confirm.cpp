#include "core/read/confirm.h"

#include <algorithm>

#include "core/judge/accept.h"
#include "core/read/evidence.h"
#include "core/read/isolation.h"
#include "core/scan/outline.h"

namespace beltscan {
namespace {

// Where the strips lie, as shares of the symbol's height, in the order in which they are tried.
constexpr std::array<float, 9> kHeights = {0.72F, 0.28F, 0.5F, 0.86F, 0.14F, 0.61F, 0.39F, 0.94F, 0.06F};
// Modules. Closer strips see the same flaws.
constexpr float kSeparation = 1.5F;
constexpr float kMarginModules = 16;
constexpr float kAddonModules = 72;

Strip strip_between(Point from, Point to, Point bars, float module, float height, float margin) {
  const float spacing = std::min(std::max(module, 1.F), height / 8);
  return {{from, unit(to - from), bars},
          Interval{0, length(to - from)}.widened(margin * module),
          0,
          std::max(module / 3, 0.4F),
          2,
          spacing};
}

// Counts the strips for and against one reading.
class Ballot {
 public:
  explicit Ballot(const StripMatch& first) : match_(first.match) { add_vote(first); }

  void count(std::span<const StripMatch> hits, const Corners& outline) {
    ++votes_.strips;
    for (const StripMatch& hit : hits) {
      if (!contains(outline, between(hit.start, hit.stop, 0.5F), hit.module())) continue;
      if (hit.match.says_the_same_as(match_)) {
        add_vote(hit);
      } else if (hit.match.piece.has_value() == match_.piece.has_value()) {
        ++votes_.dissenting;
      }
    }
  }

  [[nodiscard]] Ruling ruling() const { return accept_votes(match_, votes_); }

  [[nodiscard]] Evidence evidence() const {
    using enum Measure;
    const auto agreeing = static_cast<float>(votes_.agreeing);
    Evidence evidence = clarity_sums_;
    for (Measurement& measurement : evidence) measurement.value /= agreeing;
    const int silent = std::max(votes_.strips - votes_.agreeing - votes_.dissenting, 0);
    evidence.insert(evidence.end(),
                    {{kAgreeing, agreeing},
                     {kSilent, static_cast<float>(silent) / static_cast<float>(votes_.strips)},
                     {kDissenting, static_cast<float>(votes_.dissenting)},
                     {kFaultyBars, static_cast<float>(shared_faults())},
                     {kFaultyShare, static_cast<float>(faults_.size()) / agreeing}});
    return evidence;
  }

  [[nodiscard]] bool shows_print_fault() const { return votes_.has_faulty_bars; }

  // An add-on's bars are shorter than the symbol's, so the first strips may miss it.
  [[nodiscard]] bool is_settled() const {
    if (!ruling().is_read() || needs_all_strips(match_, votes_)) return false;
    return !traits_of(match_.symbology).takes_addon() ||
           (addons_.empty() ? votes_.agreeing >= 3 : !addon().empty());
  }

  [[nodiscard]] Match match() const {
    Match result = match_;
    result.addon = addon();

    return result;
  }

 private:
  void add_vote(const StripMatch& hit) {
    ++votes_.agreeing;
    if (hit.faulty_bars.any()) faults_.push_back(hit.faulty_bars);
    votes_.hints_at_faults = !faults_.empty();
    votes_.has_faulty_bars = shared_faults() > 0;
    Evidence clarity = evidence_of(hit.match.clarity);
    for (std::size_t index = 0; index < std::min(clarity.size(), clarity_sums_.size()); ++index)
      clarity[index].value += clarity_sums_[index].value;
    clarity_sums_ = std::move(clarity);
    odd_votes_ += hit.match.has_odd_character ? 1 : 0;
    match_.has_odd_character = 2 * odd_votes_ >= votes_.agreeing;
    votes_.margins += hit.match.margin;
    match_.margin = std::max(match_.margin, hit.match.margin);
    if (!hit.match.addon.empty()) addons_.push_back(hit.match.addon);
  }

  // The bars that most strips show faulty. A fault of the print runs through all strips, though noise may
  // hide it from some.
  [[nodiscard]] int shared_faults() const {
    if (2 * count_of(faults_) <= votes_.agreeing) return 0;
    int bars = 0;
    for (std::size_t bar = 0; bar < BarSet().size(); ++bar) {
      const auto strips = std::ranges::count_if(faults_, [&](const BarSet& faulty) { return faulty[bar]; });
      bars += 2 * strips > votes_.agreeing ? 1 : 0;
    }
    return bars;
  }

  [[nodiscard]] std::string addon() const {
    const bool agreed =
        addons_.size() >= 2 && std::count(addons_.begin(), addons_.end(), addons_[0]) == count_of(addons_);
    return agreed ? addons_[0] : std::string();
  }

  Match match_;
  std::vector<BarSet> faults_;  // of the strips that show any
  Evidence clarity_sums_;
  int odd_votes_ = 0;
  std::vector<std::string> addons_;
  Votes votes_{.strips = 1};
};

}  // namespace

Corners outline_of(const StripMatch& hit, Point bars, const Sampler& sampler) {
  const Point along = unit(hit.stop - hit.start);
  const Axes axes = {hit.start, along, cross(along, bars) > 0 ? bars : -bars};
  return trace_outline(sampler, axes, {0, length(hit.stop - hit.start)}, hit.module());
}

Candidate confirm(const StripMatch& hit, Point bars, const Sampler& sampler, StripReader& reader,
                  bool is_disputed) {
  const float module = hit.module();
  const Corners box = outline_of(hit, bars, sampler);
  const float height = height_of(box);
  const bool fills_frame = !sampler.in_frame(box[0], module) && !sampler.in_frame(box[3], module);
  Found found{hit.match, box, module};
  if (const Verdict shape = judge_outline(found, fills_frame); !shape.passed())
    return {box, Stage::kConfirm, shape, std::move(found)};

  float margin = traits_of(hit.match.symbology).takes_addon() ? kAddonModules : kMarginModules;
  if (hit.match.piece) margin = 2 * kMarginModules;
  const float separation = std::min(kSeparation * module, height / 8);
  const Point down = unit(box[3] - box[0] + box[2] - box[1]);
  Ballot ballot(hit);
  for (const float share : kHeights) {
    const Point from = between(box[0], box[3], share);
    const Point to = between(box[1], box[2], share);
    if (length(from - hit.start) < separation && length(to - hit.stop) < separation) continue;
    ballot.count(reader.read(sampler, strip_between(from, to, down, module, height, margin)), box);
    if (!is_disputed && ballot.is_settled()) break;
  }
  const Ruling ruling = ballot.ruling();
  found = {ballot.match(), box, length_of(box) / hit.match.modules, ruling.confidence};
  found.has_print_fault = ballot.shows_print_fault();
  Candidate candidate = {box, Stage::kConfirm, if_alone(ruling.verdict, found, sampler, reader), found};
  candidate.readings.push_back({std::move(found), Method::kScanlines, ballot.evidence()});
  return candidate;
}

}  // namespace beltscan
