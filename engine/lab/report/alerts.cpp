#include "lab/report/alerts.h"

#include <fmt/core.h>

#include <algorithm>

#include "lab/report/rises.h"
#include "lab/report/spells.h"

namespace beltscan {
namespace {

using Kind = Alert::Kind;
using Camera = FrameTable::Camera;

constexpr std::size_t kSpellsOfACamera = 3;  // that get an alert each: the longest
// Damaged files raise an alert if they reach both this count and this share, or the larger share alone.
constexpr std::int64_t kFewDamaged = 4;
constexpr double kTrifle = 0.01;
constexpr double kLargeShare = 0.2;
constexpr double kSightingsToMiss = 5;  // that the previous night's share of them promises

Share unread_frames(const FrameRow& frame) {
  if (!frame.shows_symbol() || frame.is_damaged || frame.is_not_enabled()) return {};
  return {frame.status == Status::kOk ? 0.0 : 1.0, 1};
}

Share faulty_symbols(const FrameRow& frame) {
  return {static_cast<double>(frame.faulty_symbols + frame.unread_for(Reason::kPrintFault)),
          static_cast<double>(frame.symbols + frame.all_unread() - frame.unread_for(Reason::kNotEnabled))};
}

Share share_of(std::int64_t bad, std::int64_t all) {
  return {static_cast<double>(std::min(bad, all)), static_cast<double>(all)};
}

class Watch {
 public:
  Watch(const Statistics& statistics, const NightFigures* previous)
      : statistics_(&statistics),
        table_(&statistics.table),
        previous_(previous),
        sightings_(*table_, [](const FrameRow& frame) { return frame.shows_symbol(); }),
        arrivals_(*table_, [](const FrameRow&) { return true; }) {}

  void look_at(const Camera& camera) {
    look_for_damage(camera);
    if (!camera.is_real) return;
    const auto* earlier = previous_ != nullptr ? previous_->find_camera(camera.name) : nullptr;
    if (earlier != nullptr) present_.insert(earlier->first);
    const Figures* before = earlier != nullptr ? &earlier->second : nullptr;
    look_for_blindness(camera, before);
    if (camera.frames.front().second != FrameRow::kNoTime &&
        std::ranges::none_of(camera.frames, &FrameRow::lacks_offset))
      look_for_gaps(camera);
    look_at_read_rate(camera, before);
    look_for_print_faults(camera.name, camera.frames, before, table_->cameras().size());
  }

  void look_at_the_whole() {
    const NightFigures& night = statistics_->night;
    if (const auto& error = statistics_->first_container_error) {
      alerts.push_back(
          {Kind::kDamagedFiles,
           {},
           fmt::format(
               "Any number of frames may be lost in {} of archives, videos or folders, such as {}: {}.",
               counted(night.container_errors, "error"), error->first, error->second)});
    }
    if (night.all.totals.frames == 0)
      alerts.push_back({Kind::kMissing, {}, "The results hold no frames at all."});
    if (previous_ != nullptr) {
      for (const auto& [name, figures] : previous_->cameras) {
        if (present_.contains(name) || figures.totals.frames == 0) continue;
        alerts.push_back(
            {Kind::kMissing, name,
             fmt::format("It has no frames, and had {} the night before.", figures.totals.frames)});
      }
    }
    // A printer's labels pass many cameras, each of which may see too few.
    if (night.cameras.size() < 2 || std::ranges::count(alerts, Kind::kPrintFault, &Alert::kind) == 1) return;
    std::vector<FrameRow> frames;
    const std::span<const FrameRow> all = table_->frames();
    const std::size_t step = all.size() / kMostPooled + 1;
    for (const Camera& camera : table_->cameras()) {
      for (std::size_t index = 0; camera.is_real && index < camera.frames.size(); index += step)
        frames.push_back(camera.frames[index]);
    }
    std::ranges::stable_sort(frames, {}, &FrameRow::second);
    look_for_print_faults({}, frames, previous_ != nullptr ? &previous_->all : nullptr, 1);
  }

  std::vector<Alert> alerts;

 private:
  static constexpr std::size_t kMostPooled = 200'000;  // frames

  static std::string counted(std::int64_t count, std::string_view thing) {
    return fmt::format("{} {}{}", count, thing, count == 1 ? "" : "s");
  }

  [[nodiscard]] std::string place_of(const FrameRow& frame) const {
    if (frame.second != FrameRow::kNoTime) return moment_in_words(statistics_->moment_at(frame.second));
    return frame.page > 0 ? fmt::format("{} page {}", frame.name, frame.page) : frame.name;
  }

