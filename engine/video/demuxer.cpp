#include <utility>

#include "video/clock.h"
#include "video/container.h"

namespace beltscan::video {
namespace {

constexpr AVRational kMicroseconds = {1, AV_TIME_BASE};
constexpr std::int64_t kUsualFrame = AV_TIME_BASE / 25;
constexpr std::size_t kDeepestReordering = 32;  // packets
constexpr std::size_t kMostHidden = 1000;       // packets before the first that is shown

bool is_shown(const AVPacket& packet) {
  return (packet.flags & AV_PKT_FLAG_DISCARD) == 0;
}

// Gives the packets of a file's video with their times, going on to each stream that takes over from the
// last.
class FfmpegDemuxer : public Demuxer {
 public:
  FfmpegDemuxer(Input input, std::int64_t most_pixels) : feed_(std::move(input)), most_pixels_(most_pixels) {}
  FfmpegDemuxer(const FfmpegDemuxer&) = delete;
  FfmpegDemuxer& operator=(const FfmpegDemuxer&) = delete;
  ~FfmpegDemuxer() override {
    const Listening listening(damage_);
    container_.reset();
  }

  bool open(const Format& format) {
    format_ = format.is_sure ? nullptr : probe_format(feed_);
    if (format_ == nullptr && format.name == nullptr) return false;
    if (format_ == nullptr) format_ = av_find_input_format(format.name);
    if (format_ == nullptr) throw std::runtime_error(std::string("this FFmpeg cannot read ") + format.name);
    return open_stream(std::nullopt);
  }

  [[nodiscard]] std::shared_ptr<const Codec> codec() const override { return codec_; }
  [[nodiscard]] std::optional<double> recorded_at() const override { return recorded_at_; }
  [[nodiscard]] bool has_side_stream() const override { return container_ && container_->has_side_stream(); }
  std::string take_damage() override { return std::exchange(damage_, {}); }

  bool next(Packet& packet) override {
    while (!look_ahead(1)) {
      if (const auto successor = container_->successor(); successor && open_stream(successor)) continue;
      if (container_->lacks_frames()) damage_ = "the file is cut short";
      if (!feed_.failure().empty()) damage_ = feed_.failure();
      return false;
    }
    const std::int64_t time = time_of_next();
    OwnedPacket own = std::move(ahead_.front());
    ahead_.pop_front();
    if ((own->flags & AV_PKT_FLAG_CORRUPT) != 0 && damage_.empty()) damage_ = "a part of a packet is missing";
    packet.bytes = {own->data, static_cast<std::size_t>(own->size)};
    packet.is_key = (own->flags & AV_PKT_FLAG_KEY) != 0;
    packet.is_shown = is_shown(*own);
    packet.changes_setup =
        av_packet_get_side_data(own.get(), AV_PKT_DATA_NEW_EXTRADATA, nullptr) != nullptr ||
        av_packet_get_side_data(own.get(), AV_PKT_DATA_PALETTE, nullptr) != nullptr;
    packet.time = own->pts = time;
    own->dts = AV_NOPTS_VALUE;
    packet.owner = std::shared_ptr<AVPacket>(std::move(own));
    return true;
  }

 private:
  // False if there is no video from there on.
  bool open_stream(std::optional<Container::Successor> start) {
    do {
      const Listening listening(damage_);
      container_.emplace(feed_, *format_, start, most_pixels_, damage_);
      if (container_->stream() != nullptr) break;
      // Sound may come long before the first picture.
      if ((format_->flags & AVFMT_TS_DISCONT) != 0) container_->next();
    } while ((start = container_->successor()));
    is_drained_ = container_->stream() == nullptr;
    if (is_drained_) return false;

    const AVCodecParameters& parameters = *container_->stream()->codecpar;
    if (!is_known(parameters.codec_id))
      throw std::runtime_error(std::string("its codec is not one that is read: ") +
                               avcodec_get_name(parameters.codec_id));
    if (std::int64_t{parameters.width} * parameters.height > most_pixels_) {
      throw std::runtime_error("its frames claim " + std::to_string(parameters.width) + " x " +
                               std::to_string(parameters.height) + " pixels; the limit is " +
                               std::to_string(most_pixels_ / 1'000'000) + " megapixels");
    }
    // These do not say when each frame is shown. A program stream says it only of some.
    const std::string_view name = format_->name;
    clock_.is_in_order = is_raw(*format_) || name == "avi" || name == "asf" ||
                         (name == "mpeg" && parameters.field_order <= AV_FIELD_PROGRESSIVE);
    clock_.stop();
    codec_ = codec_of(parameters, clock_.is_in_order, most_pixels_);
    return true;
  }

