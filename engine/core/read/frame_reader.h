#pragma once

#include "beltscan/options.h"
#include "core/judge/budget.h"
#include "core/judge/sameness.h"
#include "core/judge/surfaces.h"
#include "core/locate/chooser.h"
#include "core/locate/locator.h"
#include "core/locate/survey.h"
#include "core/read/recovery.h"
#include "core/read/scanline_reader.h"

namespace beltscan {

// What the earlier frames of a video say about the next one. By default they say nothing.
struct Hints {
  std::vector<Corners> read_before{};  // symbols with these outlines get no recovery
  Fitting fitting = Fitting::kAll;
  bool is_interlaced = false;  // the video is interlaced and moves, so that only its fields can be read
};

// Takes one frame at a time through all the stages. Bad input gives a result with Status::kError.
class FrameReader {
 public:
  explicit FrameReader(const DecodeOptions& options);

  FrameResult read(const GreyView& frame);

  [[nodiscard]] const DecodeOptions& options() const { return options_; }

  // The image must have at least 2 x 2 pixels.
  FrameResult read_image(Image& image);

  // The hints hold for all frames until they are set again.
  void set_hints(Hints hints) { hints_ = std::move(hints); }

  // These four describe the last frame, and are valid until the next is read. `picture` is what was read in
  // the frame's place: its first field if it is interlaced, or its greys if it is a Bayer mosaic. Otherwise
  // it is null.
  [[nodiscard]] Image* picture() { return fields_[0] ? &*fields_[0] : nullptr; }
  [[nodiscard]] bool was_interlaced() const { return was_interlaced_; }
  [[nodiscard]] std::span<const Candidate> candidates() const { return candidates_; }
  [[nodiscard]] std::span<const Reading> refused_readings() const { return ledger_.judge().refused(); }

 private:
  struct Bars {
    Corners box;
    bool are_tall;
  };

  [[nodiscard]] std::int64_t work() const { return scanlines_.samples_read() + recovery_.work(); }
  std::span<const Candidate> search(Image& image);
  std::vector<Candidate> read_field(Image& frame, int parity);
  void read_fields(Image& frame, std::vector<Candidate> whole);
  [[nodiscard]] Picture picture_at(int level);
  bool ends(const Corners& box, Stage stage, const Verdict& verdict);
  void follow_seed(const Seed& seed);
  void settle_unread_seed(const StripedRegion& cuts, const Picture& picture);
  bool recover_at_once(const StripedRegion& cuts);
  const TileSet& choose(Image& image);
  StripedRegion survey(const Region& region, const Picture& picture);
  bool repeats(const StripedRegion& stripes, const Picture& picture);
  Interval scan(const StripedRegion& stripes);
  std::optional<Corners> read_postal_bars(Region region, float pitch);
  bool is_unseen_alias(const Region& region, const StripedRegion& stripes);
  void read_region(const Region& region);
  Bars read_band(const StripedRegion& cuts, int level, const Picture& picture);
  void keep_site(const StripedRegion& stripes, Interval span);
  void recover(const StripedRegion& stripes, Interval span);
  void retire_known();

  DecodeOptions options_;
  GreyBuffer copy_;
  Chooser chooser_;
  Locator locator_;
  Surveyor surveyor_;
  ScanlineReader scanlines_;
  Recovery recovery_;
  bool seeks_postal_;

  Ledger ledger_;
  std::vector<Sampler> samplers_;  // one for each polarity
  std::array<std::optional<Image>, Pyramid::kMaxLevels> levels_;
  std::vector<std::pair<StripedRegion, Interval>>
      sites_;                 // stripes that the fast path left, each with its whole span
  std::vector<Tried> tried_;  // bars on which recovery has been tried
  // How many of the ledger's reads, and of the PDF417s, the locator has been told of.
  std::size_t retired_reads_ = 0;
  std::size_t retired_pdf417s_ = 0;
  const TileSet* chosen_ = nullptr;  // null where every tile is looked at
  bool has_tiny_symbols_ = false;
  bool was_interlaced_ = false;
  Surfaces surfaces_;
  Hints hints_;
  std::vector<Corners> spared_;  // outlines that get no recovery
  Budget budget_;
  std::span<const Candidate> candidates_;
  std::vector<Candidate> joined_;  // the candidates of an interlaced frame and its fields
  // These hold the two fields. The first also holds the greys of a Bayer mosaic.
  std::array<GreyBuffer, 2> field_pixels_;
  std::array<std::optional<Image>, 2> fields_;
};

FrameResult error_result(std::string cause);

// Calls `read`, and turns a failure to get the image into a result with Status::kError.
template <typename Read>
FrameResult or_error(const Read& read) {
  try {
    return read();
  } catch (const ImageError& error) {
    return error_result(error.what());
  } catch (const std::bad_alloc&) {
    return error_result("not enough memory for this image");
  }
}

}  // namespace beltscan
