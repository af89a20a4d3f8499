#include "media/containers/containers.h"

#include <fcntl.h>
#include <poll.h>

#include <algorithm>

#include "media/containers/archive.h"
#include "media/containers/compression.h"
#include "media/containers/file_names.h"
#include "media/containers/motion_jpeg.h"
#include "media/containers/tiff_pages.h"
#include "media/image/loader.h"
#include "media/video/load_module.h"
#include "media/video/video_formats.h"
#include "media/video/video_source.h"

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
  const std::string_view text = text_of(head);
  return text.find("image/jpeg") != std::string_view::npos &&
         text.find("\n\xFF\xD8\xFF") != std::string_view::npos;
}

Step open_image(Stream& stream, ImageFormat format, const Origin& origin, const Wanted& wanted, Item& item,
                std::unique_ptr<Source>& inner) {
  item = origin.rules->file_item(origin.name);
  const File* file = origin.name != "-" ? stream.seekable_file() : nullptr;
  const std::int64_t size = file != nullptr ? file->size() : origin.size;
  if (format == ImageFormat::kTiff && !origin.rules->first_numbering &&
      (file == nullptr || !is_single_tiff(*file))) {
    take_image(stream, size, item);
    inner = open_tiff_pages(std::move(item));
    return Step::kInner;
  }
  if (file == nullptr && wanted(item)) take_image(stream, size, item);
  return Step::kItem;
}

// A GIF may have many pictures. FFmpeg is asked about anything else that is neither an image, an archive nor
// text; TypeScript has the name of a video.
std::optional<video::Format> video_format_of(Bytes head, const Origin& origin) {
  if (origin.rules->first_numbering) return std::nullopt;
  if (format_by_content(head) != ImageFormat::kUnknown || is_archive(head))
    return text_of(head).starts_with("GIF") ? std::optional(video::Format{"gif", true}) : std::nullopt;
  if (const char* format = video_format_by_content(head)) return video::Format{format, true};
  if (std::ranges::none_of(head, [](std::uint8_t byte) { return byte < '\t'; })) return std::nullopt;
  if (const char* format = video_format_by_name(origin.name)) return video::Format{format, false};
  const bool is_spoken_for =
      is_named_like_input(origin.name) || begins_like_web_camera(head) || is_photo_in_mp4(head);
  return !is_spoken_for && has_video_module() ? std::optional(video::Format{}) : std::nullopt;
}

Step open_stream(Stream stream, const Origin& origin, const Wanted& wanted, Item& item,
                 std::unique_ptr<Source>& inner) {
  const Bytes head = stream.head();
  if (const auto video = video_format_of(head, origin)) {
    inner = open_video(std::move(stream), origin, *video);
    return inner ? Step::kInner
                 : refuse(origin, video->name != nullptr ? "it holds no video" : std::string(kNotAnImage),
                          item);
  }
  const ImageFormat format = format_by_content(head);
  if (format != ImageFormat::kUnknown && format != ImageFormat::kJpeg)
    return open_image(stream, format, origin, wanted, item, inner);
  const bool is_unknown = format == ImageFormat::kUnknown;
  // An archive whose start is lost may still hold whole members.
  if (is_unknown && (is_archive(head) || (!head.empty() && is_named_like_plain_archive(origin.name)))) {
    if (origin.depth >= kMaxNesting) throw Error("archives are nested more than 4 deep");
    inner = open_archive(std::move(stream), origin);
  } else if (!is_unknown || is_named_like_video(origin.name) || begins_like_web_camera(head)) {
    inner = open_motion_jpeg(std::move(stream), origin);
  } else {
    return refuse(origin, std::string(head.empty() ? kEmptyFile : kNotAnImage), item);
  }
  return Step::kInner;
}

// A file that is opened only when its first item is asked for.
class Unopened : public Source {
 public:
  Unopened(Origin origin, std::function<Stream()> open)
      : origin_(std::move(origin)), open_(std::move(open)) {}

  Step next(const Wanted& wanted, Item& item, std::unique_ptr<Source>& inner) override {
    return open_ ? open_by_content(origin_, wanted, item, inner, std::exchange(open_, {})) : Step::kEnd;
  }

 private:
  Origin origin_;
  std::function<Stream()> open_;
};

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

Step open_by_content(const Origin& origin, const Wanted& wanted, Item& item, std::unique_ptr<Source>& inner,
                     const std::function<Stream()>& open) {
  try {
    Stream stream = open();
    Origin plain = origin;
    for (int layers = 0; is_compressed(stream.head()); ++layers) {
      if (layers == kMaxNesting) throw Error("it is compressed more than 4 times over");
      stream = decompressed(std::move(stream));
      plain.size = -1;
    }
    return open_stream(std::move(stream), plain, wanted, item, inner);
  } catch (const Error& error) {
    item = Item::failed(origin.name, error.what());
    return Step::kItem;
  }
}

ItemStream items_in_file(Origin origin) {
  auto open = [path = origin.rules->on_disk(origin.name)] { return Stream(open_without_hanging(path)); };
  return ItemStream(std::make_unique<Unopened>(std::move(origin), std::move(open)));
}

ItemStream items_in_image(const std::string& name, Bytes file) {
  static const ListingRules kRules;
  return ItemStream(std::make_unique<Unopened>(Origin{name, &kRules}, [file] { return Stream::of(file); }));
}

}  // namespace beltscan