  [[nodiscard]] std::string period(const FrameRow& first, const FrameRow& last) const {
    return fmt::format("from {} to {}", place_of(first), place_of(last));
  }

  void look_for_damage(const Camera& camera) {
    const Totals& totals = statistics_->figures_of(camera).totals;
    const std::int64_t damaged = totals.errors + totals.damaged;
    const double share = static_cast<double>(damaged) / static_cast<double>(totals.frames);
    if (share < kLargeShare && (damaged < kFewDamaged || share <= kTrifle)) return;
    if (!camera.is_real && damaged <= statistics_->night.container_errors) return;
    const FrameRow& first = *std::ranges::find(camera.frames, true, &FrameRow::is_damaged);
    const FrameRow& last = *std::find_if(camera.frames.rbegin(), camera.frames.rend(),
                                         [](const FrameRow& frame) { return frame.is_damaged; });
    alerts.push_back({Kind::kDamagedFiles, camera.is_real ? std::optional(camera.name) : std::nullopt,
                      fmt::format("{} of {} ({:.0f}%) are cut short or unreadable, {}.", damaged,
                                  counted(totals.frames, table_->has_passes() ? "row" : "frame"), 100 * share,
                                  period(first, last)),
                      first.second, last.second});
  }

  [[nodiscard]] Sample sample_of(const FrameRow& frame, std::string_view words) const {
    return {table_->path_of(frame), frame.page, {}, fmt::format("{}: {}", place_of(frame), words)};
  }

  void look_for_blindness(const Camera& camera, const Figures* before) {
    const Totals& totals = statistics_->figures_of(camera).totals;
    const bool saw_none = totals.ok + totals.no_read == 0;
    // A camera that seldom sees a label may see none by chance.
    if (saw_none && before != nullptr && before->totals.ok + before->totals.no_read > 0 &&
        share_of(before->totals.ok + before->totals.no_read, before->totals.frames).rate() *
                static_cast<double>(totals.frames) <
            kSightingsToMiss)
      return;
    if (table_->has_passes()) {
      if (saw_none && totals.no_code > 0)
        alerts.push_back({Kind::kBlind,
                          camera.name,
                          "It saw no symbol all night.",
                          FrameRow::kNoTime,
                          FrameRow::kNoTime,
                          {sample_of(camera.frames.back(), "blind")}});
      return;
    }
    std::vector<BlindSpell> spells = find_blind_spells(camera.frames, sightings_);
    std::ranges::stable_sort(spells, std::greater(), &BlindSpell::frames);
    spells.resize(std::min(spells.size(), kSpellsOfACamera));
    for (const BlindSpell& spell : spells) {
      Alert alert{Kind::kBlind, camera.name,
                  saw_none ? fmt::format("It saw no symbol all night, in {} frames.", spell.frames)
                           : fmt::format("It saw no symbol in {} frames in a row, {}.", spell.frames,
                                         period(*spell.first, *spell.last)),
                  spell.first->second, spell.last->second};
      if (spell.last_sighting != nullptr)
        alert.samples.push_back(sample_of(*spell.last_sighting, "the last with a symbol"));
      // The first empty frames may be so by chance.
      const auto soon = std::find_if(spell.first + (spell.last - spell.first) / 8, spell.last,
                                     [](const FrameRow& frame) { return !frame.is_damaged; });
      alert.samples.push_back(sample_of(*soon, "blind"));
      alert.samples.push_back(sample_of(*spell.last, "still blind"));
      alerts.push_back(std::move(alert));
    }
  }

  void look_for_gaps(const Camera& camera) {
    auto gaps = find_gaps(camera.frames, arrivals_);
    std::ranges::stable_sort(gaps, {}, [](const auto& gap) { return gap.first - gap.second; });
    gaps.resize(std::min(gaps.size(), kSpellsOfACamera));
    for (const auto& [from, to] : gaps) {
      alerts.push_back(
          {Kind::kGap, camera.name,
           fmt::format("It {} for {} minutes, from {} to {}, while other cameras went on.",
                       table_->has_passes() ? "saw no symbol or sent no frames" : "sent no frames",
                       (to - from) / 60, moment_in_words(statistics_->moment_at(from)),
                       moment_in_words(statistics_->moment_at(to))),
           from, to});
    }
  }

