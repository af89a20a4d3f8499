#pragma once

#include "media/containers/stream.h"

namespace beltscan {

// How a member of a tar begins and ends. Zeros are how a tar is padded, and also what a copy leaves that set
// its room aside and did not finish; but then they begin inside a member.
class MemberEnd {
 public:
  // Of the member that lies there. Throws Error.
  static MemberEnd in(const File& file, std::int64_t offset, std::int64_t size);

  // The member's bytes, in turn.
  void add(Bytes bytes);

  // `padding` is how many more zeros follow the member.
  [[nodiscard]] bool was_zeroed(std::int64_t padding) const;

 private:
  std::vector<std::uint8_t> head_;
  std::string tail_;  // up to the last byte that is not zero
  std::int64_t zeros_ = 0;
};

}  // namespace beltscan
