#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

namespace beltscan {

struct TimeSpan {
  double from = 0;  // seconds
  double to = 0;

  [[nodiscard]] double length() const { return to - from; }
};

// Finds, for each number, a pause between two reads of it by one camera that is longer than a limit.
// Reads may come in any order, and memory does not grow with them: only the longest pause so far is kept.
class Pauses {
 public:
  struct Pause {
    std::uint32_t camera;
    double seconds;
  };

  Pauses(std::size_t numbers, double limit) : newest_(numbers), limit_(limit) {}

  void add(std::size_t number, std::uint32_t camera, TimeSpan read);

  [[nodiscard]] std::optional<Pause> longest(std::size_t number) const;
  // Whether later reads filled the pause that was kept, after another had been dropped. The number's reads
  // must then be given again in the order of time.
  [[nodiscard]] bool is_in_doubt(std::size_t number) const;
  void forget(std::size_t number) { newest_[number] = 0; }

 private:
  struct AtCamera {
    TimeSpan reads;
    TimeSpan pause;
    std::uint32_t camera : 31;
    bool has_dropped_one : 1;
    std::uint32_t older;  // the number's next camera
  };

  void consider(AtCamera& own, TimeSpan pause) const;

  // Both count from 1, and 0 ends a list.
  std::deque<AtCamera> cameras_;
  std::vector<std::uint32_t> newest_;
  double limit_;
};

}  // namespace beltscan
