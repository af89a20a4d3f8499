#pragma once

#include "beltscan/options.h"
#include "image/loader.h"
#include "locate/locator.h"
#include "read/findings.h"
#include "read/recovery.h"
#include "read/strip_reader.h"
#include "read/track.h"

namespace beltscan {

// Takes one frame at a time through all the stages. Bad input gives a result with Status::kError.
class FrameReader {
 public:
  explicit FrameReader(const DecodeOptions& options);

  FrameResult read(const GreyView& frame);

  // Reads the page of `file` at `page_at`, which is 0 at first, and sets it to the next page's place, or 0.
  FrameResult read(Bytes file, std::size_t& page_at);

  // For an image of at least 2 x 2 pixels.
  FrameResult read_image(Image& image);

 private:
  void read_regions(std::span<const Region> regions, const Sampler& sampler, bool choosy);
  void recover_sites(const Sampler& sampler, std::size_t known);
  [[nodiscard]] bool may_have_tiny_modules() const;

  DecodeOptions options_;
  ImageLoader loader_;
  GreyBuffer copy_;
  Locator locator_;
  Surveyor surveyor_;
  StripReader strips_;
  Recovery recovery_;
  Findings findings_;
  std::vector<std::pair<Track, Interval>>
      sites_;  // stripes that the fast path left, each with its whole span
  std::vector<Unread> unread_;
  std::int64_t work_limit_ = 0;
};

FrameResult error_result(std::string cause);

}  // namespace beltscan
