#include "lab/synth/label.h"

#include "core/numbers.h"
#include "lab/encode/bar_boxes.h"

namespace beltscan {
namespace {

// Modules.
constexpr float kSideMargin = 16;
constexpr float kHeading = 40;
constexpr float kBelowSymbol = 22;
constexpr Point kEmptyLabel = {200, 150};
constexpr float kScale = PrintedLabel::kPixelsPerModule;

// Draws in modules.
class Printer {
 public:
  Printer(Point size, const Conditions& conditions, Random& random)
      : conditions_(&conditions),
        random_(&random),
        size_(size),
        paper_(random.between(0.75, 0.9)),
        ink_(random.between(0.06, 0.16)),
        plane_(nearest(size.x * kScale), nearest(size.y * kScale), paper_) {
    ink_ += random.in_unless_fixed(conditions.fade) * (paper_ - ink_);
  }

  // Strokes between the points of a grid: to a locator they are letters, and they need no font.
  void lettering(float top, float height) {
    constexpr std::array<std::array<Point, 2>, 10> kStrokes = {{{{{0, 0}, {0, 1}}},
                                                                {{{1, 0}, {1, 1}}},
                                                                {{{0.5, 0}, {0.5, 1}}},
                                                                {{{0, 0}, {1, 0}}},
                                                                {{{0, 0.5}, {1, 0.5}}},
                                                                {{{0, 1}, {1, 1}}},
                                                                {{{0, 0}, {1, 1}}},
                                                                {{{1, 0}, {0, 1}}},
                                                                {{{0, 0}, {0, 0.5}}},
                                                                {{{1, 0.5}, {1, 1}}}}};
    const bool upright_only = random_->chance(0.15);
    const float thickness = height * random_->between(0.1, 0.2);
    const float width = height * 0.55F;
    const int letters = static_cast<int>((size_.x - 16) * random_->between(0.5, 1) / (1.5F * width));
    for (int letter = 0; letter < letters; ++letter) {
      const auto place = [&](Point point) {
        return Point{8 + (1.5F * static_cast<float>(letter) + point.x) * width, top + point.y * height} *
               kScale;
      };
      for (int count = random_->chance(0.15) ? 0 : random_->integer(2, 4); count > 0; --count) {
        const auto& ends = kStrokes[random_->integer(0, upright_only ? 1 : 9)];
        plane_.stroke(place(ends[0]), place(ends[1]), thickness * kScale, ink_);
      }
    }
  }

  void rule(float top) { fill({0, size_.x}, {top, top + 1}, ink_); }

  void symbol(const Pattern& pattern, float top, bool with_text) {
    const auto width = static_cast<float>(pattern.width());
    const float left = random_->between(kSideMargin - 3, size_.x - width - kSideMargin + 3);
    const float spread = random_->in(conditions_->ink);
    const auto extent = [](float origin, int from, int size) {
      return Interval{origin + static_cast<float>(from), origin + static_cast<float>(from + size)};
    };
    const float roughness = random_->in_unless_fixed(conditions_->roughness);
    for (const BarBox& box : bar_boxes(pattern))
      bar(extent(left, box.x, box.width).widened(spread / 2), extent(top, box.y, box.height), roughness);
    const Interval xs = {left, left + width};
    const Interval ys = extent(top, 0, pattern.height());
    crowd(xs, ys);
    if (with_text) lettering(ys.to + 3, 6);
    misprint(xs, ys);
    spoil(xs, ys);
    tear(xs, ys);
  }

  PrintedLabel finish() {
    for (int streak = nearest(random_->in_unless_fixed(conditions_->streaks)); streak > 0; --streak) {
      const float left = random_->between(kSideMargin, size_.x - kSideMargin);
      const float width = random_->between(0.3, 2.5);
      fill({left, left + width}, {0, size_.y}, random_->chance(0.6) ? ink_ : paper_);
    }
    const float light = random_->in_unless_fixed(conditions_->light);
    for (int y = 0; y < plane_.height(); ++y) {
      for (float& value : std::span(plane_.row(y), plane_.width())) value *= light;
    }
    return {std::move(plane_), size_};
  }

 private:
  void fill(Interval xs, Interval ys, float value) {
    plane_.fill({xs.from * kScale, xs.to * kScale}, {ys.from * kScale, ys.to * kScale}, value);
  }

  // Uneven ink moves each edge as a whole, makes it ragged along the bar, and mottles the bar.
  void bar(Interval xs, Interval ys, float roughness) {
    if (roughness <= 0) return fill(xs, ys, ink_);
    const auto displaced = [&](Interval edges) {
      const float from = edges.from + roughness * random_->normal();
      return Interval{from, std::max(edges.to + roughness * random_->normal(), from)};
    };
    const Interval whole = displaced(xs);
    for (int row = 0; row < nearest(ys.size()); ++row) {
      const Interval edges = displaced(whole);
      const float top = ys.from + static_cast<float>(row);
      fill(edges, {top, top + 1}, ink_ + roughness * std::abs(random_->normal()) * (paper_ - ink_));
    }
  }

  // Packs have a border, a block of colour or the ends of lines of text close beside their symbols.
  void crowd(Interval xs, Interval ys) {
    for (const float side : {-1.F, 1.F}) {
      const float zone = random_->in_unless_fixed(conditions_->quiet_zone);
      if (zone <= 0) continue;
      const auto beside = [&](float width) {
        const float edge = side < 0 ? xs.from - zone : xs.to + zone;
        return Interval{edge, edge}.joined({edge + side * width, edge + side * width});
      };
      const int kind = random_->integer(0, 2);
      if (kind == 0) fill(beside(random_->between(0.5, 4)), ys.widened(3), ink_);
      if (kind == 1) fill(beside(size_.x), ys.widened(3), random_->between(ink_, paper_));
      for (int line = 0; kind == 2 && line < nearest(ys.size() / 7); ++line) {
        const float top = ys.from + static_cast<float>(7 * line);
        fill(beside(random_->between(1, 5)), {top, top + 4}, ink_);
      }
    }
  }

