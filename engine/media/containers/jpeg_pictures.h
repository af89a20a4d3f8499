#pragma once

#include <memory>
#include <optional>

#include "media/containers/stream.h"

namespace beltscan {

// One JPEG among others. It runs from SOI to EOI, or to the next SOI if it is cut short.
struct JpegPicture {
  // What stands between it and the one before.
  struct Gap {
    std::int64_t size = 0;
    bool begins_blank = false;
  };

  std::int64_t start = 0;
  Gap gap;
  std::shared_ptr<std::vector<std::uint8_t>> bytes;
  int width = 0;  // 0 if its header is broken
  int height = 0;
  bool has_end = false;
  bool has_index = false;              // whether it has the index of a multi-picture file
  std::vector<std::int64_t> attached;  // the sizes of the other pictures in that index

  [[nodiscard]] std::int64_t size() const { return std::ssize(*bytes); }
};

// Splits a stream into JPEGs, whatever stands between them.
class JpegPictures {
 public:
  explicit JpegPictures(Stream stream) : stream_(std::move(stream)) {}

  std::optional<JpegPicture> next();

  // Once there are no more pictures, these say what followed the last, and why the stream ended if that was a
  // failure.
  [[nodiscard]] JpegPicture::Gap last_gap() const { return gap_; }
  [[nodiscard]] std::int64_t position() const { return position_; }
  [[nodiscard]] const std::string& failure() const { return failure_; }

 private:
  [[nodiscard]] Bytes available() const { return Bytes(buffer_).subspan(start_); }
  bool has(std::size_t count);
  void pass(std::size_t count);
  bool skip_to_picture();
  std::size_t read_segment(std::size_t at, JpegPicture& picture);
  std::size_t measure(JpegPicture& picture);

  Stream stream_;
  std::vector<std::uint8_t> buffer_;
  std::size_t start_ = 0;
  std::int64_t position_ = 0;  // where `start_` lies in the stream
  JpegPicture::Gap gap_;
  bool drained_ = false;
  std::string failure_;
};

}  // namespace beltscan
