#include "core/locate/chooser.h"

#include <utility>

#include "core/numbers.h"

namespace beltscan {
namespace {

// Pixels around a faint tile that are taken with it: each way along the axis, and along the bars.
constexpr float kFaintSpan = 100;
constexpr float kFaintHeight = 18;
// The coherence from which a cell is worth spreading from. The first is for a cell by itself, and the second
// for one that its neighbours have confirmed.
constexpr float kGridSpreads = 0.9F;
constexpr float kSeedSpreads = 0.8F;
// The same for its whole tile; every symbol has such tiles, and few letters do.
constexpr float kTileSpreads = 0.85F;
constexpr int kWideSpread = 24;  // tiles: more than a few upright letters fill
// The least coherence of a tile of faint print. Halving the picture takes out noise, and the locator then
// sees stripes.
constexpr float kFaintCoherence = 0.33F;
// A tile is left out if its plain slope explains this share of its strength. That is the shading of a roller,
// which the overview has already.
constexpr float kSlopeShare = 0.6F;
// These limits say whether two looks are of the same ribs.
constexpr float kSameDirection = 0.9F;  // the cosine of twice the angle
constexpr float kMaxStrengthRatio = 3;
constexpr int kSameGrey = 20;
constexpr int kShortestPrint = 3;  // tiles; less is a speck
constexpr float kPrintStrength = 500;
constexpr std::size_t kMostDropped = 16;  // how many dropped looks are remembered

}  // namespace

void Chooser::start(Image& image, Polarity polarity) {
  image_ = &image;
  striped_.clear();
  frontier_.clear();
  dropped_.clear();
  for (TileSet* tiles : {&print_, &chosen_, &tried_, &passed_, &faint_, &measured_, &grown_})
    tiles->reset(image.width(), image.height(), false);
  orientations_.resize(static_cast<std::size_t>(print_.columns()) * print_.rows());
  finder_.find(image.overview(), polarity, print_);
  seeds_ = grid_hits_ = prober_.probe_grid(image, print_);
  for (const auto& [cell, orientation] : grid_hits_) {
    if ((orientation.coherence >= kGridSpreads || is_faint(orientation)) &&
        print_.has(cell.column / 2, cell.row / 2))
      striped_.push_back({cell.column / 2, cell.row / 2});
  }
  prober_.second(image, print_, grid_hits_);
  has_probed_print_ = has_taken_sparse_ = false;
}

std::array<Chooser::Tile, 4> Chooser::tiles_across(Tile tile, const Orientation& orientation) {
  const Point direction = halved_angle(orientation.doubled);
  const Point step = direction * (1 / std::max(std::abs(direction.x), std::abs(direction.y)));
  const auto at = [&](int steps) {
    return Tile{tile.column + steps * nearest(step.x), tile.row + steps * nearest(step.y)};
  };
  return {at(1), at(-1), at(2), at(-2)};
}

Point Chooser::middle_of(Tile tile) const {
  return {static_cast<float>(start_of_tile(tile.column, image_->width())) + kTileSize / 2.F,
          static_cast<float>(start_of_tile(tile.row, image_->height())) + kTileSize / 2.F};
}

std::array<int, 4> Chooser::greys_of(Tile tile) const {
  const GreyView overview = image_->overview();
  const int x = std::min(2 * tile.column, overview.width - 2);
  const int y = std::min(2 * tile.row, overview.height - 2);
  return {overview.row(y)[x], overview.row(y)[x + 1], overview.row(y + 1)[x], overview.row(y + 1)[x + 1]};
}

float Chooser::squared_slope_at(Tile tile) const {
  const std::array greys = greys_of(tile);
  const auto falling = static_cast<float>(greys[3] - greys[0]);
  const auto rising = static_cast<float>(greys[1] - greys[2]);
  return (square(falling) + square(rising)) / (2 * square(float{kCellSize}));
}

std::optional<Orientation> Chooser::stripes_in(Tile tile) {
  Orientation& known = orientations_[static_cast<std::size_t>(tile.row) * print_.columns() + tile.column];
  if (measured_.has(tile.column, tile.row)) return known.strength > 0 ? std::optional(known) : std::nullopt;
  measured_.add(tile.column, tile.row);
  const int left = start_of_tile(tile.column, image_->width());
  const int top = start_of_tile(tile.row, image_->height());
  std::array<Cell, 9> cells;
  std::size_t count = 0;
  for (int y = top / kCellSize; y * kCellSize < top + kTileSize; ++y) {
    for (int x = left / kCellSize; x * kCellSize < left + kTileSize; ++x) cells[count++] = {x, y};
  }
  const GreyView& frame = image_->make(std::span(cells).first(count));
  TileTensor tensor{};
  tile_tensors(frame.row(top) + left, frame.stride, 1, &tensor);
  auto orientation = orientation_of(tensor, kGradientsPerTile, kFaintCoherence);
  if (orientation && orientation->coherence < kStripedCoherence && !is_faint(*orientation))
    orientation.reset();
  if (orientation && is_faint(*orientation) && squared_slope_at(tile) > kSlopeShare * orientation->strength)
    orientation.reset();
  known = orientation.value_or(Orientation{});
  return orientation;
}

std::optional<Seed> Chooser::next_seed() {
  while (!seeds_.empty() || !std::exchange(has_probed_print_, true)) {
    if (seeds_.empty()) {
      density_.measure(print_);
      seeds_ = prober_.probe_print(*image_, print_, density_);
      prober_.second(*image_, print_, seeds_);
      continue;
    }
    const auto [cell, own] = seeds_.front();
    Orientation& pending = seeds_.front().orientation;
    seeds_ = seeds_.subspan(1);
    const Tile tile = {cell.column / 2, cell.row / 2};
    if (own.strength == 0) continue;
    if (!print_.has(tile.column, tile.row) && !tried_.has(tile.column, tile.row)) continue;
    pending.strength = 0;
    if (tried_.has(tile.column, tile.row)) continue;
    tried_.add(tile.column, tile.row);
    last_ = look_of(tile, own);
    if (is_dropped(last_)) continue;
    if (is_faint(own)) faint_.add(tile.column, tile.row);
    if (own.coherence >= kSeedSpreads || is_faint(own)) striped_.push_back(tile);
    const Point middle =
        Point{static_cast<float>(cell.column) + 0.5F, static_cast<float>(cell.row) + 0.5F} * kCellSize;
    return Seed{middle, unit(halved_angle(own.doubled)), 0};
  }
  return std::nullopt;
}

void Chooser::leave_out(const Corners& box) {
  const Corners wider = widened(box, kTileSize / 3.F);
  print_.set(wider, false);
  chosen_.set(wider, false);
  grown_.set(wider, true);
  pass_over(box);
}

void Chooser::take(const Corners& box) {
  const Corners wider = widened(box, kTileSize);
  chosen_.set(wider, true);
  tried_.set(wider, true);
  passed_.set(wider, false);
  const Point middle = centre_of(box) * (1.F / kTileSize);
  const Tile tile = {static_cast<int>(middle.x), static_cast<int>(middle.y)};
  if (print_.is_inside(tile.column, tile.row)) striped_.push_back(tile);
}

void Chooser::take_all_print() {
  print_.for_each_run(
      [&](int row, int first, int count) { std::fill_n(chosen_.row(row) + first, count, 1); });
}

Chooser::Look Chooser::look_of(Tile tile, const Orientation& orientation) const {
  const std::array greys = greys_of(tile);
  return {orientation.doubled, orientation.strength, (greys[0] + greys[1] + greys[2] + greys[3]) / 4};
}

void Chooser::drop_the_like() {
  // A symbol may look like hatching that is printed beside it.
  if (last_.strength < kPrintStrength) dropped_.push_back(last_);
  frontier_.clear();
}

bool Chooser::is_dropped(const Look& look) const {
  const auto recent = std::span(dropped_).last(std::min(dropped_.size(), kMostDropped));
  return std::any_of(recent.begin(), recent.end(), [&](const Look& other) {
    return dot(look.doubled, other.doubled) > kSameDirection &&
           look.strength < kMaxStrengthRatio * other.strength && std::abs(look.grey - other.grey) < kSameGrey;
  });
}

Region Chooser::line_across(Tile tile, const Orientation& orientation) {
  last_ = look_of(tile, orientation);
  const Point along = unit(halved_angle(orientation.doubled));
  const Interval span = {-kFaintSpan, kFaintSpan};
  return {{middle_of(tile), along, turned(along)}, span, {-kFaintHeight, kFaintHeight}, span};
}

std::optional<Region> Chooser::next_stripes() {
  for (; !grid_hits_.empty(); grid_hits_ = grid_hits_.subspan(1)) {
    const auto [cell, own] = std::exchange(grid_hits_.front(), {});
    const Tile tile = {cell.column / 2, cell.row / 2};
    if (own.strength == 0 || chosen_.has(tile.column, tile.row) || is_dropped(look_of(tile, own))) continue;
    const auto orientation = stripes_in(tile);
    if (orientation &&
        (orientation->coherence >= kStripedCoherence ||
         dot(orientation->doubled, own.doubled) > kSameDirection) &&
        (!is_faint(*orientation) || has_like_ones(*orientation, tiles_across(tile, *orientation), 1)))
      return line_across(tile, *orientation);
  }
  // A spread that was kept is asked about again as it goes on.
  while (!frontier_.empty()) {
    const Tile tile = frontier_.back();
    if (const auto orientation = grown_.has(tile.column, tile.row) ? std::nullopt : stripes_in(tile))
      return line_across(tile, *orientation);
    frontier_.pop_back();
  }
  if (!std::exchange(has_taken_sparse_, true)) take_sparse_print();
  while (!striped_.empty()) {
    const Tile tile = striped_.back();
    striped_.pop_back();
    if (grown_.has(tile.column, tile.row)) continue;
    // In noise, a band may break off, and seem low.
    if (passed_.has(tile.column, tile.row) && !faint_.has(tile.column, tile.row)) continue;
    const auto orientation = stripes_in(tile);
    if (!orientation || (orientation->coherence < kTileSpreads && !is_faint(*orientation)) ||
        is_dropped(look_of(tile, *orientation)))
      continue;
    frontier_.assign(1, tile);
    grow(kWideSpread);
    if (!frontier_.empty()) return line_across(tile, *orientation);
  }
  return std::nullopt;
}

void Chooser::keep(const Region& stripes) {
  frontier_.empty() ? take(stripes.box()) : grow(4 * kWideSpread);
}

bool Chooser::has_like_ones(const Orientation& orientation, const std::array<Tile, 4>& across, int needed) {
  int alike = 0;
  for (std::size_t i = 0; alike < needed && needed - alike <= count_of(across) - static_cast<int>(i); ++i) {
    const auto [column, row] = across[i];
    // The overview shows only parts of a faint symbol.
    if (!print_.is_inside(column, row) ||
        !(print_.has(column, row) || chosen_.has(column, row) || is_faint(orientation)))
      continue;
    const auto other = stripes_in(across[i]);
    alike += other && dot(other->doubled, orientation.doubled) > kNeighbourAgreement ? 1 : 0;
  }
  return alike >= needed;
}

// Takes the tiles around each striped tile that has similar ones across its stripes. A ruled line or a letter
// has none.
void Chooser::grow(int most) {
  const auto reach = [&](Tile other) {
    if (!print_.is_inside(other.column, other.row)) return;
    chosen_.add(other.column, other.row);
    if (!grown_.has(other.column, other.row)) frontier_.push_back(other);
  };
  while (!frontier_.empty() && most > 0) {
    const Tile tile = frontier_.back();
    frontier_.pop_back();
    if (grown_.has(tile.column, tile.row)) continue;
    grown_.add(tile.column, tile.row);
    const auto orientation = stripes_in(tile);
    if (!orientation) continue;
    const std::array across = tiles_across(tile, *orientation);
    if (!has_like_ones(*orientation, across, 2)) continue;
    --most;
    for (int part = 0; part < 9; ++part) reach({tile.column + part % 3 - 1, tile.row + part / 3 - 1});
    for (const Tile other : across) reach(other);
  }
}

void Chooser::take_sparse_print() {
  density_.measure(print_);
  print_.for_each_run([&](int row, int first, int count) {
    for (int column = first; column < first + count; ++column) {
      if (!density_.is_sparse(column, row)) continue;
      if (count < kShortestPrint && print_.count_around(column, row, kShortestPrint - 1) < kShortestPrint)
        continue;
      chosen_.add(column, row);
      // A few tiles are enough to find a faint symbol from.
      if ((column + row) % 3 == 0) striped_.push_back({column, row});
    }
  });
}

}  // namespace beltscan
