#pragma once

#include <vector>

#include "core/image.h"

namespace beltscan {

// An image that makes its pixels in blocks, on demand, and knows each block's mean for nothing.
class BlockImage : public PartialImage {
 public:
  static constexpr int kBlockSize = kOverviewScale;

  struct Place {
    int column;
    int row;
  };

  const GreyView& pixels(const Corners& area) override;
  PartialImage* partial() override { return this; }

  // A block's first cosine coefficients in zigzag order, in grey levels, with 0 for the mean. They cost a
  // fifth of what its pixels do.
  using LowFrequencies = std::array<float, 15>;
  // It takes a few blocks at once, as each one's codes must be read one after the other.
  static constexpr std::size_t kBatch = 4;
  [[nodiscard]] virtual std::array<LowFrequencies, kBatch> low_frequencies(
      const std::array<Place, kBatch>& places) const = 0;

  // Each making of blocks has a fixed cost, so they are first asked for, and then fetched together.
  void request(Place place) {
    std::uint8_t& asked = asked_[static_cast<std::size_t>(place.row) * columns_ + place.column];
    if (asked == 0) waiting_.push_back(place);
    asked = 1;
  }
  void request(const Corners& area, float margin);
  const GreyView& fetch();

  [[nodiscard]] bool has(int column, int row) const override {
    return asked_[static_cast<std::size_t>(row) * columns_ + column] != 0;
  }

 protected:
  void start_frame(const GreyView& frame);

 private:
  virtual void make_blocks(std::span<const Place> places) = 0;

  template <typename Visit>
  bool for_each_run(const Corners& area, float margin, const Visit& visit) const;

  int columns_ = 0;
  int rows_ = 0;
  std::vector<std::uint8_t> asked_;
  std::vector<Place> waiting_;
};

}  // namespace beltscan
