#include "batch/worker.h"

#include <fcntl.h>

#include "core/text.h"
#include "media/containers/motion_jpeg.h"
#include "media/file.h"

namespace beltscan {
namespace {

void add(FrameResult frame, const Item& item, std::vector<FrameResult>& frames) {
  frame.file = item.name;
  frame.page = item.page;
  frames.push_back(std::move(frame));
}

}  // namespace

Bytes bytes_of(const Item& item, std::vector<std::uint8_t>& buffer, FileStamp* stamp) {
  if (item.kind == Item::Kind::kError) throw Error(item.error);
  if (item.bytes) return *item.bytes;
  // Not blocking, in case a pipe has taken the file's place.
  const File file(
      ::open((item.part ? item.part->path : item.name).c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC),
      "the file");
  struct stat status {};
  if (!file || ::fstat(file.descriptor(), &status) != 0)
    throw Error("cannot open the file: " + system_error_text());
  if (stamp != nullptr) *stamp = FileStamp::of(status);
  const std::int64_t size = item.part ? item.part->size : status.st_size;
  if (size > kMaxFileBytes) throw Error(std::string(kTooLarge));
  if (static_cast<std::size_t>(size) > buffer.size()) buffer.resize(size);
  return {buffer.data(), file.read_at(item.part ? item.part->offset : 0, std::span(buffer).first(size))};
}

// Returns where the bytes may hold another page, or 0.
std::size_t Worker::read(const Item& item, Bytes bytes, std::vector<FrameResult>& frames) {
  std::size_t page_at = item.page_at;
  add(read_page(bytes, page_at, loader_, reader_), item, frames);
  if (item.neighbour_size > 0 && frames.back().status != Status::kError &&
      frames.back().detail.starts_with("damaged")) {
    if (const std::string_view hole = hole_inside(bytes, item.neighbour_size); !hole.empty())
      add(error_result(std::string(hole)), item, frames);
  }
  return page_at;
}

// `frames` has the first picture, which as a rule is the first page too.
void Worker::read_all_pages(const Item& item, Bytes bytes, std::vector<FrameResult>& frames) {
  const FrameResult first = std::move(frames.back());
  frames.clear();
  ItemStream pages = items_in_image(item.name, bytes);
  for (Item page; pages.next(every_item, page);) {
    if (page.kind == Item::Kind::kError) {
      add(error_result(page.error), page, frames);
    } else if (page.page == 0 && !page.after_preview && first.detail.empty()) {
      add(first, page, frames);
    } else {
      read(page, *page.bytes, frames);
    }
  }
}

void Worker::decode(const Item& item, std::vector<FrameResult>& frames, const IsNeeded& is_needed) {
  frames.clear();
  try {
    FileStamp stamp;
    const Bytes bytes = bytes_of(item, file_, &stamp);
    if (is_needed(bytes, stamp) && read(item, bytes, frames) != 0 && !item.single_page)
      read_all_pages(item, bytes, frames);
  } catch (const Error& error) {
    add(error_result(error.what()), item, frames);
  } catch (const std::bad_alloc&) {
    add(error_result("not enough memory for this file"), item, frames);
  }
}

}  // namespace beltscan
