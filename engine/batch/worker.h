#pragma once

#include "batch/file_stamp.h"
#include "media/containers/source.h"
#include "media/read_page.h"

namespace beltscan {

// One thread's share of the pipeline, with the memory that it reuses.
class Worker {
 public:
  // Says whether an item must be decoded, given its bytes and, if they were read from a file, its stamp.
  using IsNeeded = std::function<bool(Bytes, const FileStamp&)>;

  // Takes over the reading of each image.
  class Observer {
   public:
    virtual ~Observer() = default;
    // May throw ImageError.
    virtual FrameResult read(Image& image, const Page& page, const PageInfo& info, FrameReader& reader) = 0;
    // Receives each result with its name, also those that had no image.
    virtual void note(const FrameResult& frame) = 0;
  };

  explicit Worker(const DecodeOptions& options) : loader_(skims(options)), reader_(options) {}

  // Gives at least one frame, unless the item is not needed.
  void decode(const Item& item, std::vector<FrameResult>& frames, const IsNeeded& is_needed,
              Observer* observer = nullptr);

  FrameReader& reader() { return reader_; }

 private:
  bool read(const Item& item, const Page& page, bool may_have_more);
  void add(FrameResult frame, const Item& item, const Page& page);

  std::vector<FrameResult>* frames_ = nullptr;
  Observer* observer_ = nullptr;
  ImageLoader loader_;
  FrameReader reader_;
  ByteBuffer file_;
};

// An item's bytes. Those of a file are read into `buffer`, which only grows. Throws Error.
Bytes bytes_of(const Item& item, ByteBuffer& buffer, FileStamp* stamp = nullptr);

}  // namespace beltscan
