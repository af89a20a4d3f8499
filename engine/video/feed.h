#pragma once

#include <deque>
#include <vector>

#include "video/ffmpeg.h"

namespace beltscan::video {

// Gives FFmpeg the bytes of an input, and no others. A stream can be given again from a recent place on, even
// from a pipe.
class Feed {
 public:
  explicit Feed(Input input) : input_(std::move(input)) {}
  Feed(const Feed&) = delete;
  Feed& operator=(const Feed&) = delete;
  ~Feed() { close(); }

  // Gives the bytes from `offset` on as if they were a file. The context replaces that of the last call.
  AVIOContext* open(std::int64_t offset);
  // Ends those bytes at what FFmpeg has read, so that it gives the packets that it has held back.
  void end_here() { has_ended_ = true; }
  // Promises that no later call of `open` will go back before this place in the present bytes.
  void forget_before(std::int64_t place);

  [[nodiscard]] std::int64_t offset_of(std::int64_t place) const { return start_ + place; }
  // The size of the whole input. For a pipe, it is as much as has been read.
  [[nodiscard]] std::int64_t size() const {
    return input_.size >= 0 ? input_.size : kept_from_ + std::ssize(kept_);
  }
  // Where the headers of a RIFF file say that it ends. A file that was written to a pipe does not say.
  [[nodiscard]] std::optional<std::int64_t> riff_end();
  // Why the input could not be read. It is empty if it could.
  [[nodiscard]] const std::string& failure() const { return failure_; }

 private:
  static int on_read(void* handle, std::uint8_t* buffer, int size);
  static std::int64_t on_seek(void* handle, std::int64_t offset, int whence);

  std::size_t read_at(std::int64_t offset, std::span<std::uint8_t> buffer);
  void close();

  Input input_;
  AVIOContext* context_ = nullptr;
  std::int64_t start_ = 0;
  std::int64_t position_ = 0;
  bool has_ended_ = false;
  std::string failure_;
  // These keep a pipe's bytes, so that they can be given again.
  std::vector<std::uint8_t> head_;
  std::deque<std::uint8_t> kept_;
  std::int64_t kept_from_ = 0;
};

}  // namespace beltscan::video
