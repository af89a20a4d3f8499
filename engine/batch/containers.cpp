#include "batch/containers.h"

#include <array>

#include "batch/file_names.h"
#include "common/file.h"
#include "image/loader.h"

namespace beltscan {

Source::Step open_by_content(const std::string& path, bool named, Item& item,
                             std::unique_ptr<Source>& /*inner*/) {
  if (named || is_named_like_input(path)) return Source::Step::kItem;
  try {
    std::array<std::uint8_t, 32> head{};
    File::open_to_read(path).read(head);
    if (format_by_content(head) == ImageFormat::kUnknown) item.kind = Item::Kind::kSkipped;
  } catch (const Error& error) {
    item = Item::failed(path, error.what());
  }
  return Source::Step::kItem;
}

}  // namespace beltscan
