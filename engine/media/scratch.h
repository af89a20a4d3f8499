#pragma once

#include <algorithm>
#include <memory>
#include <vector>

namespace beltscan {

// An allocator that leaves new numbers uninitialised.
template <typename Number>
struct Unclearing : std::allocator<Number> {
  static void construct(Number* /*place*/) {}
};

// A buffer that is written before it is read. The system gives a page only when it is first touched, so room
// to spare costs nothing.
template <typename Number>
class Scratch {
 public:
  // Keeps the first `kept` numbers.
  void make_room(std::size_t size, std::size_t kept = 0) {
    if (size <= numbers_.size()) return;
    decltype(numbers_) larger(size + std::min(size, kMostSpare));
    std::copy_n(numbers_.begin(), kept, larger.begin());
    numbers_.swap(larger);
  }

  [[nodiscard]] Number* data() { return numbers_.data(); }
  [[nodiscard]] const Number* data() const { return numbers_.data(); }
  Number& operator[](std::size_t index) { return numbers_[index]; }

 private:
  static constexpr std::size_t kMostSpare = std::size_t{1} << 24;

  std::vector<Number, Unclearing<Number>> numbers_;
};

}  // namespace beltscan
