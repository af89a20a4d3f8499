#include "batch/passes/watcher.h"

#include "batch/moment.h"
#include "core/numbers.h"

namespace beltscan {
namespace {

constexpr int kReadsToBeSure = 2;
constexpr int kFramesOfAnOverlap = 8;  // for which two like steps show that the camera is no line-scan camera
constexpr std::size_t kMostCrops = 6;  // of a frame
// Pixels of earlier strips that are read again with a line-scan strip.
constexpr int kShortestReach = 256;
constexpr int kLongestReach = 4096;

Image& picture_read(Image& frame, FrameReader& reader) {
  return reader.picture() != nullptr ? *reader.picture() : frame;
}

bool is_read_by_a_fit(const Candidate& candidate) {
  return candidate.verdict.outcome == Outcome::kRead && candidate.reached == Stage::kFit;
}

// How far an outline reaches into the strips before the present one, which begin at 0.
Interval depth_of(const Corners& outline, Point back, Point size) {
  const float seam = std::max(dot(size, back), 0.F);
  return range_over(outline, [&](Point corner) { return dot(corner, back) - seam; });
}

}  // namespace

void Watcher::watch(std::size_t index, Worker& worker) {
  index_ = index;
  std::vector<FrameResult> frames;
  worker.decode(
      items_[index], frames, [](Bytes, const FileStamp&) { return true; }, this);
}

Watched Watcher::finish() && {
  return std::move(watched_);
}

Image* Watcher::load_earlier(std::size_t count) {
  if (count > index_ || items_[index_ - count].clip) return nullptr;
  const Item& item = items_[index_ - count];
  try {
    PageInfo info;
    return &earlier_loader_.load(bytes_of(item, earlier_file_), item.page_at, info);
  } catch (const Error&) {
    return nullptr;  // it has had its own error row
  }
}

// Goes on to an image, whose pixels give the motion since the last.
void Watcher::advance(Image& image, Observation& observation) {
  observation.frame.width = image.width();
  observation.frame.height = image.height();
  Thumbnail thumbnail(image);
  Motion& motion = observation.motion;
  motion = measure_motion(watched_.last, thumbnail, tracker_.scene().expected_step());
  watched_.last = std::move(thumbnail);
  if (!observation.frame.time) {
    const bool is_steady =
        motion.is_plain() && !motion.is_still && length(motion.step - plain_step_) < length(motion.step) / 4;
    if (motion.is_plain()) plain_step_ = motion.step;
    overlaps_ = is_steady ? kFramesOfAnOverlap : std::max(overlaps_ - 1, 0);
    Borders borders(image);
    borders_.correct(motion, borders,
                     !tracker_.scene().motion().abuts && (overlaps_ > 0 || motion.is_plain()));
    if (is_steady) motion.may_abut.clear();
    borders_ = std::move(borders);
  }
  tracker_.advance(observation);
}

// Not every seam shows that strips abut, so a chunk of images looks at a few before it.
void Watcher::warm_up() {
  constexpr std::size_t kImages = 3;
  for (std::size_t count = kImages; count > 0; --count) {
    Observation earlier;
    if (Image* image = load_earlier(count)) advance(*image, earlier);
  }
}

// `origin` is that of the picture to be read, in the pixels of the frame.
void Watcher::give_hints(FrameReader& reader, Point origin) {
  const Scene& scene = tracker_.scene();
  hints_ = {.fitting = schedule_.next(scene), .is_interlaced = is_interlaced_ && !scene.motion().is_still};
  for (const Track& track : tracker_.tracks()) {
    if (track.record.tally.pass.frames_read >= kReadsToBeSure &&
        track.last_seen().breaks == scene.now().breaks)
      hints_.read_before.push_back(moved(track.expected_outline(), -origin));
  }
  reader.set_hints(hints_);
}

void Watcher::take_sightings(const FrameResult& frame, Image& picture, Point origin) {
  const auto add = [&](const Corners& outline) -> Sighting& {
    Sighting& sighting = present_.sightings.emplace_back(Sighting{moved(outline, origin)});
    sighting.bars = BarProfile::across(outline, picture);
    return sighting;
  };
  present_.sightings.clear();
  for (const Symbol& symbol : frame.symbols)
    add(symbol.corners).symbol.emplace(symbol).corners = moved(symbol.corners, origin);
  // A belt that stands shows nothing new, and a line-scan camera shows nothing twice.
  const Motion& motion = tracker_.scene().motion();
  std::size_t crops = motion.is_still || motion.abuts ? 0 : kMostCrops;
  for (const Unread& unread : frame.unread) {
    Sighting& sighting = add(unread.corners);
    sighting.reason = unread.reason;
    sighting.is_diagnosed = hints_.fitting != Fitting::kNone;
    sighting.is_spared = unread.reason == Reason::kUnknown &&
                         std::ranges::any_of(hints_.read_before, [&](const Corners& outline) {
                           return contains(outline, centre_of(unread.corners));
                         });
    if (crops == 0 || sighting.is_spared || unread.reason == Reason::kNotEnabled) continue;
    sighting.crop = std::make_shared<Crop>(picture, unread.corners);
    --crops;
  }
}

// Reads a line-scan strip with as much of those before it as the symbols that end in it need.
FrameResult Watcher::read_strip(Image& strip, const PageInfo& info, FrameReader& reader) {
  const Point step = tracker_.scene().motion().step;
  const Point size = tracker_.scene().viewpoint().size;
  const auto depth = [&](const Sighting& sighting) { return depth_of(sighting.outline, unit(step), size); };
  // A symbol that ends just before the seam has its quiet zone in this strip.
  const auto margin = [](const Sighting& sighting) { return 8 + length_of(sighting.outline) / 8; };
  FrameResult frame;
  for (int reach = kShortestReach;; reach *= 4) {
    const int found =
        stitcher_.stitch(strip, step, reach, [this](std::size_t count) { return load_earlier(count); });
    Image picture(stitcher_.picture());
    give_hints(reader, stitcher_.origin());
    frame = read_loaded(picture, info, reader);
    if (frame.status == Status::kError) return frame;
    take_sightings(frame, picture_read(picture, reader), stitcher_.origin());
    std::erase_if(present_.sightings, [&](const Sighting& one) { return depth(one).from > margin(one); });
    const auto begins_earlier = [&](const Sighting& one) {
      return !one.symbol && depth(one).to + margin(one) > static_cast<float>(found) &&
             depth(one).from > -std::abs(dot(size, unit(step)));
    };
    if (found < reach || reach >= kLongestReach || std::ranges::none_of(present_.sightings, begins_earlier))
      break;
  }
  for (Sighting& sighting : present_.sightings) {
    if (sighting.symbol && depth(sighting).to > 0) sighting.symbol->flags.emplace_back("fused");
  }
  frame.width = strip.width();
  frame.height = strip.height();
  return frame;
}

FrameResult Watcher::read(Image& image, const Page& page, const PageInfo& info, FrameReader& reader) {
  const bool is_first = !std::exchange(has_seen_pixels_, true);
  if (is_first && !page.time) warm_up();
  present_ = {};
  present_.frame.time = page.time;
  if (!page.time) present_.name_time = time_in_name(items_[index_].name);
  advance(image, present_);
  if (is_first) watched_.first = watched_.last;
  if (tracker_.scene().motion().abuts) return read_strip(image, info, reader);
  give_hints(reader, {});
  FrameResult frame = read_loaded(image, info, reader);
  if (frame.status == Status::kError) return frame;
  if (std::ranges::any_of(reader.candidates(), is_read_by_a_fit)) schedule_.note_success();
  is_interlaced_ = is_interlaced_ || (page.time && reader.was_interlaced());
  if (!frame.symbols.empty() || !frame.unread.empty()) take_sightings(frame, picture_read(image, reader), {});
  return frame;
}

void Watcher::note(const FrameResult& frame) {
  Observation& observation = watched_.observations.emplace_back(std::exchange(present_, {}));
  observation.frame = frame;
  observation.frame.symbols.clear();
  observation.frame.unread.clear();
  if (frame.status == Status::kError) {
    borders_ = {};
    return;
  }
  Observation reads = {observation.frame};
  for (const Sighting& sighting : observation.sightings) {
    if (sighting.symbol) reads.sightings.push_back({sighting.outline, sighting.symbol});
  }
  tracker_.observe(reads);
  std::erase_if(tracker_.tracks(), [](const Track& track) { return track.is_lost; });
}

}  // namespace beltscan
