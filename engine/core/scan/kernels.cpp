#include "core/scan/kernels.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/scan/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/compress-inl.h"

HWY_BEFORE_NAMESPACE();
namespace beltscan::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using Floats = hn::CappedTag<float, kVectorSlack>;
using Ints = hn::RebindToSigned<Floats>;
constexpr Floats kFloats;
constexpr Ints kInts;
constexpr int kLanes = static_cast<int>(hn::MaxLanes(kFloats));

using Words = hn::RebindToUnsigned<Floats>;
constexpr Words kWords;

template <int kByte>
HWY_INLINE auto byte_as_float(hn::Vec<Ints> words) {
  return hn::ConvertTo(kFloats, hn::And(hn::ShiftRight<8 * kByte>(words), hn::Set(kInts, 0xFF)));
}

HWY_INLINE auto blend(hn::Vec<Floats> from, hn::Vec<Floats> to, hn::Vec<Floats> share) {
  return hn::Add(from, hn::Mul(hn::Sub(to, from), share));
}

// Added to a whole number below it, this leaves that number in the float's lowest bits. Highway's own
// conversion guards against overflow, which takes several more instructions. A greater number comes out too
// small, and so stays in the picture; that far out, a float cannot hold a place between two pixels anyway.
constexpr float kWholeBias = 1 << 23;

// One coordinate of the samples of a line.
struct Coordinate {
  HWY_INLINE Coordinate(float start, float increment, int size)
      : from(hn::Set(kFloats, start - 0.5F)),
        step(hn::Set(kFloats, increment)),
        last(hn::Set(kFloats, static_cast<float>(size - 1))),
        last_but_one(hn::Set(kFloats, static_cast<float>(size - 2))) {}

  // Returns the first of two neighbouring pixels, as the bits of its sum with kWholeBias, and stores the
  // share of the second.
  HWY_INLINE hn::Vec<Words> split(hn::Vec<Floats> index, float* shares) const {
    const auto inside = hn::Min(hn::Max(hn::Add(from, hn::Mul(index, step)), hn::Zero(kFloats)), last);
    const auto pixel = hn::Min(hn::Floor(inside), last_but_one);
    hn::Store(hn::Sub(inside, pixel), kFloats, shares);
    return hn::BitCast(kWords, hn::Add(pixel, hn::Set(kFloats, kWholeBias)));
  }

  hn::Vec<Floats> from;
  hn::Vec<Floats> step;
  hn::Vec<Floats> last;
  hn::Vec<Floats> last_but_one;
};

// The places of up to kChunk samples, and then their values. Plain loads fetch the pixels: gathers are slower
// on most processors.
class Bilinear {
 public:
  static constexpr int kChunk = 256;

  explicit HWY_ATTR Bilinear(const GreyView& picture) : picture_(&picture) {}

  // Adds the samples from `first` to before `end` of a line that has `count`, up to a whole vector.
  HWY_INLINE void place(Point start, Point step, int first, int end, int count) {
    const auto stride = static_cast<std::uint32_t>(picture_->stride);
    const auto biases = hn::Set(kWords, std::bit_cast<std::uint32_t>(kWholeBias) * (stride + 1));
    const Coordinate x(start.x, step.x, picture_->width);
    const Coordinate y(start.y, step.y, picture_->height);
    const auto last = hn::Set(kFloats, static_cast<float>(count - 1));
    auto indices = hn::Add(hn::Iota(kFloats, 0), hn::Set(kFloats, static_cast<float>(first)));
    std::ptrdiff_t size = size_;
    for (int done = first; done < end; done += kLanes, size += kLanes) {
      const auto index = hn::Min(indices, last);
      const auto column = x.split(index, &right_shares_[size]);
      const auto row = y.split(index, &lower_shares_[size]);
      hn::Store(hn::Sub(hn::Add(hn::Mul(row, hn::Set(kWords, stride)), column), biases), kWords,
                &offsets_[size]);
      indices = hn::Add(indices, hn::Set(kFloats, kLanes));
    }
    size_ = static_cast<int>(size);
  }

