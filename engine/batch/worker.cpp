#include "batch/worker.h"

#include <fcntl.h>

#include "core/text.h"
#include "media/containers/motion_jpeg.h"
#include "media/file.h"

namespace beltscan {

Bytes bytes_of(const Item& item, ByteBuffer& buffer, FileStamp* stamp) {
  if (item.kind == Item::Kind::kError) throw Error(item.error);
  if (item.clip) return {};
  if (item.bytes) return *item.bytes;
  // Not blocking, in case a pipe has taken the file's place.
  const File file(::open((item.part           ? item.part->path
                          : item.path.empty() ? item.name
                                              : item.path)
                             .c_str(),
                         O_RDONLY | O_NONBLOCK | O_CLOEXEC),
                  "the file");
  struct stat status {};
  if (!file || ::fstat(file.descriptor(), &status) != 0)
    throw Error("cannot open the file: " + system_error_text());
  if (stamp != nullptr) *stamp = FileStamp::of(status);
  const std::int64_t size = item.part ? item.part->size : status.st_size;
  if (size > kMaxFileBytes) throw Error(std::string(kTooLarge));
  buffer.make_room(size);
  const std::span room(buffer.data(), size);
  return room.first(file.read_at(item.part ? item.part->offset : 0, room));
}

void Worker::add(FrameResult frame, const Item& item, const Page& page) {
  frame.file = item.name;
  frame.page = page.number;
  frame.time = page.time;
  if (observer_ != nullptr) observer_->note(frame);
  frames_->push_back(std::move(frame));
}

// False, with nothing read, if it `may_have_more` pages and does.
bool Worker::read(const Item& item, const Page& page, bool may_have_more) {
  PageInfo info;
  FrameResult frame = or_error([&] {
    Image& image = page.load(loader_, info);
    if (may_have_more && info.next_page != 0) return FrameResult();
    return observer_ != nullptr ? observer_->read(image, page, info, reader_)
                                : read_loaded(image, info, reader_);
  });
  if (may_have_more && info.next_page != 0) return false;
  add(std::move(frame), item, page);
  if (item.neighbour_size > 0 && !info.warning.empty()) {
    if (const std::string_view hole = hole_inside(page.file, item.neighbour_size); !hole.empty())
      add(error_result(std::string(hole)), item, page);
  }
  return true;
}

void Worker::decode(const Item& item, std::vector<FrameResult>& frames, const IsNeeded& is_needed,
                    Observer* observer) {
  frames.clear();
  frames_ = &frames;
  observer_ = observer;
  try {
    FileStamp stamp;
    const Bytes bytes = bytes_of(item, file_, &stamp);
    if (!is_needed(bytes, stamp) ||
        visit_pages(item, bytes, [&](const Page& page) { return read(item, page, !item.single_page); }))
      return;
    visit_all_pages(item.name, bytes, [&](const Page& page) { return read(item, page, false); });
  } catch (const Error& error) {
    add(error_result(error.what()), item, {item.page, item.time});
  } catch (const std::bad_alloc&) {
    add(error_result("not enough memory for this file"), item, {item.page, item.time});
  }
}

}  // namespace beltscan
