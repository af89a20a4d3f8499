#include "core/locate/tile_map.h"

#include "core/numbers.h"

namespace beltscan {
namespace {

constexpr int kBlank = -1;
constexpr int kUngrouped = -1;
constexpr int kLoner = -2;
constexpr int kBorder = 2;  // blank cells around the grid, so that neighbours need no bounds check

// Mean squared gradient in the main direction, in grey levels a pixel: above cardboard, below a dim label.
constexpr float kMinStrength = 9;

// Cosines of twice the angle: 15 degrees between neighbours, 30 across a region, as bars fan and bend.
constexpr float kNeighbourAgreement = 0.866F;
constexpr float kRegionAgreement = 0.5F;
// A label's bars are far stronger than the belt ribs that they may touch.
constexpr float kMaxStrengthStep = 12;
constexpr int kMinTiles = 3;
// A region this much longer than high shows its axis better than its gradients do, which shear turns.
constexpr float kElongated = 2.5F;
constexpr float kMaxShear = 0.6F;

// A vector, of any length, whose angle is half that of the unit vector `doubled`.
Point halved_angle(Point doubled) {
  return doubled.x > 0 ? Point{1 + doubled.x, doubled.y} : Point{doubled.y, 1 - doubled.x};
}

}  // namespace

void TileMap::reset(const GreyView& picture, int level, float min_coherence) {
  picture_ = picture;
  min_coherence_ = min_coherence;
  level_ = level;
  columns_ = picture.width / kTileSize;
  rows_ = picture.height / kTileSize;
  pitch_ = columns_ + 2 * kBorder;
  cells_.assign(static_cast<std::size_t>(pitch_) * (rows_ + 2 * kBorder), kBlank);
  tensors_.resize(columns_);
  tiles_.clear();
}

void TileMap::measure(int row, int first_column, int count) {
  const std::uint8_t* top_left = picture_.row(row * kTileSize) + std::ptrdiff_t{first_column} * kTileSize;
  tile_tensors(top_left, picture_.stride, count, tensors_.data());
  for (int index = 0; index < count; ++index) {
    // Most of a frame is too smooth, which whole numbers can tell.
    constexpr int kMinEnergy = 2 * static_cast<int>(kMinStrength) * kGradientsPerTile;
    if (tensors_[index].falling + tensors_[index].rising >= kMinEnergy)
      add(row, first_column + index, tensors_[index], kGradientsPerTile);
  }
}

void TileMap::add(int row, int column, const TileTensor& tensor, int gradients) {
  const float energy = static_cast<float>(tensor.falling + tensor.rising) / 2;
  const Point doubled = {static_cast<float>(tensor.product),
                         static_cast<float>(tensor.falling - tensor.rising) / 2};
  const float needed = std::max(kMinStrength * static_cast<float>(gradients), min_coherence_ * energy);
  if (dot(doubled, doubled) < needed * needed) return;
  const float strength = length(doubled);
  const Point direction = doubled * (1 / strength);
  const int cell = (row + kBorder) * pitch_ + column + kBorder;
  cells_[cell] = count_of(tiles_);
  const Point normal = halved_angle(direction);
  const Point step = normal * (1 / std::max(std::abs(normal.x), std::abs(normal.y)));
  const auto cells_to = [&](Point place) { return nearest(place.y) * pitch_ + nearest(place.x); };
  tiles_.push_back(
      {direction, {cells_to(step), cells_to(step * 2)}, strength, strength / energy, cell, kUngrouped});
}

// The tile `distance` steps across this one's stripes: 1 or 2, either way.
int TileMap::neighbour(const Tile& tile, int distance) const {
  return cells_[tile.cell + (distance < 0 ? -1 : 1) * tile.steps[std::abs(distance) - 1]];
}

bool TileMap::agrees(const Tile& tile, int other) const {
  return other != kBlank && dot(tile.doubled, tiles_[other].doubled) > kNeighbourAgreement &&
         within_factor(tile.strength, tiles_[other].strength, kMaxStrengthStep);
}

// A rule or a label's edge has one direction too, but nothing like it on either side.
bool TileMap::lies_among_stripes(const Tile& tile) const {
  int alike = 0;
  for (const int distance : {-1, 1, -2, 2}) alike += agrees(tile, neighbour(tile, distance)) ? 1 : 0;
  return alike >= 2;
}

Point TileMap::centre_of(const Tile& tile) const {
  const int column = tile.cell % pitch_ - kBorder;
  const int row = tile.cell / pitch_ - kBorder;
  return Point{static_cast<float>(column) + 0.5F, static_cast<float>(row) + 0.5F} *
         static_cast<float>(kTileSize << level_);
}

void TileMap::grow_group(int seed) {
  members_.assign(1, seed);
  tiles_[seed].group = seed;
  Point total = tiles_[seed].doubled;
  for (std::size_t next = 0; next < members_.size(); ++next) {
    const Tile& tile = tiles_[members_[next]];
    const float needed = kRegionAgreement * length(total);
    const auto join = [&](int other) {
      if (other == kBlank || tiles_[other].group != kUngrouped) return;
      if (!agrees(tile, other) || dot(tiles_[other].doubled, total) < needed) return;
      tiles_[other].group = seed;
      total = total + tiles_[other].doubled;
      members_.push_back(other);
    };
    for (const int step : {-pitch_ - 1, -pitch_, -pitch_ + 1, -1, 1, pitch_ - 1, pitch_, pitch_ + 1}) {
      join(cells_[tile.cell + step]);
    }
    // A wide bar or a scratch can blank one tile.
    join(neighbour(tile, -2));
    join(neighbour(tile, 2));
  }
}

// How far the group runs from the origin, along the axis or against it, with gaps of at most one tile.
float TileMap::reach(const Axes& axes, float direction) const {
  const auto size = static_cast<float>(kTileSize << level_);
  int last_inside = 0;
  for (int step = 1; step <= last_inside + 2; ++step) {
    const Point point = axes.at(direction * size * static_cast<float>(step), 0) * (1 / size);
    const int column = static_cast<int>(point.x);
    const int row = static_cast<int>(point.y);
    if (point.x < 0 || point.y < 0 || column >= columns_ || row >= rows_) break;
    const int tile = cells_[(row + kBorder) * pitch_ + column + kBorder];
    if (tile != kBlank && tiles_[tile].group == members_.front()) last_inside = step;
  }
  return direction * size * (static_cast<float>(last_inside) + 0.5F);
}

Region TileMap::describe_group() const {
  Region region{.axes = {}, .span = {}, .rise = {}, .core = {}, .level = level_, .tiles = count_of(members_)};
  const float share = 1 / static_cast<float>(region.tiles);
  const auto size = static_cast<float>(kTileSize << level_);
  Point doubled;
  Axes& axes = region.axes;
  for (const int member : members_) {
    const Tile& tile = tiles_[member];
    doubled = doubled + tile.doubled * square(square(tile.coherence));
    axes.origin = axes.origin + centre_of(tile) * share;
    region.coherence += tile.coherence * share;
  }
  axes.along = unit(halved_angle(unit(doubled)));
  axes.down = turned(axes.along);

  LineFit middle;
  float spread_along = 0;
  float spread_down = 0;
  Point innermost = centre_of(tiles_[members_.front()]) - axes.origin;
  for (const int member : members_) {
    const Point place = centre_of(tiles_[member]) - axes.origin;
    middle.add(dot(place, axes.along), dot(place, axes.down));
    spread_along += square(dot(place, axes.along));
    spread_down += square(dot(place, axes.down));
    if (dot(place, place) < dot(innermost, innermost)) innermost = place;
  }
  const float shear = middle.slope();
  const float spread_about_line = spread_down - square(shear) * spread_along + square(size) / share / 12;
  if (spread_along > square(kElongated) * spread_about_line && std::abs(shear) < kMaxShear) {
    axes.along = unit(axes.along + axes.down * shear);
  }
  if (length(innermost) > size) axes.origin = axes.origin + innermost;  // the group surrounds something else

  for (const int member : members_) {
    const float position = axes.position_of(centre_of(tiles_[member]));
    const float offset = axes.offset_of(centre_of(tiles_[member]));
    region.span = {std::min(region.span.from, position), std::max(region.span.to, position)};
    region.rise = {std::min(region.rise.from, offset), std::max(region.rise.to, offset)};
  }
  region.span = region.span.widened(size / 2);
  region.rise = region.rise.widened(size / 2);
  region.core = {reach(axes, -1), reach(axes, 1)};
  return region;
}

void TileMap::collect_regions(std::vector<Region>& regions) {
  for (Tile& tile : tiles_) {
    if (!lies_among_stripes(tile)) tile.group = kLoner;
  }
  for (int seed = 0; seed < count_of(tiles_); ++seed) {
    if (tiles_[seed].group != kUngrouped) continue;
    grow_group(seed);
    if (count_of(members_) >= kMinTiles) regions.push_back(describe_group());
  }
}

}  // namespace beltscan
