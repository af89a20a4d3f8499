#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>

// What the video module (engine/video/) offers. FFmpeg's libraries bring a hundred more with them, so they
// stay in a module that is loaded when first needed. Failures are std::runtime_error. Times are in
// microseconds.
namespace beltscan::video {

struct Input {
  // Reads some bytes; 0 is the end. Unless there is a size, each offset follows on from the last.
  std::function<std::size_t(std::int64_t offset, std::span<std::uint8_t>)> read_at;
  std::int64_t size = -1;
};

struct Packet {
  std::shared_ptr<void> owner;
  std::span<const std::uint8_t> bytes;
  std::int64_t time = 0;  // from the video's start
  bool is_key = false;
  bool is_shown = true;
  bool changes_setup = false;
};

struct Picture {
  std::shared_ptr<void> owner;
  const void* luma = nullptr;
  int width = 0;
  int height = 0;
  std::ptrdiff_t stride = 0;
  bool is_deep = false;  // samples of 16 bits, with nothing between the rows
  std::int64_t time = 0;
  bool is_damaged = false;
  bool is_interlaced = false;
};

class Decoder {
 public:
  virtual ~Decoder() = default;

  // Send null after the last packet. All pictures must be received before the next packet is sent.
  virtual void send(const Packet* packet) = 0;
  virtual bool receive(Picture& picture) = 0;
  // The first complaint since the last call, or nothing.
  virtual std::string take_damage() = 0;
};

// The codec of a stream, with its set-up. Any threads may share it.
class Codec {
 public:
  enum class Kind : std::uint8_t { kJpeg, kH264, kH265, kIntraOnly, kOther };

  virtual ~Codec() = default;
  [[nodiscard]] virtual std::unique_ptr<Decoder> open_decoder() const = 0;

  Kind kind = Kind::kOther;
  std::span<const std::uint8_t> setup;  // the container's data for the decoder
  bool has_fields = false;              // a packet may be half a frame
};

// A demuxer's damage ends in these words if only the first frames of a segment are lost.
inline constexpr std::string_view kLostAtStart = " frames at its start need the file before it";

// The video of a file: its first video stream, and any that takes over from that.
class Demuxer {
 public:
  virtual ~Demuxer() = default;

  // The codec of the last packet. Before any is read, it is that of the first.
  [[nodiscard]] virtual std::shared_ptr<const Codec> codec() const = 0;
  virtual bool next(Packet& packet) = 0;
  // When its first frame was taken, in seconds on any clock. It may be known only after the first packet.
  [[nodiscard]] virtual std::optional<double> recorded_at() const = 0;
  // Whether it has met another video stream that runs at the same time, and is not read.
  [[nodiscard]] virtual bool has_side_stream() const = 0;
  virtual std::string take_damage() = 0;
};

struct Recording {
  std::string path;
  int width;
  int height;
  int frames_a_second;
  // Fills the next frame's rows; false after the last.
  std::function<bool(std::uint8_t* pixels, std::ptrdiff_t stride)> draw;
};

// Which of FFmpeg's demuxers reads a file.
struct Format {
  const char* name = nullptr;
  bool is_sure = false;  // if false, FFmpeg goes by the content, and takes `name` only if that tells nothing
};

struct Module {
  // Returns null if the input holds no video.
  std::unique_ptr<Demuxer> (*open)(const Format& format, Input input, std::int64_t most_pixels);
  // Writes an MP4.
  void (*record)(const Recording& recording);
};

// The module's one symbol. Its number changes with this header.
inline constexpr const char* kEntryName = "beltscan_video_module_2";

}  // namespace beltscan::video
