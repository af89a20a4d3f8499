#pragma once

#include <span>
#include <vector>

#include "core/scan/bar_faults.h"
#include "core/scan/sampler.h"
#include "core/symbology/row_matcher.h"

namespace beltscan {

// What one scanline read, and where.
struct ScanlineMatch {
  Match match;
  Point start;  // the outer edges of its first and last elements, as it is read
  Point stop;
  BarSet faulty_bars{};
  float outer_bar_depth = 1;

  [[nodiscard]] float module() const { return length(stop - start) / match.modules; }
};

// Reads one scanline or profile, finding its edges in several ways until one gives a symbol.
class ScanlineReader {
 public:
  explicit ScanlineReader(const DecodeOptions& options, bool lenient = false) : matcher_(options, lenient) {}

  // What these return is valid until the next call.
  std::span<const ScanlineMatch> read(const Sampler& sampler, const Scanline& scanline);
  std::span<const ScanlineMatch> read(const GreyProfile& profile, const Axes& axes, float offset);

  // The number of samples that it has taken, which is the measure of work done.
  [[nodiscard]] std::int64_t samples_read() const { return samples_read_; }

 private:
  bool read_in_each_way(const GreyProfile& profile, const Axes& axes, float offset);
  // Returns true if the row held a whole symbol.
  bool read_row(const GreyProfile& profile, const Row& row, const Axes& axes, float offset);

  RowMatcher matcher_;
  EdgeFinder edges_;
  GreyProfile profile_;
  GreyProfile dimmed_;
  std::vector<ScanlineMatch> hits_;
  std::int64_t samples_read_ = 0;
};

}  // namespace beltscan
