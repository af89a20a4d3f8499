#pragma once

#include <vector>

#include "core/judge/verdict.h"
#include "core/locate/survey.h"

namespace beltscan {

// What has been dismissed in one frame, and makes candidates by the dozen: wood grain, panelling, the
// sensor's column noise, or the rows of a PDF417. The first few candidates speak for the rest.
class Surfaces {
 public:
  void clear() {
    known_.clear();
    pdf417s_.clear();
  }

  // Remembers the stripes if `verdict` says that they are such a surface.
  void note(const StripedRegion& stripes, const Verdict& verdict);

  void note_pdf417(const Corners& outline) { pdf417s_.push_back(outline); }
  [[nodiscard]] std::span<const Corners> pdf417s() const { return pdf417s_; }

  // The verdict on the surface that these stripes belong to. It passes if they belong to none.
  [[nodiscard]] Verdict judge(const StripedRegion& stripes) const;

 private:
  struct Surface {
    StripedRegion stripes;
    Verdict verdict;
  };

  std::vector<Surface> known_;
  std::vector<Corners> pdf417s_;
};

}  // namespace beltscan
