#include "video/container.h"

#include <algorithm>
#include <array>
#include <utility>

#include "video/clock.h"

namespace beltscan::video {
namespace {

constexpr int kMostFailuresInARow = 100;
// Past either of these with no packet of its own, a stream has ended and the other takes over.
constexpr std::int64_t kPacketsOfAnotherStream = 100;
constexpr std::int64_t kBytesOfAnotherStream = 16 << 20;
// Fewer at the end of a file are only the last of a stream that ran beside it.
constexpr std::int64_t kLastPacketsOfASideStream = 30;

bool is_video(const AVStream& stream) {
  return stream.codecpar->codec_type == AVMEDIA_TYPE_VIDEO &&
         (stream.disposition & AV_DISPOSITION_ATTACHED_PIC) == 0;
}

bool is_mpeg(const AVInputFormat& format) {
  return std::string_view(format.name) == "mpegts" || std::string_view(format.name) == "mpeg";
}

}  // namespace

const AVInputFormat* probe_format(Feed& feed) {
  using namespace std::string_view_literals;
  // Lists of other files, programs, drawings made of text, and images, which a document may also hold.
  constexpr std::array kRefused = {
      "hls"sv,         "dash"sv, "concat"sv, "imf"sv,       "sdp"sv,         "vobsub"sv, "avisynth"sv,
      "vapoursynth"sv, "tty"sv,  "bin"sv,    "xbin"sv,      "adf"sv,         "idf"sv,    "mjpeg"sv,
      "mpjpeg"sv,      "ico"sv,  "fits"sv,   "alias_pix"sv, "brender_pix"sv, "image2"sv, "image2pipe"sv};
  constexpr unsigned kMostBytes = 1 << 18;
  std::string ignored;
  const Listening listening(ignored);
  const AVInputFormat* format = nullptr;
  if (av_probe_input_buffer2(feed.open(0), &format, "", nullptr, 0, kMostBytes) <= AVPROBE_SCORE_RETRY)
    return nullptr;
  const std::string_view name = format->name;
  const bool is_refused = (format->flags & AVFMT_NOFILE) != 0 || name.ends_with("_pipe") ||
                          std::ranges::count(kRefused, name) > 0;
  return is_refused ? nullptr : format;
}

Container::Container(Feed& feed, const AVInputFormat& format, std::optional<Successor> start,
                     std::int64_t most_pixels, std::string& damage)
    : feed_(&feed), damage_(&damage), may_change_stream_(is_mpeg(format)) {
  std::string complaint;
  const Listening listening(complaint);
  AVIOContext* bytes = feed.open(start ? start->offset : 0);
  AVFormatContext* context = allocated(avformat_alloc_context());
  context->pb = bytes;
  // Nothing but these bytes is ever read, whatever they refer to.
  context->io_open = [](AVFormatContext*, AVIOContext**, const char*, int, AVDictionary**) {
    return AVERROR(EPERM);
  };
  context->protocol_whitelist = allocated(av_strdup("none"));
  context->format_whitelist = allocated(av_strdup(format.name));
  if (listening.note(avformat_open_input(&context, "", &format, nullptr)))
    throw std::runtime_error(feed.failure().empty() ? complaint : feed.failure());
  format_.reset(context);
  if (is_raw(format) || may_change_stream_ || (context->ctx_flags & AVFMTCTX_NOHEADER) != 0 ||
      std::string_view(format.name) == "m4v")
    look_into_streams(most_pixels);
  choose_stream(start ? std::optional(start->id) : std::nullopt);
}

// Only packets can tell which streams these formats have, and only a decoder their frame rate and fields.
void Container::look_into_streams(std::int64_t most_pixels) {
  format_->codec_whitelist = allocated(av_strdup("h264,hevc,mpeg4,mpeg2video"));
  format_->fps_probe_size = 0;
  format_->skip_estimate_duration_from_pts = 1;
  std::vector<AVDictionary*> options(format_->nb_streams);
  for (AVDictionary*& one : options) av_dict_set_int(&one, "max_pixels", most_pixels, 0);
  avformat_find_stream_info(format_.get(), options.empty() ? nullptr : options.data());
  for (AVDictionary*& one : options) av_dict_free(&one);
}

void Container::choose_stream(std::optional<int> id) {
  const std::span streams(format_->streams, format_->nb_streams);
  const auto is_wanted = [&](const AVStream* stream) {
    return is_video(*stream) && stream->id == id.value_or(stream->id);
  };
  if (const auto first = std::ranges::find_if(streams, is_wanted); first != streams.end()) stream_ = *first;
  for (AVStream* stream : streams) {
    if (stream == stream_ || may_change_stream_) continue;
    has_side_stream_ = has_side_stream_ || is_video(*stream);
    stream->discard = AVDISCARD_ALL;
  }
}

// FFmpeg gives a stream's last packet only at the end of the bytes, so places in the file decide, not turns.
void Container::note_own(const AVPacket& packet) {
  if (packet.dts >= 0 && packet.dts < kLongestTime) {
    if (packets_ > 0) longest_step_ = std::max(longest_step_, packet.dts - last_tick_);
    last_tick_ = packet.dts;
  }
  ++packets_;
  last_place_ = std::max(last_place_, packet.pos);
  if (!successor_ || feed_->offset_of(last_place_) < successor_->offset) return;
  has_side_stream_ = true;
  successor_.reset();
  other_packets_ = 0;
}

void Container::note_other(const AVPacket& packet) {
  const AVStream& stream = *format_->streams[packet.stream_index];
  if (!is_video(stream)) return;
  has_side_stream_ = has_side_stream_ || !may_change_stream_;
  if (!may_change_stream_ || packet.pos <= std::max<std::int64_t>(last_place_, 0)) return;
  if (!successor_) successor_ = {feed_->offset_of(packet.pos), stream.id};
  if (++other_packets_ > kPacketsOfAnotherStream ||
      feed_->offset_of(packet.pos) - successor_->offset > kBytesOfAnotherStream)
    feed_->end_here();
}

OwnedPacket Container::next() {
  OwnedPacket packet(allocated(av_packet_alloc()));
  for (int failures = 0; failures < kMostFailuresInARow; av_packet_unref(packet.get())) {
    std::string complaint;
    const Listening listening(complaint);
    const int status = av_read_frame(format_.get(), packet.get());
    const bool is_own = status >= 0 && stream_ != nullptr && packet->stream_index == stream_->index;
    failures += status != AVERROR_EOF && listening.note(status) ? 1 : 0;
    if (damage_->empty() && (is_own || status < 0 || !may_change_stream_)) *damage_ = complaint;
    if (status == AVERROR_EOF) break;
    if (status < 0) continue;
    is_own ? note_own(*packet) : note_other(*packet);
    // Packets come a little out of the order of their places.
    constexpr std::int64_t kDisorder = 8 << 20;
    if (!successor_)
      feed_->forget_before(may_change_stream_ ? packet->pos - kDisorder : avio_tell(format_->pb));
    if (is_own && packet->size > 0) return packet;
  }
  if (has_side_stream_ && other_packets_ <= kLastPacketsOfASideStream) successor_.reset();
  return nullptr;
}

bool Container::lacks_frames() const {
  constexpr std::int64_t kTransportPacket = 188;
  const std::string_view name = format_->iformat->name;
  if (name.starts_with("mov")) return packets_ < avformat_index_get_entries_count(stream_);
  if (name == "mpegts")
    return feed_->size() % kTransportPacket != 0 && feed_->size() % (kTransportPacket + 4) != 0;
  // An AVI counts empty frames too, which a copy puts after each real one.
  const auto end = name == "avi" ? feed_->riff_end() : std::nullopt;
  return end && (*end > feed_->size() || last_tick_ + longest_step_ < stream_->nb_frames);
}

}  // namespace beltscan::video