  // A dot of the head fails along the whole height of the bars.
  void misprint(Interval xs, Interval ys) {
    const int runs = nearest(random_->in_unless_fixed(conditions_->dead_dots));
    const int stretches = nearest(random_->in_unless_fixed(conditions_->weak));
    if (runs + stretches == 0) return;
    const auto dots = static_cast<float>(random_->integer(3, 4));
    std::vector<float> heat(nearest(xs.size() * dots), 1);
    const auto some_dots = [&](float modules) {
      const int count = std::clamp(nearest(modules * dots), 1, count_of(heat));
      return std::span(heat).subspan(random_->integer(0, count_of(heat) - count), count);
    };
    for (int stretch = 0; stretch < stretches; ++stretch) {
      const float usual = random_->between(0.25, 0.5);
      for (float& dot : some_dots(random_->between(10, 40))) dot = usual * random_->between(0.6, 1.3);
    }
    for (int run = 0; run < runs; ++run)
      std::ranges::fill(some_dots(random_->in(conditions_->dead_width)), 0);

    constexpr int kParts = 12;  // of a pixel
    for (int x = nearest((xs.from - 1) * kScale); x < nearest((xs.to + 1) * kScale); ++x) {
      float share = 0;
      for (int part = 0; part < kParts; ++part) {
        const float place = (static_cast<float>(x) + (static_cast<float>(part) + 0.5F) / kParts) / kScale;
        share += heat[std::clamp(static_cast<int>((place - xs.from) * dots), 0, count_of(heat) - 1)] / kParts;
      }
      for (int y = nearest(ys.from * kScale); y < nearest(ys.to * kScale); ++y)
        plane_.row(y)[x] = paper_ + share * (plane_.row(y)[x] - paper_);
    }
  }

  void tear(Interval xs, Interval ys) {
    const float share = random_->in_unless_fixed(conditions_->tear);
    if (share <= 0) return;
    const Interval gone =
        random_->chance(0.5) ? Interval{0, xs.at(share)} : Interval{xs.at(1 - share), size_.x};
    fill(gone, ys.widened(2), random_->between(0.25, 0.5));
  }

  void spoil(Interval xs, Interval ys) {
    for (int scratch = nearest(random_->in(conditions_->damage)); scratch > 0; --scratch) {
      const float from = random_->between(0.1, 0.9);
      const float to = from + random_->between(0.1, 0.35) * (from < 0.5F ? 1.F : -1.F);
      plane_.stroke(Point{xs.at(from), ys.from - 1} * kScale, Point{xs.at(to), ys.to + 1} * kScale,
                    random_->between(1.5, 3.5) * kScale, scratch % 2 == 0 ? ink_ : paper_);
    }
    const float blot = random_->in(conditions_->blot);
    const float blot_middle = xs.at(random_->between(0.1, 0.9));
    fill(Interval{blot_middle, blot_middle}.widened(blot / 2), ys.widened(1),
         random_->chance(0.6) ? paper_ : ink_);
    const float glare = random_->in(conditions_->glare) * (paper_ - ink_);
    if (glare > 0) add_glare({xs.at(random_->between(0.2, 0.8)), ys.middle()}, ys.size(), glare);
  }

  void add_glare(Point middle, float reach, float brightness) {
    const float lean = random_->between(0.3, 2.5);
    const Point normal = unit({1, random_->chance(0.5) ? lean : -lean});
    const float half_width = random_->between(5, 10);
    for (int y = 0; y < plane_.height(); ++y) {
      for (int x = 0; x < plane_.width(); ++x) {
        const Point place = Point{static_cast<float>(x), static_cast<float>(y)} * (1 / kScale) - middle;
        const float distance = square(dot(place, normal) / half_width) + square(place.y / reach);
        if (distance < 8) plane_.row(y)[x] += brightness * std::exp(-distance);
      }
    }
  }

  const Conditions* conditions_;
  Random* random_;
  Point size_;
  float paper_;
  float ink_;
  Plane plane_;
};

}  // namespace

Point label_size(std::span<const Pattern> symbols, float gap) {
  if (symbols.empty()) return kEmptyLabel;
  Point size = {0, kHeading};
  for (const Pattern& pattern : symbols) {
    size.x = std::max(size.x, static_cast<float>(pattern.width()) + 2 * kSideMargin);
    size.y +=
        static_cast<float>(pattern.height()) + (gap > 0 && &pattern != &symbols.back() ? gap : kBelowSymbol);
  }
  return size;
}

PrintedLabel print_label(std::span<const Pattern> symbols, float gap, const Conditions& conditions,
                         Random& random) {
  const Point size = label_size(symbols, gap);
  Printer printer(size, conditions, random);
  printer.lettering(5, 7);
  printer.lettering(17, 11);
  float top = kHeading;
  for (const Pattern& pattern : symbols) {
    const bool is_close = gap > 0 && &pattern != &symbols.back();
    if (gap == 0 || &pattern == &symbols.front()) printer.rule(top - 7);
    printer.symbol(pattern, top, !is_close);
    top += static_cast<float>(pattern.height()) + (is_close ? gap : kBelowSymbol);
  }
  while (top + 16 < size.y) {
    const float height = random.between(5, 11);
    printer.lettering(top, height);
    top += height + 5;
  }
  return printer.finish();
}

}  // namespace beltscan
