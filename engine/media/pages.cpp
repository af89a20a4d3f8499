#include "media/pages.h"

#include "media/containers/containers.h"
#include "media/video/clip.h"

namespace beltscan {

Image& Page::load(ImageLoader& loader, PageInfo& info) const {
  if (!error.empty()) throw ImageError(error);
  return picture != nullptr ? loader.load(*picture, info) : loader.load(file, place, info);
}

bool visit_pages(const Item& item, Bytes bytes, const PageVisitor& visit) {
  if (!item.clip) return visit({item.page, item.time, bytes, item.page_at, nullptr, item.error});
  bool goes_on = true;
  std::string damage = item.clip->play([&](int offset, const video::Picture& picture) {
    goes_on = visit({item.page + offset,
                     item.time ? std::optional(seconds_of(picture.time)) : std::nullopt,
                     {},
                     0,
                     &picture});
    return goes_on;
  });
  return goes_on && (damage.empty() || visit({item.page, item.time, {}, 0, nullptr, std::move(damage)}));
}

bool has_several_frames(Bytes file) {
  ItemStream items = items_in_image({}, file);
  Item item;
  return items.next(every_item, item) && items.next(every_item, item);
}

void visit_all_pages(const std::string& name, Bytes file, const PageVisitor& visit) {
  ItemStream items = items_in_image(name, file);
  for (Item item;
       items.next(every_item, item) && visit_pages(item, item.bytes ? Bytes(*item.bytes) : Bytes(), visit);)
    continue;
}

}  // namespace beltscan
