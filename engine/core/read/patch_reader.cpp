#include "core/read/patch_reader.h"

#include "core/judge/gates.h"
#include "core/judge/repair.h"
#include "core/read/evidence.h"
#include "core/recover/flaws.h"
#include "core/recover/signal.h"

namespace beltscan {
namespace {

Interval extent_of(const ScanlineMatch& hit, const GreyProfile& profile) {
  const auto [from, to] = std::minmax({profile.sample_at(hit.start.x), profile.sample_at(hit.stop.x)});
  return {from, to};
}

}  // namespace

PatchReader::PatchReader(const DecodeOptions& options)
    : options_(options), any_widths_(options, true), any_scanlines_(options, true) {}

Reading PatchReader::placed(Match match, const Merged& merged, Interval extent, bool reversed, Method method,
                            Evidence evidence) const {
  if (!merged.columns.empty())
    extent = {value_at(merged.columns, extent.from), value_at(merged.columns, extent.to)};
  const Corners box = reversed ? upside_down(patch_->outline(extent)) : patch_->outline(extent);
  const float module = length_of(box) / match.modules;
  // Aligned scanlines may stray into the symbol above or below.
  evidence.push_back({Measure::kBlankestLine, blankest_scanline(*patch_, extent)});
  evidence.insert(evidence.end(), {{Measure::kBends, merged.bends}, {Measure::kEcho, merged.echo}});
  return {std::move(match), box, module, method, std::move(evidence)};
}

std::vector<Reading> PatchReader::read_edges(const Merged& merged, ScanlineReader& scanlines) const {
  const auto read = [&](const GreyProfile& profile) {
    const auto hits = scanlines.read(profile, {{}, {1, 0}, {0, 1}}, 0);
    return std::vector(hits.begin(), hits.end());
  };
  const std::vector<ScanlineMatch> hits = read(merged.whole);
  std::vector<Reading> readings;
  if (hits.empty()) return readings;
  const std::array halves = {read(merged.halves[0]), read(merged.halves[1])};
  for (const ScanlineMatch& hit : hits) {
    const auto agrees = [&](const std::vector<ScanlineMatch>& half) {
      return std::ranges::any_of(
          half, [&](const ScanlineMatch& other) { return other.match.says_the_same_as(hit.match); });
    };
    Evidence evidence = evidence_of(hit);
    evidence.push_back({Measure::kHalves, static_cast<float>(std::ranges::count_if(halves, agrees))});
    evidence.push_back({Measure::kFaultyBars, static_cast<float>(hit.faulty_bars.count())});
    readings.push_back(placed(hit.match, merged, extent_of(hit, merged.whole), hit.match.reversed,
                              Method::kMerged, std::move(evidence)));
    readings.back().has_print_fault = hit.faulty_bars.any();
  }
  return readings;
}

std::optional<Merged> PatchReader::straighten(const Merged& merged, const ModuleCurve& curve,
                                              ScanlineReader& scanlines) {
  std::optional<Merged> best;
  std::optional<Match> clearest;
  for (const float fold : curve.fold_places()) {
    Merged straight = curve.straighten(merged, fold);
    const auto hits = scanlines.read(straight.whole, {{}, {1, 0}, {0, 1}}, 0);
    const Match* match = hits.empty() || hits[0].match.piece ? nullptr : &hits[0].match;
    if (match != nullptr && clearest && !match->says_the_same_as(*clearest)) return std::nullopt;
    const bool is_clearer = match != nullptr && (!clearest || match->clarity.least > clearest->clarity.least);
    if (is_clearer) clearest = *match;
    if (is_clearer || !best) best = std::move(straight);
  }
  return best;
}

std::optional<Match> PatchReader::match_whole(std::span<const float> widths) {
  constexpr int kUnmatchedRuns = 6;  // DataBar's guards are no part of its match
  const auto matches = any_widths_.match({widths});
  if (matches.empty() || matches[0].piece ||
      matches[0].last - matches[0].first + kUnmatchedRuns < count_of(widths))
    return std::nullopt;
  return matches[0];
}

// Stands for the match of a fit whose characters make no symbol.
Match PatchReader::unmatched(const Parse& parse) const {
  Match match{parse.lattice->symbology, {}, {}};
  match.modules = modules_of(parse);
  match.check = check_of(match.symbology, options_);
  match.check_holds = false;
  return match;
}

void PatchReader::add_addon(Match& match, const Merged& merged, const Parse& parse, bool reversed) {
  if (!match.check_holds || !traits_of(parse.lattice->symbology).takes_addon()) return;
  const auto addon = fit_addon(merged, parse, reversed);
  if (!addon || !is_sure(*addon)) return;
  std::vector<float> widths = widths_of(parse);
  widths.pop_back();
  widths.insert(widths.end(), addon->widths.begin(), addon->widths.end());
  const auto matches = any_widths_.match({widths});
  if (!matches.empty()) match.addon = matches[0].addon;
}

Reading PatchReader::read_blur_fit(const Fit& fit, const Merged& merged) {
  Match match = match_whole(widths_of(fit.parse)).value_or(unmatched(fit.parse));
  add_addon(match, merged, fit.parse, fit.reversed);
  Reading reading =
      placed(std::move(match), merged, fit.extent, fit.reversed, Method::kBlurFit, evidence_of(fit));
  reading.characters = characters_of(fit.parse);
  return reading;
}

Reading PatchReader::read_ink_fit(const InkFit& fit, Method method, bool may_repair, const Merged& merged) {
  const InkChoice choice = choose_by_check(fit, check_of(fit.parse.lattice->symbology, options_), may_repair,
                                           [&](const Parse& parse) { return match_whole(widths_of(parse)); });
  Match match = choice.match.value_or(unmatched(fit.parse));
  add_addon(match, merged, fit.parse, fit.reversed);
  Reading reading =
      placed(std::move(match), merged, fit.extent, fit.reversed, method, evidence_of(fit, choice.repaired));
  reading.characters = characters_of(fit.parse, choice.repaired);
  reading.tries = choice.tries;
  reading.objection = choice.objection;
  reading.is_repaired = reading.has_print_fault = choice.repaired.has_value();
  return reading;
}

}  // namespace beltscan
