#pragma once

#include <vector>

#include "core/judge/verdict.h"
#include "core/locate/survey.h"

namespace beltscan {

// The striped surfaces that recovery has dismissed in one frame: wood grain, panelling, or the sensor's
// column noise. Such a surface makes candidates by the hundred, and the first few speak for the rest.
class Surfaces {
 public:
  void clear() { known_.clear(); }

  // Remembers the stripes if `verdict` says that they are such a surface.
  void note(const StripedRegion& stripes, const Verdict& verdict);

  // The verdict on the surface that these stripes belong to. It passes if they belong to none.
  [[nodiscard]] Verdict judge(const StripedRegion& stripes) const;

 private:
  struct Surface {
    StripedRegion stripes;
    Verdict verdict;
  };

  std::vector<Surface> known_;
};

}  // namespace beltscan
