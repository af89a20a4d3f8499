#include <algorithm>
#include <array>
#include <deque>
#include <utility>

#include "video/ffmpeg.h"

namespace beltscan::video {
namespace {

// Those that cameras and their recorders write. The rest of FFmpeg's hundreds are never run on a user's
// files.
constexpr std::array kKnown = {
    AV_CODEC_ID_H264,      AV_CODEC_ID_HEVC,       AV_CODEC_ID_MPEG4,   AV_CODEC_ID_MJPEG,
    AV_CODEC_ID_RAWVIDEO,  AV_CODEC_ID_V210,       AV_CODEC_ID_V308,    AV_CODEC_ID_V410,
    AV_CODEC_ID_FFV1,      AV_CODEC_ID_HUFFYUV,    AV_CODEC_ID_FFVHUFF, AV_CODEC_ID_PRORES,
    AV_CODEC_ID_PNG,       AV_CODEC_ID_MPEG2VIDEO, AV_CODEC_ID_VP8,     AV_CODEC_ID_VP9,
    AV_CODEC_ID_AV1,       AV_CODEC_ID_WEBP,       AV_CODEC_ID_GIF,     AV_CODEC_ID_JPEG2000,
    AV_CODEC_ID_WMV1,      AV_CODEC_ID_WMV2,       AV_CODEC_ID_WMV3,    AV_CODEC_ID_VC1,
    AV_CODEC_ID_FLV1,      AV_CODEC_ID_VP6F,       AV_CODEC_ID_H263,    AV_CODEC_ID_MSMPEG4V2,
    AV_CODEC_ID_MSMPEG4V3, AV_CODEC_ID_MPEG1VIDEO, AV_CODEC_ID_THEORA,  AV_CODEC_ID_DVVIDEO,
    AV_CODEC_ID_DNXHD,     AV_CODEC_ID_UTVIDEO};

class FfmpegDecoder : public Decoder {
 public:
  FfmpegDecoder(const AVCodecParameters& parameters, bool in_order, std::int64_t most_pixels)
      : in_order_(in_order) {
    const Listening listening(damage_);
    const AVCodec* codec = avcodec_find_decoder(parameters.codec_id);
    context_.reset(allocated(avcodec_alloc_context3(codec)));
    int status = avcodec_parameters_to_context(context_.get(), &parameters);
    // Its own threads would mend damage in an order that varies.
    context_->thread_count = 1;
    context_->max_pixels = most_pixels;
    // It then holds back as many frames as the stream may reorder, and does not drop one to find that out.
    if (parameters.codec_id == AV_CODEC_ID_H264) context_->strict_std_compliance = FF_COMPLIANCE_STRICT;
    if (status >= 0) status = avcodec_open2(context_.get(), codec, nullptr);
    if (listening.note(status)) throw std::runtime_error(damage_);
    damage_.clear();
  }
  FfmpegDecoder(const FfmpegDecoder&) = delete;
  FfmpegDecoder& operator=(const FfmpegDecoder&) = delete;
  ~FfmpegDecoder() override {
    const Listening listening(damage_);
    context_.reset();
  }

  void send(const Packet* packet) override {
    const Listening listening(damage_);
    const int status = avcodec_send_packet(
        context_.get(), packet != nullptr ? static_cast<const AVPacket*>(packet->owner.get()) : nullptr);
    if (!listening.note(status) && packet != nullptr && in_order_) times_.push_back(packet->time);
  }

  bool receive(Picture& picture) override {
    constexpr int kMostFailures = 32;  // a damaged packet may stand before frames that are held back
    const Listening listening(damage_);
    OwnedFrame frame(allocated(av_frame_alloc()));
    for (int failures = 0;; ++failures) {
      const int status = avcodec_receive_frame(context_.get(), frame.get());
      if (status == AVERROR(EAGAIN) || status == AVERROR_EOF || failures == kMostFailures) return false;
      if (!listening.note(status)) break;
    }
    if (frame->pts != AV_NOPTS_VALUE) time_ = frame->pts;
    if (!times_.empty()) {
      time_ = times_.front();
      times_.pop_front();
    }
    picture = picture_of(std::move(frame));
    picture.time = time_;
    if (picture.is_damaged && damage_.empty()) damage_ = "a part of a frame is missing";
    return true;
  }

  std::string take_damage() override { return std::exchange(damage_, {}); }

 private:
  std::string damage_;
  OwnedContext context_;
  bool in_order_;
  std::deque<std::int64_t> times_;
  std::int64_t time_ = 0;
};

Codec::Kind kind_of(AVCodecID codec) {
  if (codec == AV_CODEC_ID_MJPEG) return Codec::Kind::kJpeg;
  if (codec == AV_CODEC_ID_H264) return Codec::Kind::kH264;
  if (codec == AV_CODEC_ID_HEVC) return Codec::Kind::kH265;
  return (avcodec_descriptor_get(codec)->props & AV_CODEC_PROP_INTRA_ONLY) != 0 ? Codec::Kind::kIntraOnly
                                                                                : Codec::Kind::kOther;
}

class FfmpegCodec : public Codec {
 public:
  FfmpegCodec(const AVCodecParameters& parameters, bool in_order, std::int64_t most_pixels)
      : parameters_(allocated(avcodec_parameters_alloc())), in_order_(in_order), most_pixels_(most_pixels) {
    if (avcodec_parameters_copy(parameters_.get(), &parameters) < 0) throw std::bad_alloc();
    kind = kind_of(parameters.codec_id);
    setup = {parameters_->extradata, static_cast<std::size_t>(parameters_->extradata_size)};
    has_fields = parameters.field_order > AV_FIELD_PROGRESSIVE;
  }

  [[nodiscard]] std::unique_ptr<Decoder> open_decoder() const override {
    return std::make_unique<FfmpegDecoder>(*parameters_, in_order_, most_pixels_);
  }

 private:
  std::unique_ptr<AVCodecParameters, Freer<AVCodecParameters, avcodec_parameters_free>> parameters_;
  bool in_order_;
  std::int64_t most_pixels_;
};

}  // namespace

bool is_known(AVCodecID codec) {
  return std::ranges::count(kKnown, codec) > 0 && avcodec_find_decoder(codec) != nullptr;
}

std::shared_ptr<const Codec> codec_of(const AVCodecParameters& parameters, bool in_order,
                                      std::int64_t most_pixels) {
  return std::make_shared<FfmpegCodec>(parameters, in_order, most_pixels);
}

}  // namespace beltscan::video
