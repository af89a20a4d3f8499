#pragma once

#include <cstdint>
#include <memory>

namespace beltscan {

// Memory for a frame or a file. It only grows, and unlike a vector it is never cleared.
class ByteBuffer {
 public:
  // Loses the bytes if it has to grow. Throws std::bad_alloc.
  void make_room(std::int64_t size);

  [[nodiscard]] std::uint8_t* data() const { return bytes_.get(); }

 private:
  struct Free {
    void operator()(std::uint8_t* bytes) const;
  };

  std::unique_ptr<std::uint8_t, Free> bytes_;
  std::int64_t capacity_ = 0;
};

}  // namespace beltscan