  HWY_INLINE void add_to(float* sums, float weight) {
    const std::uint8_t* upper = picture_->pixels;
    const std::uint8_t* lower = upper + picture_->stride;
    const int size = std::exchange(size_, 0);
    alignas(64) std::array<std::int32_t, kChunk> squares;
#pragma GCC unroll 4
    for (int i = 0; i < size; ++i) {
      std::array<std::uint16_t, 2> pairs;
      std::memcpy(&pairs[0], upper + offsets_[i], 2);
      std::memcpy(&pairs[1], lower + offsets_[i], 2);
      std::memcpy(&squares[i], pairs.data(), sizeof pairs);
    }
    for (int i = 0; i < size; i += kLanes) {
      const auto square = hn::Load(kInts, &squares[i]);
      const auto right_share = hn::Load(kFloats, &right_shares_[i]);
      const auto sample = blend(blend(byte_as_float<0>(square), byte_as_float<1>(square), right_share),
                                blend(byte_as_float<2>(square), byte_as_float<3>(square), right_share),
                                hn::Load(kFloats, &lower_shares_[i]));
      hn::StoreU(hn::Add(hn::LoadU(kFloats, sums + i), hn::Mul(sample, hn::Set(kFloats, weight))), kFloats,
                 sums + i);
    }
  }

  [[nodiscard]] HWY_INLINE int size() const {
    return size_;
  }

 private:
  alignas(64) std::array<std::uint32_t, kChunk> offsets_;
  alignas(64) std::array<float, kChunk> right_shares_;
  alignas(64) std::array<float, kChunk> lower_shares_;
  const GreyView* picture_;
  int size_ = 0;
};

void add_line(const GreyView& picture, Point start, Point step, int count, float weight, float* sums) {
  Bilinear samples(picture);
  for (int first = 0; first < count; first += Bilinear::kChunk) {
    samples.place(start, step, first, std::min(first + Bilinear::kChunk, count), count);
    samples.add_to(sums + first, weight);
  }
}

void add_grid(const GreyView& picture, const Axes& grid, int columns, int rows, float weight, float* sums) {
  Bilinear samples(picture);
  for (int row = 0; row < rows; ++row) {
    samples.place(grid.at(0, static_cast<float>(row)), grid.along, 0, columns, columns);
    if (row + 1 < rows && samples.size() + columns <= Bilinear::kChunk) continue;
    const int size = samples.size();
    samples.add_to(sums, weight);
    sums += size;
  }
}

Interval range_of(const float* values, int count) {
  auto least = hn::Set(kFloats, values[0]);
  auto most = least;
  int i = 0;
  for (; i + kLanes <= count; i += kLanes) {
    least = hn::Min(least, hn::LoadU(kFloats, values + i));
    most = hn::Max(most, hn::LoadU(kFloats, values + i));
  }
  if (count >= kLanes) {
    least = hn::Min(least, hn::LoadU(kFloats, values + count - kLanes));
    most = hn::Max(most, hn::LoadU(kFloats, values + count - kLanes));
    i = count;
  }
  Interval range = {hn::GetLane(hn::MinOfLanes(kFloats, least)), hn::GetLane(hn::MaxOfLanes(kFloats, most))};
  for (; i < count; ++i) range = range.joined({values[i], values[i]});
  return range;
}

// Element i of `low` and `high` bounds the window that starts at i.
struct Envelope {
  float* low;
  float* high;
};

// Makes windows four times as long as `window`.
HWY_INLINE void widen(const float* low, const float* high, std::ptrdiff_t window, int count, Envelope wider) {
  for (int i = 0; i < count; i += kLanes) {
    const auto at = [&](const float* bound, int part)
                        HWY_ATTR { return hn::LoadU(kFloats, bound + i + part * window); };
    const auto lowest = hn::Min(hn::Min(at(low, 0), at(low, 1)), hn::Min(at(low, 2), at(low, 3)));
    const auto highest = hn::Max(hn::Max(at(high, 0), at(high, 1)), hn::Max(at(high, 2), at(high, 3)));
    hn::StoreU(lowest, kFloats, wider.low + i);
    hn::StoreU(highest, kFloats, wider.high + i);
  }
}

