#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace beltscan {

// A file or archive member that is larger is refused.
inline constexpr std::int64_t kMaxFileBytes = std::int64_t{1} << 30;
inline constexpr std::string_view kTooLarge = "the file is larger than the limit of 1 GiB";

struct Clip;

// The unit of work, of sharding and of resuming: one frame, or a clip of a video.
struct Item {
  enum class Kind : std::uint8_t {
    kFile,     // the worker reads the file called `name`, or its `part`
    kBytes,    // `bytes` holds it
    kClip,     // `clip` holds its frames, from `page` on
    kSkipped,  // not an image
    kError,
  };

  // A member that lies uncompressed in its archive, where a worker can read it.
  struct Part {
    std::string path;
    std::int64_t offset;
    std::int64_t size;
  };

  Kind kind = Kind::kFile;
  std::string name;
  std::string error{};
  std::shared_ptr<std::vector<std::uint8_t>> bytes{};  // null for an item that is not wanted
  std::optional<Part> part{};
  int page = 0;
  std::size_t page_at = 0;          // its place in the bytes
  bool single_page = false;         // if false, the worker goes on to any pages that follow
  bool after_preview = false;       // version 0.1 counted that preview as a page
  std::int64_t neighbour_size = 0;  // in Motion JPEG, the size of the larger frame beside it
  std::uint64_t content = 0;        // a hash of bytes that many pages share
  std::shared_ptr<const Clip> clip{};
  std::optional<double> time{};         // in a video, the time of its first frame
  std::optional<double> recorded_at{};  // when the video began, in seconds on any clock, if its metadata tell
  std::string warning{};                // a warning for the run, about something that gives no row
  std::string path{};                   // where to open the file, if not at `name`

  static Item failed(std::string name, std::string error) {
    return {Kind::kError, std::move(name), std::move(error), {}};
  }
};

// Says whether an item is wanted, once it has its name and page. If it is not, its bytes can be passed over.
using Wanted = std::function<bool(const Item&)>;

inline bool every_item(const Item& /*item*/) {
  return true;
}

// Something that holds items: a file, an archive, a video.
class Source {
 public:
  enum class Step : std::uint8_t { kItem, kInner, kEnd };

  Source() = default;
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;
  virtual ~Source() = default;

  // Gives the next `item`, or an `inner` source whose items come next. Bad input is an item of Kind::kError.
  virtual Step next(const Wanted& wanted, Item& item, std::unique_ptr<Source>& inner) = 0;
};

// All the items of a source and those inside it, in order.
class ItemStream {
 public:
  explicit ItemStream(std::unique_ptr<Source> root) { open_.push_back(std::move(root)); }

  bool next(const Wanted& wanted, Item& item) {
    while (!open_.empty()) {
      std::unique_ptr<Source> inner;
      item = {};
      const Source::Step step = open_.back()->next(wanted, item, inner);
      if (step == Source::Step::kItem) return true;
      step == Source::Step::kInner ? open_.push_back(std::move(inner)) : open_.pop_back();
    }
    return false;
  }

 private:
  std::vector<std::unique_ptr<Source>> open_;
};

}  // namespace beltscan
