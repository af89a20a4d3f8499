#include "lab/parcels/pauses.h"

#include <algorithm>
#include <utility>

namespace beltscan {

void Pauses::consider(AtCamera& own, TimeSpan pause) const {
  if (pause.length() <= limit_) return;
  if (own.pause.length() > 0) own.has_dropped_one = true;
  if (pause.length() > own.pause.length()) own.pause = pause;
}

void Pauses::add(std::size_t number, std::uint32_t camera, TimeSpan read) {
  std::uint32_t index = newest_[number];
  while (index != 0 && cameras_[index - 1].camera != camera) index = cameras_[index - 1].older;
  if (index == 0) {
    cameras_.push_back({read, {}, camera, false, newest_[number]});
    newest_[number] = static_cast<std::uint32_t>(cameras_.size());
    return;
  }
  AtCamera& own = cameras_[index - 1];
  if (own.pause.length() > 0 && read.from < own.pause.to && read.to > own.pause.from) {
    const TimeSpan broken = std::exchange(own.pause, {});
    consider(own, {broken.from, read.from});
    consider(own, {read.to, broken.to});
  }
  consider(own, {read.to, own.reads.from});
  consider(own, {own.reads.to, read.from});
  own.reads = {std::min(own.reads.from, read.from), std::max(own.reads.to, read.to)};
}

std::optional<Pauses::Pause> Pauses::longest(std::size_t number) const {
  std::optional<Pause> found;
  for (std::uint32_t index = newest_[number]; index != 0; index = cameras_[index - 1].older) {
    const AtCamera& own = cameras_[index - 1];
    if (own.pause.length() > (found ? found->seconds : 0)) found = {own.camera, own.pause.length()};
  }
  return found;
}

bool Pauses::is_in_doubt(std::size_t number) const {
  for (std::uint32_t index = newest_[number]; index != 0; index = cameras_[index - 1].older) {
    if (cameras_[index - 1].has_dropped_one) return !longest(number);
  }
  return false;
}

}  // namespace beltscan
