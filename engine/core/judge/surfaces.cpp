#include "core/judge/surfaces.h"

#include "core/judge/rules.h"
#include "core/judge/sameness.h"
#include "core/numbers.h"

namespace beltscan {
namespace {

constexpr std::size_t kMostSurfaces = 32;
constexpr int kSamplesOfASurface = 2;       // one dismissal may have been a poor outline of a symbol
constexpr float kSurfaceDirection = 0.95F;  // a cosine
constexpr float kSurfacePitch = 1.5F;
constexpr float kSurfaceContrast = 1.4F;  // a label that lies on the surface has more

bool look_alike(const StripedRegion& surface, const StripedRegion& stripes) {
  return std::abs(dot(surface.axes.down, stripes.axes.down)) > kSurfaceDirection &&
         within_factor(surface.pitch, stripes.pitch, kSurfacePitch) &&
         stripes.contrast < kSurfaceContrast * surface.contrast;
}

}  // namespace

void Surfaces::note(const StripedRegion& stripes, const Verdict& verdict) {
  if ((verdict.rule == &rule::kManyGreys || verdict.rule == &rule::kColumnNoise) &&
      known_.size() < kMostSurfaces)
    known_.push_back({stripes, verdict});
}

Verdict Surfaces::judge(const StripedRegion& stripes) const {
  int alike = 0;
  for (const auto& [surface, verdict] : known_) {
    // The sensor's columns run through the whole frame.
    const bool is_near = verdict.rule == &rule::kColumnNoise ||
                         contains(surface.box(), stripes.axes.origin, surface.span.size() / 2);
    if (is_near && look_alike(surface, stripes) && ++alike == kSamplesOfASurface) return verdict;
  }
  const auto holds = [&](const Corners& outline) { return lie_in(stripes, outline); };
  return Verdict().unless(rule::kPdf417, std::ranges::any_of(pdf417s_, holds));
}

}  // namespace beltscan
