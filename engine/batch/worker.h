#pragma once

#include "batch/source.h"
#include "read/frame_reader.h"

namespace beltscan {

// One thread's share of the pipeline, with the memory that it reuses.
class Worker {
 public:
  explicit Worker(const DecodeOptions& options) : reader_(options) {}

  // Gives at least one frame.
  void decode(Item item, std::vector<FrameResult>& frames);

 private:
  FrameReader reader_;
  std::vector<std::uint8_t> file_;
};

// The bytes of the regular file at `path`, in `buffer`, which only grows. Throws Error.
Bytes read_image_file(const std::string& path, std::vector<std::uint8_t>& buffer);

}  // namespace beltscan
