#pragma once

#include "batch/file_stamp.h"
#include "media/containers/source.h"
#include "media/read_page.h"

namespace beltscan {

// One thread's share of the pipeline, with the memory that it reuses.
class Worker {
 public:
  // Is shown an item's bytes and, if they were read from a file, its stamp.
  using IsNeeded = std::function<bool(Bytes, const FileStamp&)>;

  explicit Worker(const DecodeOptions& options) : loader_(skims(options)), reader_(options) {}

  // Gives at least one frame, unless the item is not needed.
  void decode(const Item& item, std::vector<FrameResult>& frames, const IsNeeded& is_needed);

 private:
  std::size_t read(const Item& item, Bytes bytes, std::vector<FrameResult>& frames);
  void read_all_pages(const Item& item, Bytes bytes, std::vector<FrameResult>& frames);

  ImageLoader loader_;
  FrameReader reader_;
  std::vector<std::uint8_t> file_;
};

// An item's bytes. Those of a file are read into `buffer`, which only grows. Throws Error.
Bytes bytes_of(const Item& item, std::vector<std::uint8_t>& buffer, FileStamp* stamp = nullptr);

}  // namespace beltscan