  // Whether the present stream has so many more packets.
  bool look_ahead(std::size_t count) {
    while (ahead_.size() < count && !is_drained_) {
      OwnedPacket packet = container_->next();
      is_drained_ = !packet;
      if (packet) ahead_.push_back(std::move(packet));
    }
    return ahead_.size() >= count;
  }

  [[nodiscard]] std::optional<std::int64_t> scaled(std::int64_t ticks) const {
    if (ticks == AV_NOPTS_VALUE) return std::nullopt;
    return std::clamp(av_rescale_q(ticks, container_->stream()->time_base, kMicroseconds), -kLongestTime,
                      kLongestTime);
  }

  [[nodiscard]] Stamps stamps_of(const AVPacket& packet) const {
    // Elsewhere, the times of decoding may be FFmpeg's guess.
    const bool may_go_back = (format_->flags & AVFMT_TS_DISCONT) != 0;
    return {may_go_back ? scaled(packet.dts) : std::nullopt,
            scaled(clock_.is_in_order || packet.pts == AV_NOPTS_VALUE ? packet.dts : packet.pts),
            packet.duration > 0 ? *scaled(packet.duration) : kUsualFrame};
  }

  // The frame that is decoded first need not be the first that is shown.
  void begin_clock() {
    const bool reorders =
        !clock_.is_in_order && (avcodec_descriptor_get(container_->stream()->codecpar->codec_id)->props &
                                AV_CODEC_PROP_REORDER) != 0;
    std::optional<std::int64_t> earliest;
    std::size_t shown = 0;
    for (std::size_t index = 0;
         shown < (reorders ? kDeepestReordering : 1) && index < kMostHidden && look_ahead(index + 1);
         ++index) {
      const Stamps stamps = stamps_of(*ahead_[index]);
      if (index > 0 && stamps.decoded && stamps.decoded < stamps_of(*ahead_[index - 1]).decoded) break;
      if (!is_shown(*ahead_[index])) continue;
      if (stamps.shown) earliest = std::min(earliest.value_or(*stamps.shown), *stamps.shown);
      ++shown;
    }
    clock_.begin(earliest.value_or(0));
  }

  // A tool that cuts a video at an open key frame hides the frames that are shown just before it.
  void note_start() {
    const AVPacket& first = *ahead_.front();
    const auto lost = std::ranges::count_if(
        ahead_, [&](const OwnedPacket& one) { return !is_shown(*one) && one->pts < first.pts; });
    if (is_shown(first) && lost > 0) damage_ = std::to_string(lost) + std::string(kLostAtStart);
    // The file's date, or else a clock that runs on from one file of a stream to the next.
    const AVDictionaryEntry* date = av_dict_get(container_->format().metadata, "creation_time", nullptr, 0);
    std::int64_t time = 0;
    if (date == nullptr || av_parse_time(&time, date->value, 0) != 0 || time <= 0)
      time = stamps_of(first).decoded.value_or(0);
    if (time > 0) recorded_at_ = static_cast<double>(time) / AV_TIME_BASE;
  }

  std::int64_t time_of_next() {
    const AVPacket& packet = *ahead_.front();
    const bool is_first = packets_++ == 0;
    if (is_raw(*format_)) {
      ticks_ +=
          std::exchange(last_duration_, std::clamp<std::int64_t>(packet.duration, 0, std::int64_t{1} << 32));
      return last_duration_ > 0 ? *scaled(ticks_) : (packets_ - 1) * kUsualFrame;
    }
    const Stamps stamps = stamps_of(packet);
    if (clock_.begins_at(stamps)) begin_clock();
    if (is_first) note_start();
    return clock_.time_of(stamps);
  }

  Feed feed_;
  std::int64_t most_pixels_;
  const AVInputFormat* format_ = nullptr;
  std::string damage_;
  std::optional<Container> container_;
  std::shared_ptr<const Codec> codec_;
  std::deque<OwnedPacket> ahead_;
  bool is_drained_ = false;
  Clock clock_;
  std::optional<double> recorded_at_;
  std::int64_t packets_ = 0;
  std::int64_t ticks_ = 0;  // of a raw stream
  std::int64_t last_duration_ = 0;
};

}  // namespace

std::unique_ptr<Demuxer> open_demuxer(const Format& format, Input input, std::int64_t most_pixels) {
  auto demuxer = std::make_unique<FfmpegDemuxer>(std::move(input), most_pixels);
  return demuxer->open(format) ? std::move(demuxer) : nullptr;
}

}  // namespace beltscan::video
