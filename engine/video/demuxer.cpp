#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "video/ffmpeg.h"

namespace beltscan::video {
namespace {

constexpr AVRational kMicroseconds = {1, AV_TIME_BASE};
constexpr int kBlock = 1 << 16;
constexpr int kMostFailuresInARow = 100;
constexpr std::int64_t kUsualFrame = AV_TIME_BASE / 25;
constexpr std::int64_t kLongestTime = std::int64_t{1} << 52;  // so that sums of times cannot overflow

// Times from the first frame's on. Where files were joined and the clock goes back, they go on from the last.
class Clock {
 public:
  std::int64_t time_of(std::optional<std::int64_t> decoded, std::optional<std::int64_t> shown,
                       std::int64_t duration, bool counts) {
    const std::int64_t now = decoded.value_or(shown.value_or(last_ + duration_));
    if (decoded && had_decoded_ && now < last_) offset_ = latest_ + duration_ - shown.value_or(now);
    if (!has_begun_) offset_ = -shown.value_or(now);
    has_begun_ = has_begun_ || counts;
    had_decoded_ = decoded.has_value();
    last_ = now;
    duration_ = duration;
    const std::int64_t time = std::clamp(shown.value_or(now) + offset_, -kLongestTime, kLongestTime);
    latest_ = has_begun_ ? std::max(latest_, time) : 0;
    return time;
  }

 private:
  bool has_begun_ = false;
  bool had_decoded_ = false;
  std::int64_t offset_ = 0;
  std::int64_t last_ = 0;
  std::int64_t latest_ = 0;
  std::int64_t duration_ = 0;
};

class FfmpegDemuxer : public Demuxer {
 public:
  explicit FfmpegDemuxer(Input input) : input_(std::move(input)) {}
  FfmpegDemuxer(const FfmpegDemuxer&) = delete;
  FfmpegDemuxer& operator=(const FfmpegDemuxer&) = delete;
  ~FfmpegDemuxer() override {
    const Listening listening(damage_);
    avformat_close_input(&format_);
    if (io_ != nullptr) av_freep(static_cast<void*>(&io_->buffer));
    avio_context_free(&io_);
  }

  bool open(const char* name, std::int64_t most_pixels) {
    const Listening listening(damage_);
    name_ = name;
    io_ = allocated(avio_alloc_context(static_cast<std::uint8_t*>(allocated(av_malloc(kBlock))), kBlock, 0,
                                       this, on_read, nullptr, input_.size >= 0 ? on_seek : nullptr));
    format_ = allocated(avformat_alloc_context());
    format_->pb = io_;
    // Nothing but these bytes is ever read, whatever they refer to.
    format_->io_open = [](AVFormatContext*, AVIOContext**, const char*, int, AVDictionary**) {
      return AVERROR(EPERM);
    };
    format_->protocol_whitelist = allocated(av_strdup("none"));
    format_->format_whitelist = allocated(av_strdup(name));
    const AVInputFormat* demuxer = av_find_input_format(name);
    if (demuxer == nullptr) throw std::runtime_error(std::string("this FFmpeg cannot read ") + name);
    if (listening.note(avformat_open_input(&format_, "", demuxer, nullptr)))
      throw std::runtime_error(failure_.empty() ? damage_ : failure_);
    is_raw_ = (demuxer->flags & AVFMT_NOTIMESTAMPS) != 0 || name_ == "h264" || name_ == "hevc";
    if (is_raw_ || name_ == "m4v" || name_.starts_with("mpeg")) look_into_streams(most_pixels);
    damage_.clear();
    return choose_stream(most_pixels);
  }

  [[nodiscard]] std::shared_ptr<const Codec> codec() const override { return codec_; }

