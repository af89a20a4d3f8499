#include "media/containers/motion_jpeg.h"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <numeric>

#include "media/containers/file_names.h"
#include "media/containers/jpeg_pictures.h"

namespace beltscan {
namespace {

constexpr std::int64_t kPartHeader = 256;  // bytes, at least, that may stand between two frames
constexpr std::int64_t kSector = 512;
constexpr std::int64_t kLargestBlock = 1 << 16;  // for small frames, where only two show it
constexpr int kMostPreviews = 3;                 // that no index names

// Whether a gap is too small to have held a frame like this one.
bool is_slight(std::int64_t gap, const JpegPicture& frame) {
  return gap <= std::max(kPartHeader, frame.size() / 4);
}

bool is_reduced_copy(const JpegPicture& small, const JpegPicture& frame) {
  const double across = static_cast<double>(small.width) / std::max(frame.width, 1);
  const double down = static_cast<double>(small.height) / std::max(frame.height, 1);
  // A thumbnail has a shape of its own.
  return small.width > 0 && std::max(across, down) <= (std::abs(across - down) < 0.02 ? 0.8 : 0.34);
}

struct Frame {
  JpegPicture picture;
  bool has_previews = false;
};

// Pictures, less those that are previews of the one before.
class Frames {
 public:
  Frames(Stream stream, bool keeps_previews)
      : pictures_(std::move(stream)), keeps_previews_(keeps_previews) {}

  std::optional<Frame> next() {
    if (!has(1)) return std::nullopt;
    Frame frame{std::move(ahead_.front())};
    ahead_.pop_front();
    for (int count = 0; !keeps_previews_ && has(1) && is_preview(frame.picture, count); ++count) {
      ahead_.pop_front();
      frame.has_previews = true;
    }
    return frame;
  }

  [[nodiscard]] const JpegPictures& pictures() const { return pictures_; }

 private:
  bool has(std::size_t count) {
    while (ahead_.size() < count && !is_at_end_) {
      auto picture = pictures_.next();
      is_at_end_ = !picture;
      if (picture) ahead_.push_back(std::move(*picture));
    }
    return ahead_.size() >= count;
  }

  bool is_preview(const JpegPicture& frame, int previews_so_far) {
    const JpegPicture& next = ahead_.front();
    const auto is_its_size = [&](std::int64_t size) {
      return size >= next.size() && size <= next.size() + next.gap.size + 3;
    };
    if (previews_so_far < std::ssize(frame.attached) && next.attached.empty() &&
        std::ranges::any_of(frame.attached, is_its_size))
      return true;
    if (previews_so_far >= kMostPreviews || !is_reduced_copy(next, frame)) return false;
    if (!is_slight(next.gap.size, frame) && next.start % kSector != 0) return false;
    // Two of a size are a camera that has changed its own.
    return !has(2) || ahead_[1].width != next.width || ahead_[1].height != next.height;
  }

  JpegPictures pictures_;
  bool keeps_previews_;
  std::deque<JpegPicture> ahead_;
  bool is_at_end_ = false;
};

class MotionJpegSource : public Source {
 public:
  MotionJpegSource(Stream stream, const Origin& origin)
      : frames_(std::move(stream), origin.rules->first_numbering),
        name_(origin.name),
        first_numbering_(origin.rules->first_numbering),
        is_video_(is_named_like_video(name_)),
        present_(frames_.next()),
        following_(frames_.next()) {
    if (first_numbering_ && present_ && present_->picture.has_index) following_.reset();
    // After a lone photo comes whatever a phone has added.
    if (!is_video_ && following_ && following_->picture.width == 0 && !first_numbering_ &&
        !is_slight(following_->picture.gap.size, present_->picture))
      following_.reset();
    is_video_ = is_video_ || following_;
  }

