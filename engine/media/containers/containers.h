#pragma once

#include "media/containers/listing_rules.h"
#include "media/containers/source.h"
#include "media/containers/stream.h"

namespace beltscan {

// Archives inside archives are opened to this depth.
inline constexpr int kMaxNesting = 4;

// Says where some bytes came from.
struct Origin {
  std::string name;
  const ListingRules* rules;
  bool named = false;      // the user named it, so it is an error if it is no image
  int depth = 0;           // how many archives are around it
  std::int64_t size = -1;  // where that is known
};

// Looks at the first bytes of what `open` gives, and makes it an item, or an `inner` source of them.
Source::Step open_by_content(const Origin& origin, const Wanted& wanted, Item& item,
                             std::unique_ptr<Source>& inner, const std::function<Stream()>& open);

// The items in a file, a pipe or, for "-", standard input.
ItemStream items_in_file(Origin origin);
// The items in an image that was taken for one frame, and may hold more. The bytes must outlive them.
ItemStream items_in_image(const std::string& name, Bytes file);

// Makes `item` an error, or skips it if nothing says that it should have been an image.
Source::Step refuse(const Origin& origin, std::string cause, Item& item);

// Reads an image into `item`. Of any other file, it reads only enough for the worker to say that it is no
// image. Throws Error.
void take_image(Stream& stream, std::int64_t size, Item& item);

}  // namespace beltscan
