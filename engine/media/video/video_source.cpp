#include "media/video/video_source.h"

#include <deque>

#include "media/content_hash.h"
#include "media/video/clip.h"
#include "media/video/entry_points.h"
#include "media/video/load_module.h"
#include "media/video/video_formats.h"

namespace beltscan {
namespace {

// A clip ends at the first entry point after it has reached either of these. That is enough to be worth a
// decoder of its own.
constexpr std::size_t kShortestClip = 24;
constexpr std::size_t kSmallestClip = 4 << 20;
// Past either of these, the packets are not held any longer.
constexpr std::size_t kLongestClip = 1000;
constexpr std::size_t kLargestClip = 48 << 20;
constexpr int kPagesBetweenErrors = 50;

// Decodes packets as they come, for as long as there is no entry point.
class StreamDecoder {
 public:
  explicit StreamDecoder(const video::Codec& codec)
      : decoder_(in_module([&] { return codec.open_decoder(); })),
        counts_(codec.kind != video::Codec::Kind::kOther) {}

  void add(video::Packet packet) { waiting_.push_back(std::move(packet)); }
  void finish() { is_finished_ = true; }
  [[nodiscard]] bool is_finished() const { return is_finished_; }

  bool next(video::Picture& picture) {
    while (!in_module([&] { return decoder_->receive(picture); })) {
      if (waiting_.empty() && (!is_finished_ || std::exchange(is_drained_, true))) return false;
      decoder_->send(waiting_.empty() ? nullptr : &waiting_.front());
      if (waiting_.empty()) continue;
      lost_ += waiting_.front().is_shown ? 1 : 0;
      if (!has_picture_ && waiting_.front().is_shown) first_times_.push_back(waiting_.front().time);
      waiting_.pop_front();
    }
    lost_ -= picture.is_interlaced ? 2 : 1;
    if (!std::exchange(has_picture_, true) && !counts_)
      lost_at_start_ = std::ranges::count_if(std::exchange(first_times_, {}),
                                             [&](std::int64_t time) { return time < picture.time; });
    return true;
  }

  // Some codecs have packets that are no frame.
  std::string take_damage() {
    std::string cause = decoder_->take_damage();
    if (lost_at_start_ > 0)
      cause = std::to_string(std::exchange(lost_at_start_, 0)).append(video::kLostAtStart);
    return damage_in_words(
        cause.empty() && is_drained_ && counts_ && lost_ > 0 ? "some of its frames cannot be decoded" : cause,
        0);
  }

 private:
  std::unique_ptr<video::Decoder> decoder_;
  bool counts_;
  std::deque<video::Packet> waiting_;
  std::int64_t lost_ = 0;
  bool has_picture_ = false;
  std::vector<std::int64_t> first_times_;  // of the packets until then
  std::int64_t lost_at_start_ = 0;
  bool is_finished_ = false;
  bool is_drained_ = false;
};

class VideoSource : public Source {
 public:
  VideoSource(std::unique_ptr<video::Demuxer> demuxer, const Origin& origin, bool is_timed)
      : demuxer_(std::move(demuxer)),
        codec_(demuxer_->codec()),
        entries_(*codec_),
        name_(origin.name),
        is_timed_(is_timed),
        times_only_(origin.rules->times_only) {}

  Step next(const Wanted& /*wanted*/, Item& item, std::unique_ptr<Source>& /*inner*/) override {
    try {
      while (ready_.empty() && (stream_decoder_ || !is_at_end_)) {
        if (!stream_decoder_ || !decode_next()) read_packet();
      }
    } catch (const Error& error) {
      is_at_end_ = true;
      stream_decoder_.reset();
      give_held();
      add_error(error.what());
    }
    if (ready_.empty()) return Step::kEnd;
    item = std::move(ready_.front());
    ready_.pop_front();
    return Step::kItem;
  }

 private:
  Item& add_item(Item::Kind kind, int pages) {
    Item& item = ready_.emplace_back(Item{kind, name_});
    item.page = std::exchange(page_, page_ + pages);
    item.single_page = true;
    item.recorded_at = demuxer_->recorded_at();
    if (demuxer_->has_side_stream() && !std::exchange(has_warned_, true))
      item.warning = name_ + " has several video streams at a time, and only the first is read";
    return item;
  }

  void add_error(std::string words) {
    has_error_ = has_error_ || !words.empty();
    if (!words.empty()) add_item(Item::Kind::kError, 0).error = std::move(words);
  }

  void add_clip(Clip clip) {
    if (clip.pages() == 0) return;
    Item& item = add_item(Item::Kind::kClip, clip.pages());
    if (is_timed_) item.time = seconds_of(clip.times().front());
    item.clip = std::make_shared<Clip>(std::move(clip));
  }

