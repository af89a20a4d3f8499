#include "media/containers/containers.h"

#include <fcntl.h>
#include <poll.h>

#include "media/containers/archive.h"
#include "media/containers/file_names.h"
#include "media/containers/motion_jpeg.h"
#include "media/image/loader.h"

namespace beltscan {
namespace {

using Step = Source::Step;

// Opening a pipe that nobody writes to would never return.
File open_without_hanging(const std::string& path) {
  constexpr int kWriterWaitMs = 2000;
  if (path == "-") return File::open_to_read(path);
  File file = File::open(path, O_RDONLY | O_NONBLOCK);
  pollfd waiting = {file.descriptor(), POLLIN, 0};
  ::poll(&waiting, 1, kWriterWaitMs);
  ::fcntl(file.descriptor(), F_SETFL, 0);
  return file;
}

bool begins_like_web_camera(Bytes head) {
  const std::string_view text(reinterpret_cast<const char*>(head.data()), head.size());
  return text.find("image/jpeg") != std::string_view::npos &&
         text.find("\n\xFF\xD8\xFF") != std::string_view::npos;
}

}  // namespace

Step refuse(const Origin& origin, std::string cause, Item& item) {
  item = Item::failed(origin.name, std::move(cause));
  if (!origin.named && !is_named_like_input(origin.name)) item.kind = Item::Kind::kSkipped;
  return Step::kItem;
}

void take_image(Stream& stream, std::int64_t size, Item& item) {
  if (size > kMaxFileBytes) throw Error(std::string(kTooLarge));
  item.kind = Item::Kind::kBytes;
  item.bytes = std::make_shared<std::vector<std::uint8_t>>();
  if (format_by_content(stream.head()) == ImageFormat::kUnknown)
    return item.bytes->assign(stream.head().begin(), stream.head().end());
  item.bytes->reserve(std::max<std::int64_t>(size, 0));
  stream.read_all(*item.bytes);
}

Step open_by_content(const Origin& origin, bool wanted, Item& item, std::unique_ptr<Source>& inner,
                     const std::function<Stream()>& open) {
  try {
    Stream stream = open();
    const ImageFormat format = format_by_content(stream.head());
    if (format == ImageFormat::kJpeg ||
        (format == ImageFormat::kUnknown && !is_archive(stream.head()) &&
         (is_named_like_film(origin.name) || begins_like_web_camera(stream.head())))) {
      inner = open_motion_jpeg(std::move(stream), origin.name);
      return Step::kInner;
    }
    if (format == ImageFormat::kUnknown) {
      if (!is_archive(stream.head()))
        return refuse(origin, std::string(stream.head().empty() ? kEmptyFile : kNotAnImage), item);
      if (origin.depth >= kMaxNesting) throw Error("archives are nested more than 4 deep");
      inner = open_archive(std::move(stream), origin);
      return Step::kInner;
    }
    item = {Item::Kind::kFile, origin.name};
    const bool worker_can_read = origin.name != "-" && stream.as_seekable_file() != nullptr;
    if (wanted && !worker_can_read) take_image(stream, origin.size, item);
  } catch (const Error& error) {
    item = Item::failed(origin.name, error.what());
  }
  return Step::kItem;
}

Step open_file_by_content(const std::string& path, bool named, Item& item, std::unique_ptr<Source>& inner) {
  return open_by_content({path, named}, true, item, inner,
                         [&] { return Stream(open_without_hanging(path)); });
}

}  // namespace beltscan
