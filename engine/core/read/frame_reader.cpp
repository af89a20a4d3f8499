#include "core/read/frame_reader.h"

#include <limits>
#include <ranges>
#include <utility>

#include "beltscan/version.h"
#include "core/judge/triage.h"
#include "core/locate/band.h"
#include "core/read/bayer.h"
#include "core/read/fields.h"
#include "core/read/pdf417.h"
#include "core/read/postal_reader.h"
#include "core/read/region_scanner.h"
#include "core/read/rejoin.h"
#include "core/read/symbols.h"

namespace beltscan {
namespace {

// The sampling kernel takes 2 x 2 pixels at a time, at offsets of 31 bits.
bool suits_kernels(const GreyView& frame) {
  return frame.width >= 2 && frame.height >= 2 &&
         frame.stride <= std::numeric_limits<std::int32_t>::max() / frame.height;
}

GreyView copy_for_kernels(const GreyView& frame, GreyBuffer& copy) {
  copy.resize(std::max(frame.width, 2), std::max(frame.height, 2));
  for (int y = 0; y < copy.height(); ++y) {
    const std::uint8_t* row = frame.row(std::min(y, frame.height - 1));
    std::copy_n(row, frame.width, copy.row(y));
    copy.row(y)[copy.width() - 1] = row[frame.width - 1];
  }
  return copy.view();
}

}  // namespace

FrameResult error_result(std::string cause) {
  FrameResult result;
  result.status = Status::kError;
  result.detail = std::move(cause);
  return result;
}

FrameReader::FrameReader(const DecodeOptions& options)
    : options_(options),
      scanlines_(options),
      recovery_(options),
      seeks_postal_(std::ranges::any_of(registry(),
                                        [&](const Traits* traits) {
                                          return traits->match_heights != nullptr &&
                                                 options[traits->info.id].enabled;
                                        })),
      ledger_(options.max_risk) {
  instruction_set();  // settles the kernels' target before they first run
}

FrameResult FrameReader::read(const GreyView& frame) {
  return or_error([&] {
    check_size(frame.width, frame.height);
    if (frame.pixels == nullptr) throw ImageError("the image has no pixels");
    if (frame.stride < frame.width) throw ImageError("the image's stride is less than its width");
    Image image(suits_kernels(frame) ? frame : copy_for_kernels(frame, copy_));
    FrameResult result = read_image(image);
    result.width = frame.width;
    result.height = frame.height;
    return result;
  });
}

FrameResult FrameReader::read_image(Image& image) {
  fields_[0].reset();
  spared_ = hints_.read_before;
  was_interlaced_ = false;
  if (const auto gains = find_bayer_mosaic(image)) {
    remove_bayer_mosaic(image.all_pixels(), *gains, field_pixels_[0]);
    candidates_ = search(fields_[0].emplace(field_pixels_[0].view()));
  } else if (hints_.is_interlaced) {
    read_fields(image, {});
  } else {
    candidates_ = search(image);
    if (shows_combing(image, candidates_)) read_fields(image, {candidates_.begin(), candidates_.end()});
  }
  FrameResult result = result_of(candidates_, options_);
  result.width = image.width();
  result.height = image.height();
  return result;
}

std::vector<Candidate> FrameReader::read_field(Image& frame, int parity) {
  draw_field(frame.all_pixels(), parity, field_pixels_.at(parity));
  const std::span<const Candidate> found =
      search(fields_.at(parity).emplace(field_pixels_.at(parity).view()));
  return {found.begin(), found.end()};
}

void FrameReader::read_fields(Image& frame, std::vector<Candidate> whole) {
  const auto is_read = [](const Candidate& one) { return one.verdict.outcome == Outcome::kRead; };
  const auto spare_reads = [&](const std::vector<Candidate>& candidates) {
    for (const Candidate& read : candidates | std::views::filter(is_read)) spared_.push_back(read.box);
    return std::ranges::count_if(candidates, is_read);
  };
  const auto reads_of_whole = spare_reads(whole);
  std::array<std::vector<Candidate>, 2> fields = {read_field(frame, 0)};
  const auto reads_of_field = spare_reads(fields[0]);
  // In a video, the next frame is as good as the other field.
  if (!hints_.is_interlaced || hints_.fitting != Fitting::kNone) fields[1] = read_field(frame, 1);
  was_interlaced_ = reads_of_field > reads_of_whole;
  joined_ = join_fields(frame, std::move(whole), fields);
  candidates_ = joined_;
}

std::span<const Candidate> FrameReader::search(Image& image) {
  ledger_.clear();
  sites_.clear();
  tried_.clear();
  surfaces_.clear();
  retired_reads_ = retired_pdf417s_ = 0;
  budget_ = Budget(std::int64_t{image.width()} * image.height(), options_.effort, work());
  samplers_.clear();
  if (options_.polarity != Polarity::kLight) samplers_.emplace_back(image, false);
  if (options_.polarity != Polarity::kDark) samplers_.emplace_back(image, true);

  chosen_ = skims(options_) && is_worth_skimming(image.width(), image.height()) ? &choose(image) : nullptr;
  for (const Region& region : locator_.locate(image, chosen_)) read_region(region);
  // Plain symbols first, so that no band is followed through them.
  std::erase_if(sites_, [&](const auto& site) {
    if (is_plain_site(site.first)) recover(site.first, site.second);
    return is_plain_site(site.first);
  });
  for (const Tried& tried : tried_) {
    if (tried.is_unread) locator_.retire(tried.box);
  }
  // What is low, or stands among other things, makes no region of its own.
  for (retire_known(); const auto seed = locator_.next_seed(); retire_known()) {
    const Picture picture = picture_at(seed->level);
    if (const auto band = follow_band(*seed, picture))
      locator_.retire(read_band(*band, seed->level, picture).box);
  }
  for (const auto& [stripes, span] : sites_) recover(stripes, span);
  ledger_.enter_waiting_reads();
  rejoin_parted(ledger_, samplers_.front(), samplers_.size() > 1);
  return ledger_.close(options_);
}

Picture FrameReader::picture_at(int level) {
  if (level < Pyramid::kFirstWhole) return {samplers_.front().sketching(), 1};
  return {{levels_[level].emplace(locator_.picture(level)), options_.polarity == Polarity::kLight},
          static_cast<float>(1 << level)};
}

bool FrameReader::ends(const Corners& box, Stage stage, const Verdict& verdict) {
  if (!verdict.passed()) ledger_.enter({box, stage, verdict});
  return !verdict.passed();
}

// Most symbols are read here, from a few lines. What is not goes through all the stages later.
void FrameReader::follow_seed(const Seed& seed) {
  const Picture picture = {samplers_.front(), 1};
  const auto cuts = follow_band(seed, picture);
  if (!cuts) return;
  const Corners box = cuts->box();
  if (ends(box, Stage::kLocate, surfaces_.judge(*cuts))) return chooser_.pass_over(box);
  const bool is_low = cuts->bar_extent.size() < kTallerThanCuts;
  if (seeks_postal_ || may_be_postal(*cuts, cuts->bar_extent.size())) {
    const auto postal =
        is_low ? std::nullopt
               : read_postal_bars({cuts->axes, cuts->span, cuts->bar_extent, cuts->span}, cuts->pitch);
    if (postal) return chooser_.leave_out(*postal);
  }
  if (!(is_low && seeks_postal_) && ends(box, Stage::kLocate, triage_band(*cuts)))
    return is_low ? chooser_.pass_over(box) : chooser_.drop_seeds(box);
  const std::size_t known = ledger_.reads().size();
  const std::size_t known_pdf417s = surfaces_.pdf417s().size();
  if (is_low && !seeks_postal_ && may_be_ribs(*cuts) && repeats(*cuts, picture)) {
    chooser_.drop_the_like();
    return chooser_.pass_over(box);
  }
  if (is_low) {
    // A site is found again later, among the others.
    const std::size_t sites = sites_.size();
    const auto [bars, is_tall] = read_band(*cuts, 0, picture);
    has_tiny_symbols_ = has_tiny_symbols_ || (sites_.size() > sites && is_tiny(sites_.back().first));
    is_tall || sites_.size() > sites ? chooser_.take(bars) : chooser_.pass_over(bars);
    sites_.resize(sites);
  } else {
    StripedRegion line = *cuts;
    line.bar_extent = {};
    scan(line);
    chooser_.drop_seeds(box);
    if (!ledger_.covers(centre_of(box), 0)) settle_unread_seed(*cuts, picture);
  }
  for (std::size_t index = known; index < ledger_.reads().size(); ++index) {
    chooser_.leave_out(ledger_.reads()[index].box);
    has_tiny_symbols_ = has_tiny_symbols_ || is_tiny(*ledger_.reads()[index].reading);
  }
  for (const Corners& outline : surfaces_.pdf417s().subspan(known_pdf417s)) chooser_.leave_out(outline);
}

void FrameReader::settle_unread_seed(const StripedRegion& cuts, const Picture& picture) {
  if (!repeats(cuts, picture)) {
    if (!recover_at_once(cuts)) chooser_.take(cuts.box());
    return;
  }
  // A few characters of a symbol may repeat too.
  // What repeats is not passed over at its full height, because a label may lie on it.
  if (triage_seed_site(cuts).passed()) chooser_.drop_the_like();
}

// Recovers a plain symbol from its seed, which spares the search for its tiles. Returns true if nothing more
// is to be done about it.
bool FrameReader::recover_at_once(const StripedRegion& cuts) {
  if (options_.effort != Effort::kNormal || is_even(cuts) || !triage_seed_site(cuts).passed()) return false;
  const Picture picture = {samplers_.front(), 1};
  // A cut is too short to show that wide stripes are even, and following them to their ends is slow.
  if (is_even(surveyor_.measure({cuts.axes, cuts.span, {}, cuts.span}, picture, 0, 0))) return false;
  read_band(cuts, 0, picture);
  const std::size_t known = tried_.size();
  for (const auto& [stripes, span] : std::exchange(sites_, {})) {
    has_tiny_symbols_ = has_tiny_symbols_ || is_tiny(stripes);
    if (is_plain_site(stripes)) recover(stripes, span);
  }
  bool is_settled = ledger_.covers(cuts.axes.origin, 0);
  for (const Tried& tried : std::span(tried_).subspan(known)) {
    if (tried.is_final) chooser_.leave_out(tried.box);
    is_settled = is_settled || tried.is_final;
  }
  return is_settled;
}

const TileSet& FrameReader::choose(Image& image) {
  chooser_.start(image, options_.polarity);
  has_tiny_symbols_ = false;
  while (const auto seed = chooser_.next_seed()) follow_seed(*seed);
  // Probes miss about every other tiny symbol, and those seldom come alone.
  if (has_tiny_symbols_) chooser_.take_all_print();
  while (const auto stripes = chooser_.next_stripes()) {
    const Verdict verdict = triage_periodicity(surveyor_.repetition(*stripes, {samplers_.front(), 1}, 1));
    ends(stripes->box(), Stage::kLocate, verdict) ? chooser_.drop_the_like() : chooser_.keep(*stripes);
  }
  // From its whole region, another try may do better.
  std::erase_if(tried_, [](const Tried& tried) { return !tried.is_final; });
  return chooser_.chosen();
}

// The middle of a stacked symbol, or of two symbols one above the other, is the gap between them.
StripedRegion FrameReader::survey(const Region& region, const Picture& picture) {
  StripedRegion best = surveyor_.measure(region, picture, 0, region.bar_extent.size());
  for (const float share : {0.3F, 0.7F}) {
    if (!wants_another_line(region, best)) break;
    const StripedRegion line =
        surveyor_.measure(region, picture, region.bar_extent.at(share), region.bar_extent.size());
    if (is_better_line(region, line, best)) best = line;
  }
  return best;
}

bool FrameReader::repeats(const StripedRegion& stripes, const Picture& picture) {
  return ends(stripes.box(), Stage::kSurvey, triage_periodicity(surveyor_.repetition(stripes, picture)));
}

// The fast path. Returns the span of the stripes with their quiet zones.
Interval FrameReader::scan(const StripedRegion& stripes) {
  StripedRegion striped = stripes;
  surveyor_.follow_to_quiet_zones(samplers_.front(), striped);
  // Of even or low stripes, one scanline is enough to tell.
  if (is_even(stripes) || is_low(stripes)) striped.bar_extent = {};
  for (const Sampler& sampler : samplers_)
    scan_region(stripes, striped, sampler, scanlines_, ledger_, options_.effort);
  return striped.span;
}

std::optional<Corners> FrameReader::read_postal_bars(Region region, float pitch) {
  // Such large even bars are rollers.
  if (region.level >= kCoarseLevel && !seeks_postal_) return std::nullopt;
  // What was found may be the tall bars alone.
  region.bar_extent = region.bar_extent.widened(kTileSize / 2.F * static_cast<float>(1 << region.level));
  for (const Sampler& sampler : samplers_) {
    if (const auto postal = read_postal(region, seeks_postal_ ? 0 : pitch, sampler, ledger_)) return postal;
  }
  return std::nullopt;
}

// Stripes that are too fine for the overview are left to a finer level. That has only the
// tiles that were chosen, and wide bars of pure black leave little to choose them by.
bool FrameReader::is_unseen_alias(const Region& region, const StripedRegion& stripes) {
  if (chosen_ == nullptr || region.level != Pyramid::kFirstWhole || !may_be_alias_of_bars(region, stripes))
    return false;
  const auto is_chosen = [&](float share) {
    const Point place = region.axes.at(region.core.at(share), region.bar_extent.at(share));
    return !samplers_.front().in_frame(place, kTileSize) ||
           chosen_->has(static_cast<int>(place.x) / kTileSize, static_cast<int>(place.y) / kTileSize);
  };
  return !std::ranges::all_of(std::array{0.3F, 0.45F, 0.7F}, is_chosen) &&
         !is_accounted_for(stripes, ledger_) && !repeats(stripes, picture_at(region.level));
}

void FrameReader::read_region(const Region& region) {
  const Corners box = region.box();
  // Bars that a finer level read still show, as aliases, in the coarser ones.
  const bool is_read = region.level > 0 && ledger_.explains(box, region.level >= kCoarseLevel);
  if (ends(box, Stage::kLocate, triage_region(region).unless(rule::kSameSymbol, is_read))) return;
  StripedRegion stripes = survey(region, picture_at(region.level));
  if (may_be_postal(stripes, stripes.bar_extent.size() - static_cast<float>(2 * kTileSize << region.level))) {
    if (const auto postal =
            is_accounted_for(stripes, 0, ledger_) ? std::nullopt : read_postal_bars(region, stripes.pitch))
      return locator_.retire(*postal);
  } else if (is_even(stripes)) {
    locator_.retire(region);
  }
  if (is_unseen_alias(region, stripes)) {
    const Picture whole = {samplers_.front(), 1};
    if (const auto band =
            follow_band({region.axes.origin, unit(turned(-region.axes.down)), region.level - 1}, whole))
      read_band(*band, region.level - 1, whole);
  }
  if (ends(box, Stage::kSurvey,
           triage_stripes(region, stripes).unless(rule::kSameSymbol, is_accounted_for(stripes, ledger_))) ||
      ends(box, Stage::kSurvey, surfaces_.judge(stripes)))
    return;
  if (region.level >= kCoarseLevel) {
    if (repeats(stripes, picture_at(region.level))) return locator_.retire(region);
    if (ends(box, Stage::kSurvey, triage_large(stripes))) return;
  }
  // From here on the measurements decide, so what was only sketched is measured again.
  const Picture exact =
      region.level < Pyramid::kFirstWhole ? Picture{samplers_.front(), 1} : picture_at(region.level);
  if (exact.sampler.image().is_lazy() && region.level > 0) stripes = survey(region, exact);
  const Interval span = scan(stripes);
  if (is_accounted_for(stripes, ledger_)) return;
  if (!ends(box, Stage::kScan, triage_site(region, stripes)) &&
      !ends(box, Stage::kScan, triage_height(stripes, measure_bar_extents(stripes, exact).highest.size())))
    keep_site(stripes, span);
}

FrameReader::Bars FrameReader::read_band(const StripedRegion& cuts, int level, const Picture& picture) {
  const Region seen = {cuts.axes, cuts.span, cuts.bar_extent, cuts.span, level};
  if (ends(seen.box(), Stage::kLocate,
           surfaces_.judge(cuts).unless(rule::kSameSymbol, is_accounted_for(cuts, 0, ledger_))))
    return {seen.box(), false};
  // Cuts through a postal code's tall bars alone are uneven, and may have little ink.
  if (const auto postal = seeks_postal_ ? read_postal_bars(seen, cuts.pitch) : std::nullopt)
    return {*postal, false};
  if (ends(seen.box(), Stage::kLocate, triage_band(cuts))) return {seen.box(), false};
  Region band = seen;
  const BarExtents bar_extents = measure_bar_extents(cuts, picture);
  band.bar_extent = bar_extents.usual;
  if (bar_extents.sheared)
    std::tie(band.axes, band.bar_extent) =
        std::pair(*bar_extents.sheared, band.bar_extent.shifted(-band.bar_extent.middle()));
  const Corners box = band.box();
  const StripedRegion stripes =
      surveyor_.measure(band, picture, band.bar_extent.middle(), band.bar_extent.size() / 3);
  if (!seeks_postal_ &&
      (may_be_postal(cuts, band.bar_extent.size()) || may_be_postal(stripes, band.bar_extent.size()))) {
    if (const auto postal = read_postal_bars(seen, cuts.pitch)) return {*postal, false};
  }
  const Bars result = {box, !is_low(stripes)};
  if (ends(box, Stage::kSurvey, triage_bars(band, stripes)) ||
      ends(box, Stage::kSurvey, surfaces_.judge(stripes)) ||
      (level >= kCoarseLevel &&
       (repeats(stripes, picture) || ends(box, Stage::kSurvey, triage_large(stripes)))))
    return result;
  const Interval span = scan(stripes);
  if (!is_accounted_for(stripes, 0, ledger_) && !ends(box, Stage::kScan, triage_band_site(stripes)))
    keep_site(stripes, span);
  return result;
}

// Keeps stripes for recovery, unless they are rows of a PDF417.
void FrameReader::keep_site(const StripedRegion& stripes, Interval span) {
  const Row* row = surveyor_.row_along(stripes, span, samplers_.front());
  const Pdf417Guards guards = row != nullptr ? find_pdf417_guards(row->widths) : Pdf417Guards();
  if (!ends(stripes.box(), Stage::kScan, triage_guards(guards))) {
    sites_.emplace_back(stripes, span);
  } else if (skims(options_)) {
    if (const auto outline = trace_pdf417(guards, *row, stripes.axes, samplers_.front()))
      surfaces_.note_pdf417(*outline);
  }
}

void FrameReader::recover(const StripedRegion& stripes, Interval span) {
  const Corners box = stripes.box();
  const auto is_read = [&] { return is_accounted_for(stripes, 0, ledger_) || ledger_.explains(box, true); };
  const bool was_tried =
      std::ranges::any_of(tried_, [&](const Tried& tried) { return are_the_same_bars(tried, stripes); });
  const bool is_known = is_read() || ledger_.has_finer_within(box, stripes.pitch) ||
                        (was_tried && options_.effort != Effort::kMax);
  if (ends(box, Stage::kScan, triage_large(stripes).unless(rule::kSameSymbol, is_known)) ||
      ends(box, Stage::kScan, surfaces_.judge(stripes)))
    return;
  const auto is_followed = [&](const Corners& outline) { return lie_in(stripes, outline); };
  if (const auto outline = std::ranges::find_if(spared_, is_followed); outline != spared_.end()) {
    tried_.push_back({*outline, stripes.pitch, true, true});
    return ledger_.enter({box, Stage::kScan, {Outcome::kUnread, &rule::kFollowed}});
  }
  const Repetition line = surveyor_.repetition(stripes, {samplers_.front(), 1});
  if (ends(box, Stage::kSurvey, triage_rollers(stripes, line))) return;

  const std::int64_t symbols = std::ssize(ledger_.reads());
  if (const Verdict left = budget_.allows_look(work(), symbols); !left.passed()) {
    return ledger_.enter({box, Stage::kScan, left.as(Outcome::kUnread), {}, Reason::kBudget});
  }
  for (const Sampler& sampler : samplers_) {
    const Site site = {stripes.axes, stripes.span, span, stripes.bar_extent, stripes.pitch, line.periodicity};
    const auto ending = recovery_.recover(
        site, sampler, {budget_.allows_fit(work(), symbols), hints_.fitting}, scanlines_, ledger_);
    if (ending) {
      tried_.push_back({ending->box, stripes.pitch, ending->is_unread, ending->is_final});
      surfaces_.note(stripes, ending->dismissal);
    }
    if (is_read()) break;
  }
}

void FrameReader::retire_known() {
  const auto reads = ledger_.reads();
  // Joining two reads may have shortened the list.
  for (const Candidate& read : reads.subspan(std::min(retired_reads_, reads.size())))
    locator_.retire(widened(read.box, read.reading->module));
  for (const Corners& outline : surfaces_.pdf417s().subspan(retired_pdf417s_)) locator_.retire(outline);
  retired_reads_ = reads.size();
  retired_pdf417s_ = surfaces_.pdf417s().size();
}

}  // namespace beltscan