  bool next(Packet& packet) override {
    const Listening listening(damage_);
    OwnedPacket own(allocated(av_packet_alloc()));
    for (int failures = 0; own->size == 0 || own->stream_index != stream_->index;) {
      av_packet_unref(own.get());
      const int status = av_read_frame(format_, own.get());
      if (status == AVERROR_EOF || (listening.note(status) && ++failures == kMostFailuresInARow)) {
        note_end();
        return false;
      }
    }
    if (packets_++ == 0) recorded_at_ = start_of(*own);
    if (own->dts != AV_NOPTS_VALUE) last_tick_ = own->dts;
    if ((own->flags & AV_PKT_FLAG_CORRUPT) != 0 && damage_.empty()) damage_ = "a part of a packet is missing";
    packet.bytes = {own->data, static_cast<std::size_t>(own->size)};
    packet.is_key = (own->flags & AV_PKT_FLAG_KEY) != 0;
    packet.is_shown = (own->flags & AV_PKT_FLAG_DISCARD) == 0;
    packet.changes_setup =
        av_packet_get_side_data(own.get(), AV_PKT_DATA_NEW_EXTRADATA, nullptr) != nullptr ||
        av_packet_get_side_data(own.get(), AV_PKT_DATA_PALETTE, nullptr) != nullptr;
    packet.time = own->pts = time_of(*own, packet.is_shown);
    own->dts = AV_NOPTS_VALUE;
    packet.owner = std::shared_ptr<AVPacket>(std::move(own));
    return true;
  }

  [[nodiscard]] std::optional<double> recorded_at() const override { return recorded_at_; }
  std::string take_damage() override { return std::exchange(damage_, {}); }

 private:
  static int on_read(void* handle, std::uint8_t* buffer, int size) {
    FfmpegDemuxer& self = *static_cast<FfmpegDemuxer*>(handle);
    try {
      const std::size_t count =
          self.failure_.empty()
              ? self.input_.read_at(self.position_, {buffer, static_cast<std::size_t>(size)})
              : 0;
      self.position_ += static_cast<std::int64_t>(count);
      return count > 0 ? static_cast<int>(count) : AVERROR_EOF;
    } catch (const std::exception& error) {
      self.failure_ = error.what();
      return AVERROR_EOF;
    }
  }

  static std::int64_t on_seek(void* handle, std::int64_t offset, int whence) {
    FfmpegDemuxer& self = *static_cast<FfmpegDemuxer*>(handle);
    if (whence == AVSEEK_SIZE) return self.input_.size;
    // FFmpeg turns every other seek into one from the start.
    return whence == SEEK_SET && offset >= 0 ? self.position_ = offset : AVERROR(EINVAL);
  }

  [[nodiscard]] std::span<AVStream*> streams() const { return {format_->streams, format_->nb_streams}; }

  // Only a decoder can tell these formats' frame rate and fields.
  void look_into_streams(std::int64_t most_pixels) {
    format_->codec_whitelist = allocated(av_strdup("h264,hevc,mpeg4,mpeg2video"));
    format_->fps_probe_size = 0;
    format_->skip_estimate_duration_from_pts = 1;
    std::vector<AVDictionary*> options(format_->nb_streams);
    for (AVDictionary*& one : options) av_dict_set_int(&one, "max_pixels", most_pixels, 0);
    avformat_find_stream_info(format_, options.empty() ? nullptr : options.data());
    for (AVDictionary*& one : options) av_dict_free(&one);
  }

  bool choose_stream(std::int64_t most_pixels) {
    for (AVStream* stream : streams()) {
      const bool is_video = stream->codecpar->codec_type == AVMEDIA_TYPE_VIDEO &&
                            (stream->disposition & AV_DISPOSITION_ATTACHED_PIC) == 0;
      other_streams_ += is_video && stream_ != nullptr ? 1 : 0;
      if (is_video && stream_ == nullptr) stream_ = stream;
      if (stream != stream_) stream->discard = AVDISCARD_ALL;
    }
    if (stream_ == nullptr) return false;
    const AVCodecParameters& parameters = *stream_->codecpar;
    if (!is_known(parameters.codec_id))
      throw std::runtime_error(std::string("its codec is not one that is read: ") +
                               avcodec_get_name(parameters.codec_id));
    if (std::int64_t{parameters.width} * parameters.height > most_pixels) {
      throw std::runtime_error("its frames claim " + std::to_string(parameters.width) + " x " +
                               std::to_string(parameters.height) + " pixels; the limit is " +
                               std::to_string(most_pixels / 1'000'000) + " megapixels");
    }
    in_order_ = is_raw_ || name_ == "avi";
    codec_ = codec_of(parameters, in_order_, most_pixels);
    return true;
  }

