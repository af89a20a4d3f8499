#pragma once

#include "media/containers/source.h"
#include "media/read_page.h"

namespace beltscan {

// One thread's share of the pipeline, with the memory that it reuses.
class Worker {
 public:
  explicit Worker(const DecodeOptions& options) : loader_(skims(options)), reader_(options) {}

  // Gives at least one frame.
  void decode(Item item, std::vector<FrameResult>& frames);

 private:
  ImageLoader loader_;
  FrameReader reader_;
  std::vector<std::uint8_t> file_;
};

// An item's bytes. Those of a file are read into `buffer`, which only grows. Throws Error.
Bytes bytes_of(const Item& item, std::vector<std::uint8_t>& buffer);

}  // namespace beltscan
