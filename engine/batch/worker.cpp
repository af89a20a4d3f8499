#include "batch/worker.h"

#include <fcntl.h>

#include <set>

#include "core/text.h"
#include "media/file.h"

namespace beltscan {

Bytes bytes_of(const Item& item, std::vector<std::uint8_t>& buffer) {
  if (item.kind == Item::Kind::kError) throw Error(item.error);
  if (item.bytes) return *item.bytes;
  // Not blocking, in case a pipe has taken the file's place.
  File file(::open((item.part ? item.part->path : item.name).c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC),
            "the file");
  if (!file) throw Error("cannot open the file: " + system_error_text());
  const std::int64_t size = item.part ? item.part->size : file.size();
  if (size > kMaxFileBytes) throw Error(std::string(kTooLarge));
  if (static_cast<std::size_t>(size) > buffer.size()) buffer.resize(size);
  if (item.part) file.seek(item.part->offset);
  return {buffer.data(), file.read(std::span(buffer).first(size))};
}

void Worker::decode(Item item, std::vector<FrameResult>& frames) {
  frames.clear();
  try {
    const Bytes bytes = bytes_of(item, file_);
    std::set<std::size_t> pages_seen;  // a TIFF's pages may lead in a circle
    std::size_t page_at = 0;
    do {
      frames.push_back(read_page(bytes, page_at, loader_, reader_));
    } while (page_at != 0 && !item.single_page && pages_seen.insert(page_at).second);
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
