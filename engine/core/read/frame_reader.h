#pragma once

#include "beltscan/options.h"
#include "core/judge/budget.h"
#include "core/judge/ledger.h"
#include "core/locate/locator.h"
#include "core/locate/track.h"
#include "core/read/recovery.h"
#include "core/read/strip_reader.h"

namespace beltscan {

// Takes one frame at a time through all the stages. Bad input gives a result with Status::kError.
class FrameReader {
 public:
  explicit FrameReader(const DecodeOptions& options);

  FrameResult read(const GreyView& frame);

  [[nodiscard]] const DecodeOptions& options() const { return options_; }

  // For an image of at least 2 x 2 pixels.
  FrameResult read_image(Image& image);

  // Of the last frame, until the next.
  [[nodiscard]] std::span<const Candidate> candidates() const { return candidates_; }

 private:
  [[nodiscard]] std::int64_t work() const { return strips_.samples_read() + recovery_.work(); }
  bool ends(const Corners& box, Stage stage, const Verdict& verdict);
  Track survey(const Region& region, Image& image);
  void read_regions(std::span<const Region> regions, const Sampler& sampler, bool choosy);
  void recover_sites(const Sampler& sampler, std::size_t known);
  [[nodiscard]] bool may_have_tiny_modules() const;

  DecodeOptions options_;
  GreyBuffer copy_;
  Locator locator_;
  Surveyor surveyor_;
  StripReader strips_;
  Recovery recovery_;
  Ledger ledger_;
  std::vector<std::pair<Track, Interval>>
      sites_;  // stripes that the fast path left, each with its whole span
  Budget budget_;
  std::span<const Candidate> candidates_;
};

FrameResult error_result(std::string cause);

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

}  // namespace beltscan
