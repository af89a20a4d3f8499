#include "batch/worker.h"

#include <fcntl.h>

#include "common/file.h"
#include "common/text.h"

namespace beltscan {

Bytes read_image_file(const std::string& path, std::vector<std::uint8_t>& buffer) {
  // Not blocking, in case a pipe has taken the file's place.
  File file(::open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC), "the file");
  if (!file) throw Error("cannot open the file: " + system_error_text());
  const std::int64_t size = file.size();
  if (size > kMaxFileBytes) throw Error("the file is larger than the limit of 1 GiB");
  if (static_cast<std::size_t>(size) > buffer.size()) buffer.resize(size);
  return {buffer.data(), file.read(std::span(buffer).first(size))};
}

void Worker::decode(Item item, std::vector<FrameResult>& frames) {
  frames.clear();
  try {
    if (item.kind == Item::Kind::kError) throw Error(item.error);
    const Bytes bytes = item.bytes ? Bytes(*item.bytes) : read_image_file(item.name, file_);
    do {
      frames.push_back(reader_.read(bytes, item.page_at));
    } while (item.page_at != 0 && !item.single_page);
  } catch (const Error& error) {
    frames.push_back(error_result(error.what()));
  } catch (const std::bad_alloc&) {
    frames.push_back(error_result("not enough memory for this file"));
  }
  for (FrameResult& frame : frames) {
    frame.file = item.name;
    frame.page = item.page++;
  }
}

}  // namespace beltscan
