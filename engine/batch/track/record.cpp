#include "batch/track/record.h"

namespace beltscan {
namespace {

constexpr int kEdgesOfASymbol = 30;  // condensed lettering has fewer
constexpr int kEdgesOfALongSymbol = 50;
constexpr int kLasting = 10;  // frames

// Whether it stands still while the belt moves, as a grille or a burnt-in clock does.
bool stands_beside_belt(const Path& path, const Viewpoint& view) {
  const float travel = length(path.last().when.travel_since(path.first().when));
  const float moved = length(centre_of(path.last().outline) - centre_of(path.first().outline));
  return !path.passage() && travel > std::min(view.size.x, view.size.y) / 4 && travel > 4 * moved;
}

}  // namespace

void TrackRecord::join(const TrackRecord& other) {
  path.join(other.path);
  frames_in_view += other.frames_in_view;
  join_part(other);
}

void TrackRecord::join_part(const TrackRecord& other) {
  tally.join(other.tally);
  frames_in_view = std::max(frames_in_view, tally.pass.frames_seen);
  edges = std::max(edges, other.edges);
  is_only_spared = is_only_spared && other.is_only_spared;
}

bool TrackRecord::is_background(const Viewpoint& view) const {
  const Reason reason = tally.reason();
  if (tally.symbol() != nullptr || reason == Reason::kCheckFailed || reason == Reason::kNotEnabled)
    return false;
  if (is_only_spared || stands_beside_belt(path, view)) return true;
  const int seen = tally.pass.frames_seen;
  const float share_seen = static_cast<float>(seen) / static_cast<float>(std::max(frames_in_view, 1));
  // A triggered camera has no other frame to ask.
  if (!view.is_video && length(view.flow) == 0) return share_seen < 0.25F;
  // Lettering looks like bars at one angle or in one smear, but a symbol does so from frame to frame.
  const bool lasts = seen >= kLasting;
  if (edges >= 0 && edges < kEdgesOfASymbol) {
    // Blur and distance also leave a symbol few edges.
    return reason == Reason::kBlur ? share_seen < 0.5F || (view.is_video && seen <= 2)
                                   : share_seen < 0.75F || !lasts;
  }
  if (!view.is_video || view.is_conveyor || path.crosses(view))
    return share_seen < 0.25F && (seen <= 2 || !path.passage());
  // A hand shows a symbol for a while, unless the whole recording is short.
  const bool is_plain = share_seen >= 0.8F &&
                        (tally.first_frame <= 0 || (edges >= kEdgesOfALongSymbol && seen >= kLasting / 2));
  return !is_plain && (!lasts || share_seen < 0.5F);
}

}  // namespace beltscan
