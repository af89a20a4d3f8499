#include "lab/parcels/near_numbers.h"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>
#include <vector>

namespace beltscan {
namespace {

// The work grows with the square of the length, and no parcel's number is longer.
constexpr std::size_t kLongest = 48;
constexpr std::size_t kNone = std::numeric_limits<std::size_t>::max();
constexpr std::size_t kSeveral = kNone - 1;

void note(std::size_t& known, std::size_t number) {
  known = known == kNone || known == number ? number : kSeveral;
}

std::uint64_t hash_of(std::size_t place, char letter) {
  std::uint64_t bits = (place << 8 | static_cast<unsigned char>(letter)) * 0x9E3779B97F4A7C15U;
  bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9U;
  bits = (bits ^ bits >> 27) * 0x94D049BB133111EBU;
  return bits ^ bits >> 31;
}

// Spellings of one length. The hash of each is the sum of those of its characters, so that any can be left
// out.
class Group {
 public:
  void add(const Spelling& spelling) {
    by_place_.resize(spelling.text.size());
    std::uint64_t& sum = sums_.emplace_back();
    for (std::size_t place = 0; place < by_place_.size(); ++place) {
      by_place_[place] += spelling.text[place];
      sum += hash_of(place, spelling.text[place]);
    }
    numbers.push_back(spelling.number);
  }

  [[nodiscard]] const std::string& letters_at(std::size_t place) const { return by_place_[place]; }
  [[nodiscard]] std::uint64_t hash_without(std::size_t index, std::size_t one, std::size_t other) const {
    return sums_[index] - hash_of(one, by_place_[one][index]) -
           (other != one ? hash_of(other, by_place_[other][index]) : 0);
  }

  std::vector<std::size_t> numbers;

 private:
  std::vector<std::string> by_place_;
  std::vector<std::uint64_t> sums_;
};

// For each two places, numbers that are the same elsewhere meet in a hash table. Serial numbers share most of
// their characters, so cutting them into fixed parts would put nearly all into one bucket.
std::vector<std::size_t> near_in(const Group& sought, const Group& others, std::size_t length) {
  std::vector<std::size_t> places;
  for (std::size_t place = 0; place < length; ++place) {
    const char first = sought.letters_at(place)[0];
    if ((sought.letters_at(place) + others.letters_at(place)).find_first_not_of(first) != std::string::npos)
      places.push_back(place);
  }
  struct Slot {
    std::uint64_t hash = 0;
    std::size_t number = kNone;
  };
  std::vector<Slot> table(std::bit_ceil(2 * others.numbers.size()));
  const auto slot_of = [&](std::uint64_t hash) -> Slot& {
    std::size_t at = hash & (table.size() - 1);
    while (table[at].number != kNone && table[at].hash != hash) at = (at + 1) & (table.size() - 1);
    table[at].hash = hash;
    return table[at];
  };
  std::vector<std::size_t> near(sought.numbers.size(), kNone);
  for (std::size_t one = 0; one < places.size(); ++one) {
    for (std::size_t other = one; other < places.size(); ++other) {
      std::ranges::fill(table, Slot());
      for (std::size_t index = 0; index < others.numbers.size(); ++index)
        note(slot_of(others.hash_without(index, places[one], places[other])).number, others.numbers[index]);
      for (std::size_t index = 0; index < near.size(); ++index) {
        if (near[index] == kSeveral) continue;
        const std::size_t found = slot_of(sought.hash_without(index, places[one], places[other])).number;
        if (found != kNone) note(near[index], found);
      }
    }
  }
  return near;
}

std::vector<Group> by_length(std::span<const Spelling> spellings) {
  std::vector<Group> groups(kLongest + 1);
  for (const Spelling& spelling : spellings) {
    if (spelling.text.size() <= kLongest) groups[spelling.text.size()].add(spelling);
  }
  return groups;
}

}  // namespace

std::map<std::size_t, std::size_t> find_near_numbers(std::span<const Spelling> sought,
                                                     std::span<const Spelling> others) {
  const std::vector<Group> own = by_length(sought);
  const std::vector<Group> theirs = by_length(others);
  std::map<std::size_t, std::size_t> found;
  for (std::size_t length = 1; length <= kLongest; ++length) {
    if (own[length].numbers.empty() || theirs[length].numbers.empty()) continue;
    const std::vector<std::size_t> near = near_in(own[length], theirs[length], length);
    for (std::size_t index = 0; index < near.size(); ++index) {
      if (near[index] != kNone)
        note(found.try_emplace(own[length].numbers[index], kNone).first->second, near[index]);
    }
  }
  std::erase_if(found, [](const auto& pair) { return pair.second == kSeveral; });
  return found;
}

}  // namespace beltscan
