#pragma once

#include "batch/track/record.h"

// These rules say whether two tracks are of one symbol. The tracker decides frame by frame, and starts a new
// track when in doubt. The rules have hindsight, and also join the tracks of two video files.
namespace beltscan {

// On a belt, a symbol goes one way, keeps to its lane, and does not stay behind the others. Whether that
// rules out that the later path continues the earlier.
bool must_be_another(const Path& earlier, const Path& later, const Viewpoint& view);

// For how many ticks after its end a track may be taken up again by a later one.
float patience_for(const Path& path, const Viewpoint& view);

// `later` began after `earlier` had ended, or as it was ending. Returns nothing if they are two symbols, and
// otherwise how far the later began from where the earlier was expected. Two tracks of one text are one
// symbol unless their places show twins.
std::optional<float> distance_if_one(const TrackRecord& earlier, const TrackRecord& later,
                                     const Viewpoint& view);

// Whether two sightings of one text may have been counted wrongly, as one or as two.
Doubt doubt_between(const Path& earlier, const Path& later, const Viewpoint& view, bool are_one);

// Whether `part` was never anything but a part of `whole`, its add-on, or a misreading of it.
bool rides_on(const TrackRecord& part, const TrackRecord& whole, const Viewpoint& view);

}  // namespace beltscan
