#include "core/read/frame_reader.h"

#include <limits>

#include "beltscan/version.h"
#include "core/judge/triage.h"
#include "core/read/postal_reader.h"
#include "core/read/symbols.h"
#include "core/read/track_reader.h"
#include "core/symbology/profiles.h"

namespace beltscan {
namespace {

// Pixels. In a frame this small, a second look for very low symbols costs little.
constexpr std::int64_t kSmallFrame = 1'400'000;

constexpr float kTinyModule = 1.85F;  // pixels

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
    : options_(options), strips_(options), recovery_(options) {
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
  ledger_.clear();
  const std::int64_t pixels = std::int64_t{image.width()} * image.height();
  budget_ = Budget(pixels, options_.effort, work());
  std::vector<Sampler> samplers;
  if (options_.polarity != Polarity::kLight) samplers.emplace_back(image, false);
  if (options_.polarity != Polarity::kDark) samplers.emplace_back(image, true);
  const auto read_and_recover = [&](std::span<const Region> regions) {
    for (const Sampler& sampler : samplers) {
      const std::size_t known = samplers.size() > 1 ? ledger_.unread().size() : 0;
      read_regions(regions, sampler, true);
      recover_sites(sampler, known);
    }
  };
  read_and_recover(locator_.locate(image));
  if (image.partial() != nullptr && may_have_tiny_modules())
    read_and_recover(locator_.locate_tiny_modules(image));
  const bool seeks_postal =
      is_sought(Symbology::kPostnet, options_) || is_sought(Symbology::kPlanet, options_);
  const bool looks_again =
      options_.effort == Effort::kMax ||
      (options_.effort == Effort::kNormal && pixels <= kSmallFrame && ledger_.symbols().empty());
  const std::span<const Region> low_regions =
      seeks_postal || looks_again ? locator_.locate_low_bars(image) : std::span<const Region>();
  for (const Sampler& sampler : samplers) {
    for (const Region& region : low_regions.first(seeks_postal ? low_regions.size() : 0))
      read_postal(region, sampler, ledger_);
    if (looks_again) read_regions(low_regions, sampler, false);
  }

  candidates_ = ledger_.close(options_);
  FrameResult result = result_of(candidates_, options_);
  result.width = image.width();
  result.height = image.height();
  return result;
}

bool FrameReader::ends(const Corners& box, Stage stage, const Verdict& verdict) {
  if (!verdict.passed()) ledger_.enter({box, stage, verdict});
  return !verdict.passed();
}

// The middle of a stacked symbol, or of two symbols one above the other, is the gap between them.
Track FrameReader::survey(const Region& region, Image& image) {
  Image level(locator_.picture(region.level));
  Image& picture = region.level == 0 ? image : level;
  Track best = surveyor_.measure(region, picture, 0);
  for (const float share : {0.3F, 0.7F}) {
    if (!wants_another_line(region, best)) break;
    const Track track = surveyor_.measure(region, picture, region.rise.at(share));
    if (triage_line(region, track).passed() &&
        (!triage_line(region, best).passed() || track.likeness > best.likeness))
      best = track;
  }
  return best;
}

void FrameReader::read_regions(std::span<const Region> regions, const Sampler& sampler, bool choosy) {
  sites_.clear();
  for (const Region& region : regions) {
    const Corners box = region.axes.box(region.span, region.rise);
    // Bars that a finer level read still show, as aliases, in the coarser ones.
    const bool is_read = region.level > 0 && ledger_.explains(box, region.level >= kCoarseLevel);
    if (ends(box, Stage::kLocate, budget_.allows(work()).unless(rule::kSameSymbol, is_read)) ||
        (choosy && ends(box, Stage::kLocate, triage_region(region))))
      continue;
    const Track stripes = survey(region, sampler.image());
    if (ends(box, Stage::kSurvey, triage_line(region, stripes))) continue;
    const Verdict worth =
        choosy ? triage_stripes(region, stripes, locator_.white()) : triage_evenness(stripes);
    if (ends(box, Stage::kSurvey, worth.unless(rule::kSameSymbol, is_accounted_for(stripes, ledger_))))
      continue;
    Track track = stripes;
    surveyor_.follow_to_quiet_zones(sampler, track);
    read_track(stripes, track, sampler, strips_, ledger_);
    if (!ends(box, Stage::kScan, triage_site(region, stripes))) sites_.emplace_back(stripes, track.span);
  }
}

bool FrameReader::may_have_tiny_modules() const {
  const std::vector<Found> found = ledger_.symbols();
  if (found.empty()) return locator_.has_little_print();
  return std::any_of(found.begin(), found.end(), [](const Found& one) { return one.module < kTinyModule; });
}

// Unread symbols before `known` were tried in the other polarity.
void FrameReader::recover_sites(const Sampler& sampler, std::size_t known) {
  for (const auto& [stripes, span] : sites_) {
    const Corners box = stripes.axes.box(stripes.span, stripes.rise);
    const auto holds = [&](const Candidate& unread, float share) {
      return contains(unread.box, stripes.axes.at(stripes.span.at(share), 0), 2 * stripes.pitch);
    };
    const auto was_tried = [&](const Candidate& unread) {
      return holds(unread, 0.2F) && holds(unread, 0.8F);
    };
    const auto unread = ledger_.unread().subspan(known);
    const bool is_known =
        is_accounted_for(stripes, 0, ledger_) || ledger_.explains(box, true) ||
        (options_.effort != Effort::kMax && std::any_of(unread.begin(), unread.end(), was_tried));
    if (ends(box, Stage::kScan, budget_.allows(work()).unless(rule::kSameSymbol, is_known)) ||
        ends(box, Stage::kScan, triage_height(stripes, sampler)))
      continue;
    recovery_.recover({stripes.axes, stripes.span, span, stripes.rise, stripes.pitch}, sampler, strips_,
                      ledger_);
  }
}

}  // namespace beltscan
