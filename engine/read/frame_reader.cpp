#include "read/frame_reader.h"

#include <limits>

#include "beltscan/version.h"
#include "read/postal_reader.h"
#include "read/symbols.h"
#include "read/track_reader.h"
#include "symbology/profiles.h"

namespace beltscan {
namespace {

// Samples for the fast path in one frame: counted, not timed, so that results can be reproduced. A frame full
// of symbols needs under one a pixel.
constexpr std::int64_t kSamplesPerPixel = 2;
constexpr std::int64_t kSamplesPerFrame = 500'000;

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

template <typename Reading>
FrameResult or_error(const Reading& reading) {
  try {
    return reading();
  } catch (const ImageError& error) {
    return error_result(error.what());
  } catch (const std::bad_alloc&) {
    return error_result("not enough memory for this image");
  }
}

}  // namespace

FrameResult error_result(std::string cause) {
  FrameResult result;
  result.status = Status::kError;
  result.detail = std::move(cause);
  return result;
}

FrameReader::FrameReader(const DecodeOptions& options) : options_(options), strips_(options) {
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

FrameResult FrameReader::read(Bytes file, std::size_t& page_at) {
  PageInfo page;
  FrameResult result = or_error([&] {
    Image& image = loader_.load(file, page_at, page);
    return std::min(image.width(), image.height()) < 2 ? read(image.pixels({})) : read_image(image);
  });
  if (result.detail.empty()) result.detail = std::move(page.warning);
  page_at = page.next_page;
  return result;
}

FrameResult FrameReader::read_image(Image& image) {
  findings_.clear();
  const std::int64_t budget = kSamplesPerFrame + kSamplesPerPixel * image.width() * image.height();
  std::vector<Sampler> samplers;
  if (options_.polarity != Polarity::kLight) samplers.emplace_back(image, false);
  if (options_.polarity != Polarity::kDark) samplers.emplace_back(image, true);
  const std::span<const Region> regions = locator_.locate(image);
  for (const Sampler& sampler : samplers) read_regions(regions, sampler, budget);
  if (is_sought(Symbology::kPostnet, options_) || is_sought(Symbology::kPlanet, options_)) {
    for (const Region& region : locator_.locate_low_bars()) {
      for (const Sampler& sampler : samplers) read_postal(region, sampler, findings_);
    }
  }

  FrameResult result;
  result.width = image.width();
  result.height = image.height();
  result.symbols = describe_symbols(findings_.symbols(), options_);
  result.status = result.symbols.empty() ? Status::kNoCode : Status::kOk;
  return result;
}

void FrameReader::read_regions(std::span<const Region> regions, const Sampler& sampler, std::int64_t budget) {
  const std::int64_t limit = strips_.samples_read() + budget;
  for (const Region& region : regions) {
    if (strips_.samples_read() > limit) break;
    if (may_be_lettering(region)) continue;
    const auto stripes = surveyor_.measure(region, locator_.picture(region.level));
    if (!stripes || !may_be_symbol(region, *stripes)) continue;
    const auto is_read_at = [&](float share) {
      return is_accounted_for(*stripes, stripes->rise.at(share), findings_);
    };
    if (is_read_at(0.5F) && is_read_at(0.25F) && is_read_at(0.75F)) continue;
    Track track = *stripes;
    surveyor_.follow_to_quiet_zones(sampler, track);
    read_track(*stripes, track, sampler, strips_, findings_);
  }
}

}  // namespace beltscan