  // By the file's date, or else by a clock that runs on from one file of a stream to the next.
  [[nodiscard]] std::optional<double> start_of(const AVPacket& first) const {
    const AVDictionaryEntry* date = av_dict_get(format_->metadata, "creation_time", nullptr, 0);
    if (std::int64_t time = 0; date != nullptr && av_parse_time(&time, date->value, 0) == 0 && time > 0)
      return static_cast<double>(time) / AV_TIME_BASE;
    if ((format_->iformat->flags & AVFMT_TS_DISCONT) == 0 || first.pts == AV_NOPTS_VALUE) return std::nullopt;
    return std::clamp(static_cast<double>(first.pts) * av_q2d(stream_->time_base), -1e12, 1e12);
  }

  std::int64_t time_of(const AVPacket& packet, bool counts) {
    const auto scaled = [&](std::int64_t ticks) {
      return ticks == AV_NOPTS_VALUE
                 ? std::nullopt
                 : std::optional(std::clamp(av_rescale_q(ticks, stream_->time_base, kMicroseconds),
                                            -kLongestTime, kLongestTime));
    };
    if (is_raw_) {
      ticks_ +=
          std::exchange(last_duration_, std::clamp<std::int64_t>(packet.duration, 0, std::int64_t{1} << 32));
      return last_duration_ > 0 ? *scaled(ticks_) : (packets_ - 1) * kUsualFrame;
    }
    const std::int64_t duration = packet.duration > 0 ? *scaled(packet.duration) : kUsualFrame;
    // Elsewhere, the times of decoding may be FFmpeg's guess.
    const bool may_go_back = (format_->iformat->flags & AVFMT_TS_DISCONT) != 0;
    return clock_.time_of(may_go_back ? scaled(packet.dts) : std::nullopt,
                          scaled(in_order_ || packet.pts == AV_NOPTS_VALUE ? packet.dts : packet.pts),
                          duration, counts);
  }

  void note_end() {
    constexpr std::int64_t kTransportPacket = 188;
    const bool lacks_frames = name_ == "mov" ? packets_ < avformat_index_get_entries_count(stream_)
                                             : name_ == "avi" && last_tick_ < stream_->nb_frames - 1;
    const std::int64_t size = input_.size >= 0 ? input_.size : position_;
    const bool ends_in_a_packet =
        name_ == "mpegts" && size % kTransportPacket != 0 && size % (kTransportPacket + 4) != 0;
    if (lacks_frames || ends_in_a_packet) damage_ = "the file is cut short";
    if (!failure_.empty()) damage_ = failure_;
    if (damage_.empty() && other_streams_ > 0)
      damage_ = "it has several video streams, and only the first is read";
  }

  Input input_;
  std::int64_t position_ = 0;
  std::string name_;
  std::string damage_;
  std::string failure_;  // to read the input
  AVIOContext* io_ = nullptr;
  AVFormatContext* format_ = nullptr;
  AVStream* stream_ = nullptr;
  std::shared_ptr<const Codec> codec_;
  int other_streams_ = 0;
  bool is_raw_ = false;
  bool in_order_ = false;
  Clock clock_;
  std::optional<double> recorded_at_;
  std::int64_t packets_ = 0;
  std::int64_t last_tick_ = -1;
  std::int64_t ticks_ = 0;  // of a raw stream
  std::int64_t last_duration_ = 0;
};

}  // namespace

std::unique_ptr<Demuxer> open_demuxer(const char* format, Input input, std::int64_t most_pixels) {
  auto demuxer = std::make_unique<FfmpegDemuxer>(std::move(input));
  return demuxer->open(format, most_pixels) ? std::move(demuxer) : nullptr;
}

}  // namespace beltscan::video