  Step next(const Wanted& /*wanted*/, Item& item, std::unique_ptr<Source>& /*inner*/) override {
    if (!std::exchange(has_looked_before_, true)) {
      if (std::string damage = present_ ? hole_before() : damage_at_end(); !damage.empty()) {
        item = Item::failed(name_, std::move(damage));
        item.page = page_;
        return Step::kItem;
      }
    }
    if (!present_) return Step::kEnd;
    item = {Item::Kind::kBytes, name_, {}, present_->picture.bytes};
    item.page = page_++;
    item.single_page = true;
    item.neighbour_size =
        std::max(last_ ? last_->picture.size() : 0, following_ ? following_->picture.size() : 0);
    item.after_preview = has_had_previews_;
    has_had_previews_ = has_had_previews_ || present_->has_previews;
    if (last_) last_stride_ = present_->picture.start - last_->picture.start;
    lacks_end_ = !present_->picture.has_end && (!last_ || last_->picture.has_end);
    last_ = std::exchange(present_, following_);
    if (following_) following_ = frames_.next();
    has_looked_before_ = false;
    return Step::kItem;
  }

 private:
  [[nodiscard]] static std::string hole(std::int64_t from, std::int64_t size) {
    return fmt::format("frames are lost: the {} bytes from byte {} on hold none", size, from);
  }

  // Padding fills less than a block, and the frames around it start on blocks of the same size.
  [[nodiscard]] bool is_padding(std::int64_t gap, std::int64_t stride, std::int64_t next_stride) const {
    const std::int64_t block = std::gcd(stride, std::gcd(last_stride_, next_stride));
    if (last_stride_ > 0 || next_stride > 0) return gap < block;
    return stride % kSector == 0 &&
           gap < std::min(stride & -stride, std::max(kLargestBlock, 4 * last_->picture.size()));
  }

  [[nodiscard]] std::string hole_before() const {
    const JpegPicture& picture = present_->picture;
    const std::int64_t gap = picture.gap.size;
    if (first_numbering_ || is_slight(gap, picture)) return {};
    const std::int64_t next_stride = following_ ? following_->picture.start - picture.start : 0;
    const bool is_hole = last_ ? !is_padding(gap, picture.start - last_->picture.start, next_stride)
                               : picture.gap.begins_blank || 2 * gap > picture.size();
    return is_hole ? hole(picture.start - gap, gap) : "";
  }

  [[nodiscard]] std::string damage_at_end() const {
    const JpegPictures& pictures = frames_.pictures();
    if (!pictures.failure().empty()) return pictures.failure();
    if (!last_) return "not an image: it holds no JPEG frame";
    if (first_numbering_ || !is_video_) return {};
    if (lacks_end_) return "the video is cut short in its last frame";
    const JpegPicture::Gap gap = pictures.last_gap();
    const std::int64_t end = pictures.position();
    const bool fills_last_block = gap.size < std::min(end & -end, last_->picture.size());
    const bool is_hole = !is_slight(gap.size, last_->picture) && !fills_last_block &&
                         !is_padding(gap.size, end - last_->picture.start, 0);
    return is_hole ? hole(end - gap.size, gap.size) : "";
  }

  Frames frames_;
  std::string name_;
  bool first_numbering_;
  bool is_video_;
  std::optional<Frame> last_;
  std::optional<Frame> present_;
  std::optional<Frame> following_;
  std::int64_t last_stride_ = 0;  // from the start of the frame before the last to the last's
  int page_ = 0;
  bool has_looked_before_ = false;  // for damage, at what stands before the present frame
  bool has_had_previews_ = false;
  bool lacks_end_ = false;
};

}  // namespace

std::unique_ptr<Source> open_motion_jpeg(Stream stream, const Origin& origin) {
  return std::make_unique<MotionJpegSource>(std::move(stream), origin);
}

std::string_view hole_inside(Bytes frame, std::int64_t neighbour_size) {
  if (2 * std::ssize(frame) > 3 * neighbour_size)
    return "frames may be lost: this one is damaged, and far longer than its neighbours";
  const std::string_view text = text_of(frame);
  // Headers may hold zeros of their own, and so may the padding after a frame that lacks its end.
  const std::size_t scan = text.rfind("\xFF\xDA");
  const std::size_t zeros = text.find(std::string(kSector, '\0'), scan == std::string_view::npos ? 0 : scan);
  return zeros < text.find_last_not_of('\0') ? "frames may be lost: a stretch of zeros begins in this one"
                                             : "";
}

}  // namespace beltscan
