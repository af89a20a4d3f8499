#pragma once

#include "batch/passes/fit_schedule.h"
#include "batch/passes/line_scan.h"
#include "batch/track/tracker.h"
#include "batch/worker.h"

namespace beltscan {

// What a worker has seen in a chunk of consecutive frames.
struct Watched {
  std::vector<Observation> observations;
  // The thumbnails of the first and the last frame that had pixels. In a video, the first one's motion is yet
  // to be measured.
  Thumbnail first;
  Thumbnail last;
};

// Reads a chunk of consecutive frames, and takes from their pixels what tracking and fusing need. It tracks
// the symbols that it has read, to spare them recovery.
class Watcher : public Worker::Observer {
 public:
  // `items` has a few frames that came before the chunk, and then the chunk itself.
  explicit Watcher(std::span<const Item> items) : items_(items) {}

  void watch(std::size_t index, Worker& worker);
  Watched finish() &&;

  FrameResult read(Image& image, const Page& page, const PageInfo& info, FrameReader& reader) override;
  void note(const FrameResult& frame) override;

 private:
  Image* load_earlier(std::size_t count);
  void advance(Image& image, Observation& observation);
  void warm_up();
  void give_hints(FrameReader& reader, Point origin);
  FrameResult read_strip(Image& strip, const PageInfo& info, FrameReader& reader);
  void take_sightings(const FrameResult& frame, Image& picture, Point origin);

  std::span<const Item> items_;
  std::size_t index_ = 0;
  Watched watched_;
  Observation present_;
  Borders borders_;   // those of the frame before
  Point plain_step_;  // the last step that was plain
  int overlaps_ = 0;
  bool has_seen_pixels_ = false;
  Tracker tracker_;
  FitSchedule schedule_;
  Hints hints_;
  bool is_interlaced_ = false;  // a frame has been read better from its fields
  Stitcher stitcher_;
  ImageLoader earlier_loader_{true};
  ByteBuffer earlier_file_;
};

}  // namespace beltscan