  void add_jpeg(const video::Packet& packet) {
    Item& item = add_item(Item::Kind::kBytes, 1);
    item.bytes = std::make_shared<std::vector<std::uint8_t>>(packet.bytes.begin(), packet.bytes.end());
    item.time = seconds_of(packet.time);
    item.content = content_hash(text_of(packet.bytes), packet.time);
  }

  // False if it needs more packets.
  bool decode_next() {
    video::Picture picture;
    if (stream_decoder_->next(picture)) {
      add_clip({codec_, {}, std::move(picture)});
      if (page_ % kPagesBetweenErrors == 0) add_error(stream_decoder_->take_damage());
      return true;
    }
    if (!stream_decoder_->is_finished()) return false;
    add_error(stream_decoder_->take_damage());
    stream_decoder_.reset();
    return true;
  }

  void give_held() {
    held_bytes_ = 0;
    if (!held_.empty()) add_clip({codec_, std::exchange(held_, {}), {}});
  }

  void hold(video::Packet packet) {
    const bool is_entry = entries_.begins_at(packet);
    if (stream_decoder_ && !is_entry) return stream_decoder_->add(std::move(packet));
    if (stream_decoder_) stream_decoder_->finish();
    if (is_entry && (held_.size() >= kShortestClip || held_bytes_ >= kSmallestClip)) give_held();
    held_bytes_ += packet.bytes.size();
    held_.push_back(std::move(packet));
    if (stream_decoder_ || (entries_.are_possible() && held_.size() <= kLongestClip &&
                            (is_entry || held_bytes_ <= kLargestClip)))
      return;
    stream_decoder_.emplace(*codec_);
    for (video::Packet& one : std::exchange(held_, {})) stream_decoder_->add(std::move(one));
    held_bytes_ = 0;
  }

  void begin_stream() {
    give_held();
    codec_ = demuxer_->codec();
    entries_ = EntryPoints(*codec_);
  }

  void read_packet() {
    video::Packet packet;
    if (first_of_stream_) {
      begin_stream();
      packet = *std::exchange(first_of_stream_, std::nullopt);
    } else if (!in_module([&] { return demuxer_->next(packet); })) {
      if (stream_decoder_) return stream_decoder_->finish();
      is_at_end_ = true;
      give_held();
      add_error(damage_in_words(demuxer_->take_damage(), 0));
      if (page_ == 0 && !has_error_) add_error("the video holds no frame");
      return;
    }
    if (demuxer_->codec() != codec_) {
      first_of_stream_ = std::move(packet);
      if (stream_decoder_) stream_decoder_->finish();
      return;
    }
    if (times_only_) return held_.push_back({{}, {}, packet.time, false, packet.is_shown});
    if (codec_->kind != video::Codec::Kind::kJpeg) {
      hold(std::move(packet));
    } else if (packet.is_shown) {
      add_jpeg(packet);
    }
    if (page_ < next_look_) return;
    next_look_ = page_ + kPagesBetweenErrors;
    add_error(damage_in_words(demuxer_->take_damage(), 0));
  }

  std::unique_ptr<video::Demuxer> demuxer_;
  std::shared_ptr<const video::Codec> codec_;
  EntryPoints entries_;
  std::string name_;
  bool is_timed_;
  bool times_only_;
  std::vector<video::Packet> held_;
  std::size_t held_bytes_ = 0;
  std::optional<video::Packet> first_of_stream_;  // which waits until the last stream is played out
  std::optional<StreamDecoder> stream_decoder_;
  std::deque<Item> ready_;
  int page_ = 0;
  int next_look_ = 0;  // for damage
  bool has_error_ = false;
  bool has_warned_ = false;
  bool is_at_end_ = false;
};

video::Input input_of(Stream stream) {
  const auto own = std::make_shared<Stream>(std::move(stream));
  const std::int64_t size = own->size_if_random();
  return {[own, size](std::int64_t offset, std::span<std::uint8_t> buffer) {
            return size >= 0 ? own->read_at(offset, buffer) : own->read(buffer);
          },
          size};
}

}  // namespace

std::unique_ptr<Source> open_video(Stream stream, const Origin& origin, const video::Format& format) {
  const video::Module& module = video_module();
  const std::string_view name = format.is_sure ? format.name : "";
  const bool is_mp4 = name == "mov";
  const bool is_gif = name == "gif";
  if ((is_gif || (is_mp4 && has_index_last(stream.head()))) && stream.size_if_random() < 0)
    stream = held_in_memory(std::move(stream), is_gif ? "a GIF" : "an MP4 whose index is at its end");
  try {
    auto demuxer = in_module([&] { return module.open(format, input_of(std::move(stream)), kMaxPixels); });
    return demuxer ? std::make_unique<VideoSource>(std::move(demuxer), origin, !is_gif) : nullptr;
  } catch (const ImageError& error) {
    if (!std::string_view(error.what()).ends_with("moov atom not found")) throw;
    throw Error(
        "the MP4 has no index (moov), without which no frame can be found; its recording or its copy was cut "
        "off");
  }
}

}  // namespace beltscan
