#pragma once

#include "media/containers/stream.h"

namespace beltscan {

// Looks at how a member of a tar begins and ends, to tell whether it was cut short. A tar is padded with
// zeros. An unfinished copy into space that was set aside leaves zeros too, but those begin inside a member.
class MemberEnd {
 public:
  // Looks at the member that lies there. Throws Error.
  static MemberEnd in(const File& file, std::int64_t offset, std::int64_t size);

  // Takes the member's bytes in turn.
  void add(Bytes bytes);

  // `padding` is how many more zeros follow the member.
  [[nodiscard]] bool was_zeroed(std::int64_t padding) const;

 private:
  std::vector<std::uint8_t> head_;
  std::string tail_;  // up to the last byte that is not zero
  std::int64_t zeros_ = 0;
};

}  // namespace beltscan