  // Within the night if it can, since that tells when it began. The words are of what it is compared with.
  static std::optional<std::pair<Rise, std::string_view>> rise_in(std::span<const FrameRow> frames,
                                                                  Trials trials, std::optional<Share> before,
                                                                  std::size_t comparisons, bool is_in_order) {
    if (const auto rise = is_in_order ? find_rise(frames, trials, comparisons) : std::nullopt)
      return std::pair(*rise, "before that");
    const auto rise = before ? find_rise_since(*before, frames, trials, comparisons) : std::nullopt;
    return rise ? std::optional(std::pair<Rise, std::string_view>(*rise, "the night before")) : std::nullopt;
  }

  void look_at_read_rate(const Camera& camera, const Figures* before) {
    std::optional<Share> earlier;
    if (before != nullptr)
      earlier = share_of(before->totals.with_symbols() - before->totals.ok, before->totals.with_symbols());
    const auto found = rise_in(camera.frames, unread_frames, earlier, table_->cameras().size(), true);
    if (!found) return;
    const auto& [rise, baseline] = *found;
    const Counts reasons = Figures::of({rise.first, rise.last + 1}).reasons;
    const auto commonest = std::ranges::max_element(reasons, {}, &Counts::value_type::second);
    alerts.push_back(
        {Kind::kReadRate, camera.name,
         fmt::format("It read {:.1f}% {}, and {:.1f}% {}.{}", 100 - 100 * rise.during.rate(),
                     period(*rise.first, *rise.last), 100 - 100 * rise.before.rate(), baseline,
                     commonest != reasons.end() ? " The commonest reason is " + commonest->first + '.' : ""),
         rise.first->second, rise.last->second});
  }

  void look_for_print_faults(const std::optional<std::string>& camera, std::span<const FrameRow> frames,
                             const Figures* before, std::size_t comparisons) {
    std::optional<Share> earlier;
    if (before != nullptr) earlier = share_of(before->print_faults, before->symbols_seen());
    const auto found = rise_in(frames, faulty_symbols, earlier, comparisons, camera || statistics_->times);
    if (!found) return;
    const auto& [rise, baseline] = *found;
    alerts.push_back(
        {Kind::kPrintFault, camera,
         fmt::format("{:.1f}% of the symbols had a print fault {}, and {:.1f}% {}.", 100 * rise.during.rate(),
                     period(*rise.first, *rise.last), 100 * rise.before.rate(), baseline),
         rise.first->second, rise.last->second});
  }

  const Statistics* statistics_;
  const FrameTable* table_;
  const NightFigures* previous_;
  Activity sightings_;
  Activity arrivals_;
  std::set<std::string> present_;  // of the previous night's cameras
};

}  // namespace

const AlertWords& words_for(Alert::Kind kind) {
  static constexpr std::array<AlertWords, 7> kWords = {{
      {"unfinished", "The run did not finish",
       "Run the same decode again with --resume, and then this report. Until then, every figure here is of a "
       "part of the night."},
      {"missing", "No frames",
       "Check the camera's power and network, and that its files were copied and their storage is mounted."},
      {"blind", "Blind",
       "Look at its sample frames below. Then check its lens and window, its lights, its focus, and where it "
       "points."},
      {"gap", "Frames stopped coming",
       "Check the camera's trigger, power and network, and whether its disk was full at that time."},
      {"damaged-files", "Damaged files",
       "Check the disk and the link that the files came by. Copy them again if you can, and run decode with "
       "--resume."},
      {"read-rate", "Read rate down",
       "Look at its no-read reasons and crops below. Blur asks for focus or a shorter exposure, glare and "
       "low contrast for a look at the lights and the window."},
      {"print-fault", "Print faults up",
       "Find the printer by the labels' text, and clean or replace its head before its labels stop reading."},
  }};
  return kWords.at(static_cast<std::size_t>(kind));
}

std::vector<Alert> find_alerts(const Statistics& statistics, const NightFigures* previous,
                               bool is_unfinished) {
  Watch watch(statistics, previous);
  if (is_unfinished)
    watch.alerts.push_back(
        {Kind::kUnfinished, {}, "The last run on these results was stopped or failed, or is still going."});
  for (const Camera& camera : statistics.table.cameras()) watch.look_at(camera);
  watch.look_at_the_whole();
  std::ranges::stable_sort(watch.alerts, {},
                           [](const Alert& alert) { return std::tie(alert.kind, alert.camera, alert.from); });
  return std::move(watch.alerts);
}

}  // namespace beltscan
