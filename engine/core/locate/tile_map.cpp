#include "core/locate/tile_map.h"

#include "core/numbers.h"

namespace beltscan {
namespace {

constexpr int kBlank = -1;
constexpr int kUngrouped = -1;
constexpr int kLoner = -2;
constexpr int kBorder = 2;  // blank cells around the grid, so that neighbours need no bounds check

constexpr float kSeedAgreement = 0.8F;     // the cosine of twice the angle
constexpr float kCoarseSeedStrength = 50;  // more than ribs and flutes have in a halved picture
constexpr float kLetterCoherence = 0.15F;  // below it, only a band on bare paper is followed
constexpr float kEndsCoherence = 0.6F;     // less than a rule has

// Cosines of twice the angle: 30 degrees across a region, as bars fan and bend.
constexpr float kRegionAgreement = 0.5F;
constexpr int kMinTiles = 3;
// A region this much longer than high shows its axis better than its gradients do, which shear turns.
constexpr float kElongated = 2.5F;
constexpr float kMildShear = 0.6F;  // the tangent of the angle between the axis and the gradients
constexpr float kMaxShear = 1.6F;

// Negative unless their directions have this agreement, and their strengths are alike.
float agreement_over(const Orientation& one, const Orientation& other, float agreement) {
  return std::min({dot(one.doubled, other.doubled) - agreement,
                   kMaxStrengthStep * one.strength - other.strength,
                   kMaxStrengthStep * other.strength - one.strength});
}

}  // namespace

void TileMap::measure(const GreyView& picture, int level, const TileSet& tiles) {
  picture_ = picture;
  level_ = level;
  columns_ = tiles.columns();
  rows_ = tiles.rows();
  pitch_ = columns_ + 2 * kBorder;
  cells_.assign(static_cast<std::size_t>(pitch_) * (rows_ + 2 * kBorder), kBlank);
  tensors_.resize(columns_);
  tiles_.clear();
  next_seed_ = 0;
  tiles.for_each_run([&](int row, int first, int count) {
    const std::uint8_t* top = picture.row(start_of_tile(row, picture.height));
    const int whole = std::min(count, picture.width / kTileSize - first);
    tile_tensors(top + std::ptrdiff_t{first} * kTileSize, picture.stride, whole, tensors_.data());
    if (whole < count) tile_tensors(top + picture.width - kTileSize, picture.stride, 1, &tensors_[whole]);
    for (int index = 0; index < count; ++index) {
      if (const auto orientation = orientation_of(tensors_[index], kGradientsPerTile, kSeedCoherence))
        add(first + index, row, *orientation);
    }
  });
}

inline std::array<int, 2> TileMap::steps_across(Point doubled) const {
  const Point normal = halved_angle(doubled);
  const Point step = normal * (1 / std::max(std::abs(normal.x), std::abs(normal.y)));
  const auto cells_to = [&](Point place) { return nearest(place.y) * pitch_ + nearest(place.x); };
  return {cells_to(step), cells_to(step * 2)};
}

inline void TileMap::add(int column, int row, const Orientation& orientation) {
  const auto middle = [&](int index, int size) {
    return static_cast<float>((start_of_tile(index, size) + kTileSize / 2) << level_);
  };
  const int cell = (row + kBorder) * pitch_ + column + kBorder;
  cells_[cell] = count_of(tiles_);
  tiles_.push_back({orientation,
                    steps_across(orientation.doubled),
                    {middle(column, picture_.width), middle(row, picture_.height)},
                    cell,
                    kUngrouped,
                    kBlank,
                    false});
}

// The tile `distance` steps across this one's stripes: 1 or 2, either way.
int TileMap::neighbour(const Tile& tile, int distance) const {
  return cells_[tile.cell + (distance < 0 ? -1 : 1) * tile.steps[std::abs(distance) - 1]];
}

bool TileMap::agrees(const Tile& tile, int other) const {
  if (other == kBlank) return false;
  // This is one comparison, because the processor could not predict four separate branches.
  const Tile& near = tiles_[other];
  return std::min(near.coherence - kStripedCoherence, agreement_over(tile, near, kNeighbourAgreement)) >= 0;
}

// A rule or a label's edge has one direction too, but nothing like it on either side.
bool TileMap::lies_among_stripes(const Tile& tile) const {
  int alike = 0;
  for (const int distance : {-1, 1, -2, 2}) alike += agrees(tile, neighbour(tile, distance)) ? 1 : 0;
  return alike >= 2;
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
      tiles_[members_.back()].next_member = other;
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
  Region region{.axes = {},
                .span = {},
                .bar_extent = {},
                .core = {},
                .level = level_,
                .tiles = count_of(members_),
                .group = members_.front()};
  const float share = 1 / static_cast<float>(region.tiles);
  const auto size = static_cast<float>(kTileSize << level_);
  Point doubled;
  Axes& axes = region.axes;
  for (const int member : members_) {
    const Tile& tile = tiles_[member];
    doubled = doubled + tile.doubled * square(square(tile.coherence));
    axes.origin = axes.origin + tile.centre * share;
    region.coherence += tile.coherence * share;
  }
  axes.along = unit(halved_angle(unit(doubled)));
  axes.down = turned(axes.along);

  LineFit middle;
  float spread_along = 0;
  float spread_down = 0;
  Point innermost = tiles_[members_.front()].centre - axes.origin;
  for (const int member : members_) {
    const Point place = tiles_[member].centre - axes.origin;
    middle.add(dot(place, axes.along), dot(place, axes.down));
    spread_along += square(dot(place, axes.along));
    spread_down += square(dot(place, axes.down));
    if (dot(place, place) < dot(innermost, innermost)) innermost = place;
  }
  const float shear = middle.slope();
  const float spread_about_line = spread_down - square(shear) * spread_along + square(size) / share / 12;
  if (length(innermost) > size) axes.origin = axes.origin + innermost;  // the group surrounds something else
  // For a region of any other shape, the axis is the line that crosses more of its stripes.
  const Axes sheared = {axes.origin, unit(axes.along + axes.down * shear), axes.down};
  const auto crossed_by = [&](const Axes& line) {
    return (reach(line, 1) - reach(line, -1)) * dot(line.along, axes.along);
  };
  if ((spread_along > square(kElongated) * spread_about_line && std::abs(shear) < kMildShear) ||
      (std::abs(shear) < kMaxShear && crossed_by(sheared) > crossed_by(axes)))
    axes = sheared;

  for (const int member : members_) {
    const float position = axes.position_of(tiles_[member].centre);
    const float offset = axes.offset_of(tiles_[member].centre);
    region.span = {std::min(region.span.from, position), std::max(region.span.to, position)};
    region.bar_extent = {std::min(region.bar_extent.from, offset), std::max(region.bar_extent.to, offset)};
  }
  region.span = region.span.widened(size / 2);
  region.bar_extent = region.bar_extent.widened(size / 2);
  region.core = {reach(axes, -1), reach(axes, 1)};
  return region;
}

void TileMap::collect_regions(std::vector<Region>& regions) {
  for (Tile& tile : tiles_) {
    if (tile.coherence < kStripedCoherence || !lies_among_stripes(tile)) tile.group = kLoner;
  }
  for (int seed = 0; seed < count_of(tiles_); ++seed) {
    if (tiles_[seed].group != kUngrouped) continue;
    grow_group(seed);
    if (count_of(members_) >= kMinTiles) regions.push_back(describe_group());
  }
}

std::optional<Seed> TileMap::seed_at(const Tile& tile, Point doubled, std::array<int, 2> steps) {
  const std::array<int, 4> line = {cells_[tile.cell - steps[0]], cells_[tile.cell + steps[0]],
                                   cells_[tile.cell - steps[1]], cells_[tile.cell + steps[1]]};
  Point total = tile.doubled * tile.coherence;
  Point places = tile.centre;
  int alike = 0;
  for (const int other : line) {
    const Tile& near = tiles_[std::max(other, 0)];
    const int counts =
        static_cast<int>(other != kBlank) & static_cast<int>(agreement_over(tile, near, kSeedAgreement) >= 0);
    total = total + near.doubled * (near.coherence * static_cast<float>(counts));
    places = places + near.centre * static_cast<float>(counts);
    alike += counts;
  }
  if (alike < 2) return std::nullopt;
  // On bare paper, every tile gets a try. Elsewhere, a band through this tile must pass through those beside
  // it too.
  const int aside = steps_across(-doubled)[1];
  const bool is_alone = cells_[tile.cell - aside] == kBlank && cells_[tile.cell + aside] == kBlank &&
                        tile.coherence < kEndsCoherence && level_ == 0;
  if (!is_alone && tile.coherence < kLetterCoherence) return std::nullopt;
  for (const int other : line) {
    if (!is_alone && other != kBlank && dot(tile.doubled, tiles_[other].doubled) > 0)
      tiles_[other].is_retired = true;
  }
  return Seed{places * (1.F / static_cast<float>(1 + alike)),
              unit(halved_angle(unit(total) * dot(doubled, tile.doubled))), level_};
}

std::optional<Seed> TileMap::next_seed() {
  while (next_seed_ < tiles_.size()) {
    const Tile& tile = tiles_[next_seed_++];
    if (tile.is_retired || (level_ > 1 && tile.strength < kCoarseSeedStrength)) continue;
    if (const auto seed = seed_at(tile, tile.doubled, tile.steps)) return seed;
    // In the lowest bars, the ends may outweigh the sides.
    if (tile.coherence > kEndsCoherence) continue;
    if (const auto seed = seed_at(tile, -tile.doubled, steps_across(-tile.doubled))) return seed;
  }
  return std::nullopt;
}

void TileMap::retire(const Corners& box) {
  // A tile goes with the box if that reaches well into it.
  constexpr float kWellInto = 0.35F;
  const auto size = static_cast<float>(kTileSize << level_);
  for_each_square_in(widened(box, kWellInto * size), size, columns_, rows_, [&](int column, int row) {
    const int tile = cells_[(row + kBorder) * pitch_ + column + kBorder];
    if (tile != kBlank) tiles_[tile].is_retired = true;
  });
}

void TileMap::retire(const Region& region) {
  for (int member = region.group; member != kBlank; member = tiles_[member].next_member)
    tiles_[member].is_retired = true;
}

}  // namespace beltscan