void threshold_row(const float* row, int count, Thresholding settings, float* scratch, float* excess) {
  static_assert(kLocalWindow == 2 * 16 && kWideWindow == 2 * 64);
  const std::ptrdiff_t room = count + 2 * kRowPadding;
  const Envelope of16 = {scratch, scratch + room};
  const Envelope of64 = {scratch + 2 * room, scratch + 3 * room};
  const float* first = row - kWideWindow / 2;
  widen(first, first, 1, count + kWideWindow + 2 * kVectorSlack, of16);
  widen(of16.low, of16.high, 4, count + kWideWindow, of16);
  widen(of16.low, of16.high, 16, count + kWideWindow / 2, of64);

  const auto half = hn::Set(kFloats, 0.5F);
  const auto min_contrast = hn::Set(kFloats, settings.min_contrast);
  for (int i = 0; i < count; i += kLanes) {
    const auto at = [&](const float* values, int offset)
                        HWY_ATTR { return hn::LoadU(kFloats, values + i + offset); };
    const auto low = hn::Min(at(of16.low, 48), at(of16.low, 64));
    const auto high = hn::Max(at(of16.high, 48), at(of16.high, 64));
    const auto wide_low = hn::Min(at(of64.low, 0), at(of64.low, 64));
    const auto wide_high = hn::Max(at(of64.high, 0), at(of64.high, 64));
    const auto wide_contrast = hn::Sub(wide_high, wide_low);
    const auto is_flat = hn::Lt(hn::Sub(high, low),
                                hn::Max(hn::Mul(wide_contrast, hn::Set(kFloats, kFlatShare)), min_contrast));
    const auto threshold =
        hn::Mul(hn::IfThenElse(is_flat, hn::Add(wide_low, wide_high), hn::Add(low, high)), half);

    const auto sample = at(row, 0);
    const auto curvature =
        hn::Sub(hn::Add(sample, sample), hn::Add(at(row, -kSharpenReach), at(row, kSharpenReach)));
    const auto sharpened = hn::Add(sample, hn::Mul(curvature, hn::Set(kFloats, settings.sharpening)));
    hn::StoreU(
        hn::IfThenElse(hn::Lt(wide_contrast, min_contrast), min_contrast, hn::Sub(sharpened, threshold)),
        kFloats, excess + i);
  }
}

int list_turns(const float* row, int count, float sharpening, float* sharpened, std::int32_t* turns) {
  for (int i = 0; i < count; i += kLanes) {
    const auto at = [&](int offset) HWY_ATTR { return hn::LoadU(kFloats, row + i + offset); };
    const auto curvature = hn::Sub(hn::Sub(hn::Add(at(0), at(0)), at(-kSharpenReach)), at(kSharpenReach));
    hn::StoreU(hn::Add(at(0), hn::Mul(hn::Set(kFloats, sharpening), curvature)), kFloats, sharpened + i);
  }
  int found = 0;
  for (int i = 1; i < count - 1; i += kLanes) {
    const auto at = [&](int offset) HWY_ATTR { return hn::LoadU(kFloats, sharpened + i + offset); };
    const auto is_peak = hn::And(hn::Gt(at(0), at(-1)), hn::Ge(at(0), at(1)));
    const auto is_dip = hn::And(hn::Lt(at(0), at(-1)), hn::Le(at(0), at(1)));
    const auto turn = hn::RebindMask(
        kInts, hn::And(hn::Or(is_peak, is_dip), hn::FirstN(kFloats, std::min(count - 1 - i, kLanes))));
    found += static_cast<int>(
        store_where(kInts, hn::Add(hn::Iota(kInts, 0), hn::Set(kInts, i)), turn, turns + found));
  }
  turns[found] = count - 1;
  return found + 1;
}

