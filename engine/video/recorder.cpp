#include <algorithm>

#include "video/ffmpeg.h"

extern "C" {
#include <libavutil/opt.h>
}

namespace beltscan::video {
namespace {

constexpr int kFramesBetweenKeys = 50;

class Recorder {
 public:
  explicit Recorder(const Recording& recording) : recording_(&recording), listening_(complaint_) {}
  Recorder(const Recorder&) = delete;
  Recorder& operator=(const Recorder&) = delete;
  ~Recorder() {
    if (format_ != nullptr) avio_closep(&format_->pb);
    avformat_free_context(format_);
  }

  void run() {
    open_encoder();
    require(avformat_alloc_output_context2(&format_, nullptr, "mp4", nullptr));
    stream_ = allocated(avformat_new_stream(format_, nullptr));
    stream_->time_base = context_->time_base;
    require(avcodec_parameters_from_context(stream_->codecpar, context_.get()));
    require(avio_open(&format_->pb, ("file:" + recording_->path).c_str(), AVIO_FLAG_WRITE));
    require(avformat_write_header(format_, nullptr));
    for (std::int64_t index = 0; const OwnedFrame frame = draw(index); ++index) encode(frame.get());
    encode(nullptr);
    require(av_write_trailer(format_));
  }

 private:
  void require(int status) const {
    if (listening_.note(status))
      throw std::runtime_error("cannot write " + recording_->path + ": " + complaint_);
  }

  // MPEG-4 where FFmpeg was built without x264.
  void open_encoder() {
    const AVCodec* h264 = avcodec_find_encoder_by_name("libx264");
    const AVCodec* codec = h264 != nullptr ? h264 : avcodec_find_encoder(AV_CODEC_ID_MPEG4);
    context_.reset(allocated(avcodec_alloc_context3(codec)));
    context_->width = recording_->width;
    context_->height = recording_->height;
    context_->pix_fmt = AV_PIX_FMT_YUV420P;
    context_->color_range = AVCOL_RANGE_JPEG;
    context_->time_base = {1, recording_->frames_a_second};
    context_->gop_size = kFramesBetweenKeys;
    context_->thread_count = 1;
    context_->flags |= AV_CODEC_FLAG_GLOBAL_HEADER;
    if (h264 != nullptr) {
      av_opt_set(context_->priv_data, "preset", "veryfast", 0);
      av_opt_set(context_->priv_data, "crf", "21", 0);
    } else {
      context_->qmax = 3;
    }
    require(avcodec_open2(context_.get(), codec, nullptr));
  }

  OwnedFrame draw(std::int64_t index) {
    constexpr std::uint8_t kNoColour = 128;
    OwnedFrame frame(allocated(av_frame_alloc()));
    frame->format = context_->pix_fmt;
    frame->width = context_->width;
    frame->height = context_->height;
    frame->pts = index;
    require(av_frame_get_buffer(frame.get(), 0));
    for (const int plane : {1, 2})
      std::fill_n(frame->data[plane], frame->linesize[plane] * (frame->height / 2), kNoColour);
    return recording_->draw(frame->data[0], frame->linesize[0]) ? std::move(frame) : nullptr;
  }

  void encode(const AVFrame* frame) {
    require(avcodec_send_frame(context_.get(), frame));
    const OwnedPacket packet(allocated(av_packet_alloc()));
    while (avcodec_receive_packet(context_.get(), packet.get()) == 0) {
      packet->duration = 1;
      av_packet_rescale_ts(packet.get(), context_->time_base, stream_->time_base);
      require(av_interleaved_write_frame(format_, packet.get()));
    }
  }

  const Recording* recording_;
  std::string complaint_;
  Listening listening_;
  OwnedContext context_;
  AVFormatContext* format_ = nullptr;
  AVStream* stream_ = nullptr;
};

}  // namespace

void record(const Recording& recording) {
  Recorder(recording).run();
}

}  // namespace beltscan::video
