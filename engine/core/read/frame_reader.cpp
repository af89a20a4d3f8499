#include "core/read/frame_reader.h"

#include <limits>

#include "beltscan/version.h"
#include "core/read/postal_reader.h"
#include "core/read/symbols.h"
#include "core/read/track_reader.h"
#include "core/read/unread.h"
#include "core/symbology/profiles.h"

namespace beltscan {
namespace {

// Samples for one frame: counted, not timed, so that results can be reproduced. A frame full
// of symbols needs under one a pixel.
constexpr std::int64_t kSamplesPerPixel = 2;
constexpr std::int64_t kSamplesPerFrame = 3'000'000;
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
  findings_.clear();
  unread_.clear();
  const std::int64_t pixels = std::int64_t{image.width()} * image.height();
  work_limit_ = strips_.samples_read() + recovery_.work() +
                (kSamplesPerFrame + kSamplesPerPixel * pixels) * (options_.effort == Effort::kMax ? 8 : 1);
  std::vector<Sampler> samplers;
  if (options_.polarity != Polarity::kLight) samplers.emplace_back(image, false);
  if (options_.polarity != Polarity::kDark) samplers.emplace_back(image, true);
  const auto read_and_recover = [&](std::span<const Region> regions) {
    for (const Sampler& sampler : samplers) {
      const std::size_t known = samplers.size() > 1 ? unread_.size() : 0;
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
      (options_.effort == Effort::kNormal && pixels <= kSmallFrame && findings_.symbols().empty());
  const std::span<const Region> low_regions =
      seeks_postal || looks_again ? locator_.locate_low_bars(image) : std::span<const Region>();
  for (const Sampler& sampler : samplers) {
    for (const Region& region : low_regions.first(seeks_postal ? low_regions.size() : 0))
      read_postal(region, sampler, findings_);
    if (looks_again) read_regions(low_regions, sampler, false);
  }

  FrameResult result;
  result.width = image.width();
  result.height = image.height();
  result.symbols = describe_symbols(findings_.symbols(), options_);
  std::copy_if(unread_.begin(), unread_.end(), std::back_inserter(result.unread),
               [&](const Unread& unread) { return !findings_.overlaps(unread.corners); });
  std::stable_sort(result.unread.begin(), result.unread.end(),
                   [](const Unread& a, const Unread& b) { return comes_before(a.corners, b.corners); });
  result.status = result.unread.empty() ? Status::kNoCode : Status::kNoRead;
  if (!result.symbols.empty()) result.status = Status::kOk;
  return result;
}

void FrameReader::read_regions(std::span<const Region> regions, const Sampler& sampler, bool choosy) {
  sites_.clear();
  for (const Region& region : regions) {
    if (strips_.samples_read() + recovery_.work() > work_limit_) break;
    if (choosy && may_be_lettering(region)) continue;
    // Bars that a finer level read still show, as aliases, in the coarser ones.
    if (region.level > 0 &&
        findings_.explains(region.axes.box(region.span, region.rise), region.level >= kCoarseLevel))
      continue;
    Image level(locator_.picture(region.level));
    const auto stripes = surveyor_.measure(region, region.level == 0 ? sampler.image() : level);
    if (!stripes || (choosy ? !may_be_symbol(region, *stripes, locator_.white()) : stripes->is_regular()) ||
        is_accounted_for(*stripes, findings_))
      continue;
    Track track = *stripes;
    surveyor_.follow_to_quiet_zones(sampler, track);
    read_track(*stripes, track, sampler, strips_, findings_);
    if (is_worth_recovering(region, *stripes)) sites_.emplace_back(*stripes, track.span);
  }
}

bool FrameReader::may_have_tiny_modules() const {
  const std::vector<Found> found = findings_.symbols();
  if (found.empty()) return locator_.has_little_print();
  return std::any_of(found.begin(), found.end(), [](const Found& one) { return one.module < kTinyModule; });
}

// Unread symbols before `known` were tried in the other polarity.
void FrameReader::recover_sites(const Sampler& sampler, std::size_t known) {
  for (const auto& [stripes, span] : sites_) {
    if (strips_.samples_read() + recovery_.work() > work_limit_) break;
    if (is_accounted_for(stripes, 0, findings_) ||
        findings_.explains(stripes.axes.box(stripes.span, stripes.rise), true))
      continue;
    if (!has_tall_bars(stripes, sampler)) continue;

    const auto holds = [&](const Unread& unread, float share) {
      return contains(unread.corners, stripes.axes.at(stripes.span.at(share), 0), 2 * stripes.pitch);
    };
    const auto was_tried = [&](const Unread& unread) { return holds(unread, 0.2F) && holds(unread, 0.8F); };
    if (options_.effort != Effort::kMax &&
        std::any_of(unread_.begin() + static_cast<std::ptrdiff_t>(known), unread_.end(), was_tried))
      continue;
    if (const auto unread = recovery_.recover({stripes.axes, stripes.span, span, stripes.rise, stripes.pitch},
                                              sampler, strips_, findings_))
      add_unread(*unread, unread_);
  }
}

}  // namespace beltscan