void binarize_row(const float* excess, int count, std::uint64_t* dark) {
  for (int first = 0; first < count; first += 64) {
    const int valid = std::min(64, count - first);
    std::uint64_t word = 0;
    for (int bit = 0; bit < valid; bit += kLanes) {
      std::uint64_t bits = 0;
      hn::StoreMaskBits(kFloats, hn::Lt(hn::LoadU(kFloats, excess + first + bit), hn::Zero(kFloats)),
                        reinterpret_cast<std::uint8_t*>(&bits));
      word |= bits << bit;
    }
    dark[first / 64] = word & (~std::uint64_t{0} >> (64 - valid));
  }
}

// Lists each i at which samples i and i + 1 differ in colour.
HWY_INLINE int list_transitions(const std::uint64_t* dark, int count, std::int32_t* indices) {
  int found = 0;
  std::uint64_t previous = dark[0] & 1;
  for (int first = 0; first < count; first += 64) {
    const std::uint64_t word = dark[first / 64];
    const std::uint64_t in_row = ~std::uint64_t{0} >> (64 - std::min(64, count - first));
    for (std::uint64_t changes = (word ^ (word << 1 | previous)) & in_row; changes != 0;
         changes &= changes - 1) {
      indices[found++] = first + std::countr_zero(changes) - 1;
    }
    previous = word >> 63;
  }
  return found;
}

int extract_edges(const float* excess, const std::uint64_t* dark, int count, std::int32_t* indices,
                  float* edges) {
  const int found = list_transitions(dark, count, indices);
  if (found > 0) std::fill_n(indices + found, kLanes, indices[0]);
  for (int i = 0; i < found; i += kLanes) {
    const auto index = hn::LoadU(kInts, indices + i);
    const auto before = hn::GatherIndex(kFloats, excess, index);
    const auto after = hn::GatherIndex(kFloats, excess + 1, index);
    hn::StoreU(hn::Add(hn::ConvertTo(kFloats, index), hn::Div(before, hn::Sub(before, after))), kFloats,
               edges + i);
  }
  return found;
}

}  // namespace beltscan::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace beltscan {

HWY_EXPORT(add_line);
HWY_EXPORT(add_grid);
HWY_EXPORT(range_of);
HWY_EXPORT(threshold_row);
HWY_EXPORT(list_turns);
HWY_EXPORT(binarize_row);
HWY_EXPORT(extract_edges);

void add_line(const GreyView& picture, Point start, Point step, int count, float weight, float* sums) {
  HWY_DYNAMIC_DISPATCH(add_line)(picture, start, step, count, weight, sums);
}

void add_grid(const GreyView& picture, const Axes& grid, int columns, int rows, float weight, float* sums) {
  HWY_DYNAMIC_DISPATCH(add_grid)(picture, grid, columns, rows, weight, sums);
}

Interval range_of(const float* values, int count) {
  return HWY_DYNAMIC_DISPATCH(range_of)(values, count);
}

void threshold_row(const float* row, int count, Thresholding settings, float* scratch, float* excess) {
  HWY_DYNAMIC_DISPATCH(threshold_row)(row, count, settings, scratch, excess);
}

int list_turns(const float* row, int count, float sharpening, float* sharpened, std::int32_t* turns) {
  return HWY_DYNAMIC_DISPATCH(list_turns)(row, count, sharpening, sharpened, turns);
}

void binarize_row(const float* excess, int count, std::uint64_t* dark) {
  HWY_DYNAMIC_DISPATCH(binarize_row)(excess, count, dark);
}

int extract_edges(const float* excess, const std::uint64_t* dark, int count, std::int32_t* indices,
                  float* edges) {
  return HWY_DYNAMIC_DISPATCH(extract_edges)(excess, dark, count, indices, edges);
}

}  // namespace beltscan
#endif
