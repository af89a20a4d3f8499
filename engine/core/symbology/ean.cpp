// EAN-13, UPC-A, EAN-8 and UPC-E, and their add-ons.

#include <algorithm>

#include "core/symbology/check_digit.h"
#include "core/symbology/edge_table.h"
#include "core/symbology/traits.h"

namespace beltscan {
namespace {

// Set A (and C, with the colours swapped), then set B, which is set A backwards.
constexpr std::array<std::string_view, 20> kPatterns = {
    "3211", "2221", "2122", "1411", "1132", "1231", "1114", "1312", "1213", "3112",
    "1123", "1222", "2212", "1141", "2311", "1321", "4111", "2131", "3121", "2113"};
constexpr EdgeTable<4, 7> kTable(kPatterns);

// Which digits are of set B, by the digit that the choice stands for.
constexpr std::array<std::string_view, 10> kEan13Sets = {"AAAAAA", "AABABB", "AABBAB", "AABBBA", "ABAABB",
                                                         "ABBAAB", "ABBBAA", "ABABAB", "ABABBA", "ABBABA"};
constexpr std::array<std::string_view, 10> kUpcESets = {"BBBAAA", "BBABAA", "BBAABA", "BBAAAB", "BABBAA",
                                                        "BAABBA", "BAAABB", "BABABA", "BABAAB", "BAABAB"};
constexpr std::array<std::string_view, 4> kAddon2Sets = {"AA", "AB", "BA", "BB"};

// Modules. The standard asks for 7 to 11. The short symbols need more than any space inside a long one.
constexpr float kLongQuietZone = 2.8F;
constexpr float kShortQuietZone = 4.8F;
constexpr float kMaxAddonGap = 15;
constexpr int kToTwin = 6;            // from 1 to 7, and from 2 to 8
constexpr float kClearOfTwin = 0.6F;  // a margin
constexpr float kMaxDigitGrowth = 1.3F;
constexpr float kGuardTolerance = 0.65F;  // modules, on a bar and a space together

template <std::size_t kCount>
int index_of(const std::array<std::string_view, kCount>& table, std::string_view sets) {
  const auto found = std::find(table.begin(), table.end(), sets);
  return found == table.end() ? -1 : static_cast<int>(found - table.begin());
}

// Reads digits and guards. 1 and 7, and 2 and 8, have the same edge distances and differ in their bars'
// share, so they are told apart last, when the other digits have shown the bar growth.
class DigitReader {
 public:
  DigitReader(const Runs& runs, int first, float module) : runs_(&runs), next_(first), module_(module) {}

  bool guard(int elements) {
    if (!runs_->has(next_, elements)) return false;
    for (int i = next_; i + 1 < next_ + elements; ++i) {
      if (std::abs(runs_->sum(i, 2) / module_ - 2) > kGuardTolerance) return false;
    }
    next_ += elements;
    return true;
  }

  bool digits(int count) {
    for (int i = 0; i < count; ++i, next_ += 4) {
      if (!runs_->has(next_, 4)) return false;
      const auto hit = kTable.match(runs_->from(next_));
      if (!hit || !within_factor(hit.module, module_, kMaxDigitGrowth)) return false;
      module_ = hit.module;
      read_[count_++] = {hit.value, hit.margin, hit.ink, next_ % 2 == 1 ? 1.F : -1.F};
    }
    return true;
  }

  // Fills `text` and `sets`.
  bool resolve(float ink_guess) {
    // The guess counts for half a digit.
    float ink_sum = ink_guess / 2;
    float weight = 0.5F;
    for (const Digit& digit : std::span(read_.data(), count_)) {
      if (has_twin(digit.value)) continue;
      ink_sum += digit.ink * digit.colour;
      weight += 1;
    }
    for (const Digit& digit : std::span(read_.data(), count_)) {
      float excess = digit.ink - ink_sum / weight * digit.colour;
      int value = digit.value % 10;
      float margin = digit.margin;
      if (has_twin(digit.value)) {
        const float twin_excess = digit.value < 10 ? -1 : 1;
        const float towards_twin = excess * twin_excess;
        const float twin_margin = 2 * std::abs(towards_twin - 0.5F);
        margin = std::min(margin, twin_margin);
        if (towards_twin > 0.5F) {
          value += kToTwin;
          excess -= twin_excess;
        } else if (twin_margin < kClearOfTwin) {
          doubtful |= 1U << text.size();
        }
      }
      if (std::abs(excess) > 0.6F) return false;
      clarity.add(margin);
      text += static_cast<char>('0' + value);
      sets += digit.value < 10 ? 'A' : 'B';
    }
    return true;
  }

  [[nodiscard]] int next() const { return next_; }
  [[nodiscard]] float module() const { return module_; }

  std::string text;
  std::string sets;
  Clarity clarity;
  unsigned doubtful = 0;  // a bit for each 1 or 2 in `text` that is nearly a 7 or an 8

 private:
  struct Digit {
    int value;
    float margin;
    float ink;
    float colour;  // 1 where it begins with a bar, else -1
  };

  static bool has_twin(int value) { return value % 10 == 1 || value % 10 == 2; }

  const Runs* runs_;
  int next_;
  float module_;
  std::array<Digit, 12> read_{};
  std::size_t count_ = 0;
};

// The bar growth that a bar and a space of one module each show.
float guard_ink(const Runs& runs, int bar, float module) {
  return (runs[bar] - runs[bar + 1]) / (2 * module);
}

std::string read_addon(const Runs& runs, int first, float module, int digits) {
  if (!runs.has(first, 3) || runs[first - 1] > kMaxAddonGap * module) return {};
  if (std::abs(runs.sum(first + 1, 2) / module - 3) > 0.9F) return {};
  if (std::abs(runs.sum(first, 2) / module - 2) > 0.8F) return {};
  DigitReader reader(runs, first + 3, module);
  for (int digit = 0; digit < digits; ++digit) {
    if ((digit > 0 && !reader.guard(2)) || !reader.digits(1)) return {};
  }
  // The first two digits of five could pass for an add-on of two, so the frame's edge will not do.
  if (!runs.is_quiet(reader.next(), 3 * reader.module()) && (digits == 2 || reader.next() + 1 < runs.size()))
    return {};
  if (!reader.resolve(guard_ink(runs, first, module))) return {};
  const auto digit = [&](int place) { return reader.text[place] - '0'; };
  const std::string_view sets =
      digits == 2
          ? kAddon2Sets[(10 * digit(0) + digit(1)) % 4]
          : kUpcESets[(3 * (digit(0) + digit(2) + digit(4)) + 9 * (digit(1) + digit(3))) % 10].substr(1);
  return reader.sets == sets ? reader.text : std::string();
}

// These give the text with the check digit as it is printed, or nothing where the sets make no symbol.
std::optional<std::string> upce_text(const DigitReader& reader) {
  std::string sets = reader.sets;
  const char system = sets[0] == 'B' ? '0' : '1';
  if (system == '1')
    std::transform(sets.begin(), sets.end(), sets.begin(), [](char set) { return set == 'A' ? 'B' : 'A'; });
  const int check = index_of(kUpcESets, sets);
  if (check < 0) return std::nullopt;
  return system + reader.text + static_cast<char>('0' + check);
}

std::optional<std::string> ean13_text(const DigitReader& reader) {
  const int leading = index_of(kEan13Sets, std::string_view(reader.sets).substr(0, 6));
  if (leading < 0 || !reader.sets.ends_with("AAAAAA")) return std::nullopt;
  return static_cast<char>('0' + leading) + reader.text;
}

std::optional<std::string> ean8_text(const DigitReader& reader) {
  return reader.sets == "AAAAAAAA" ? std::optional(reader.text) : std::nullopt;
}

struct Layout {
  Symbology symbology;
  int left_digits;
  int right_digits;
  float quiet_zone;
  std::string_view aim_id;
  std::optional<std::string> (*text)(const DigitReader&);
};

constexpr std::array<Layout, 3> kLayouts = {{{Symbology::kEan13, 6, 6, kLongQuietZone, "]E0", ean13_text},
                                             {Symbology::kEan8, 4, 4, kShortQuietZone, "]E4", ean8_text},
                                             {Symbology::kUpcE, 6, 0, kShortQuietZone, "]E0", upce_text}}};

bool check_holds(const std::string& text, const Layout& layout) {
  return ends_with_mod10(layout.right_digits > 0 ? text : upce_as_upca(text) + text.back());
}

// Blur evens out narrow and wide elements, which makes a 1 of a 7 and a 2 of an 8. It does so to all of them
// at once, and three such digits may pass the check together. Edges cannot then tell which text is printed.
bool has_valid_twin(DigitReader reader, const Layout& layout) {
  const std::string read = reader.text;
  for (unsigned changed = reader.doubtful; changed != 0; changed = (changed - 1) & reader.doubtful) {
    for (std::size_t place = 0; place < read.size(); ++place)
      reader.text[place] = static_cast<char>(read[place] + ((changed >> place & 1) != 0 ? kToTwin : 0));
    if (const auto text = layout.text(reader); text && check_holds(*text, layout)) return true;
  }
  return false;
}

std::optional<Match> match_layout(const Runs& runs, int first, const Layout& layout) {
  const bool two_halves = layout.right_digits > 0;
  const int elements = 4 * (layout.left_digits + layout.right_digits) + (two_halves ? 11 : 9);
  if (!runs.has(first, elements)) return std::nullopt;
  const float start_module = runs.sum(first + 1, 6) / 9;
  const float stop_module = runs.sum(first + elements - 6, 6) / (two_halves ? 8.5F : 6);
  // Half of an EAN-13 that the frame's edge cuts off can pass for a UPC-E.
  const float stop_zone = layout.quiet_zone * stop_module;
  if (!runs.is_quiet_or_edge(first - 1, layout.quiet_zone * start_module)) return std::nullopt;
  if (!runs.is_quiet_or_edge(first + elements, 0.8F * stop_zone)) return std::nullopt;
  if (!two_halves && !runs.is_quiet(first + elements, stop_zone)) return std::nullopt;

  DigitReader reader(runs, first, start_module);
  if (!reader.guard(3) || !reader.digits(layout.left_digits) || !reader.guard(two_halves ? 5 : 6))
    return std::nullopt;
  if (two_halves && (!reader.digits(layout.right_digits) || !reader.guard(3))) return std::nullopt;
  if (!reader.resolve(guard_ink(runs, first + 4 * layout.left_digits + 4, reader.module())))
    return std::nullopt;
  auto text = layout.text(reader);
  if (!text) return std::nullopt;

  const int modules = 7 * (layout.left_digits + layout.right_digits) + (two_halves ? 11 : 9);
  Match match{layout.symbology,  std::move(*text),
              layout.aim_id,     first,
              reader.next() - 1, static_cast<float>(modules),
              reader.clarity};
  match.check_holds = check_holds(match.data, layout);
  if (match.check_holds && reader.doubtful != 0 && has_valid_twin(reader, layout)) return std::nullopt;
  for (const int digits : {5, 2}) {
    if (match.addon.empty()) match.addon = read_addon(runs, reader.next() + 1, reader.module(), digits);
  }
  return match;
}

std::optional<Match> match_ean(const Runs& runs, int first, const DecodeOptions& /*options*/) {
  for (const Layout& layout : kLayouts) {
    auto match = match_layout(runs, first, layout);
    if (!match) continue;
    if (match->symbology == Symbology::kEan13 && match->data[0] == '0') {
      match->symbology = Symbology::kUpcA;
      match->data.erase(0, 1);
    }
    return match;
  }
  return std::nullopt;
}

// Only number system 1 has the sets of an EAN-13's left half.
bool may_be_half_an_ean13(const Match& match) {
  return match.data[0] == '1' && match.addon.empty();
}

enum Set : std::uint8_t { kOpening, kEither, kSetA, kCentre, kSetC, kClosing, kShortClosing };

std::vector<GlyphSet> glyph_sets() {
  const std::span<const std::string_view> set_a = std::span(kPatterns).first(10);
  return {GlyphSet::one("111"),          {kPatterns, false}, {set_a, false},
          GlyphSet::one("11111", false), {set_a, true},      GlyphSet::one("111"),
          GlyphSet::one("111111", false)};
}

Lattice ean13_lattice() {
  return Lattice::fixed(Symbology::kEan13, glyph_sets(),
                        {kOpening, kSetA, kEither, kEither, kEither, kEither, kEither, kCentre, kSetC, kSetC,
                         kSetC, kSetC, kSetC, kSetC, kClosing},
                        95);
}

Lattice ean8_lattice() {
  return Lattice::fixed(Symbology::kEan8, glyph_sets(),
                        {kOpening, kSetA, kSetA, kSetA, kSetA, kCentre, kSetC, kSetC, kSetC, kSetC, kClosing},
                        67);
}

Lattice upce_lattice() {
  return Lattice::fixed(Symbology::kUpcE, glyph_sets(),
                        {kOpening, kEither, kEither, kEither, kEither, kEither, kEither, kShortClosing}, 51);
}

std::span<const Lattice> addon_lattices() {
  static const std::array kBoth = [] {
    const GlyphSet digits = {kPatterns, false};
    const std::vector sets = {GlyphSet::one("112"), digits, GlyphSet::one("11", false), digits};
    return std::array{Lattice::fixed(Symbology::kEan13, sets, {0, 1, 2, 1, 2, 1, 2, 1, 2, 3}, 47),
                      Lattice::fixed(Symbology::kEan13, sets, {0, 1, 2, 3}, 20)};
  }();
  return kBoth;
}

}  // namespace

extern constinit const Traits kEan13Traits = {
    .info = {Symbology::kEan13, "ean13", true, 1, "EAN-13, with add-ons"},
    .check = CheckStrength::catching_any_one(10),
    .addons = addon_lattices,
    .match = match_ean,
    .lattice = ean13_lattice,
    .encoder = "EANX_CHK",
    .alphabet = kDigits,
};

extern constinit const Traits kUpcATraits = {
    .info = {Symbology::kUpcA, "upca", true, 1, "UPC-A, with add-ons"},
    .check = CheckStrength::catching_any_one(10),
    .addons = addon_lattices,
    .match = match_ean,
    .has_bars_of = Symbology::kEan13,
    .encoder = "UPCA_CHK",
    .alphabet = kDigits,
};

extern constinit const Traits kEan8Traits = {
    .info = {Symbology::kEan8, "ean8", true, 1, "EAN-8"},
    .check = CheckStrength::catching_any_one(10),
    .addons = addon_lattices,
    .match = match_ean,
    .lattice = ean8_lattice,
    .encoder = "EANX_CHK",
    .alphabet = kDigits,
};

extern constinit const Traits kUpcETraits = {
    .info = {Symbology::kUpcE, "upce", true, 1, "UPC-E, number systems 0 and 1, with add-ons"},
    // The last of its six digits says where the zeros go, so the check lets a few single errors through.
    // Its check digit is in the digits' parities, and two of the 64 ways to choose those fit a number.
    .check = {0.005F, 1 / 32.F, 1 / 32.F},
    .addons = addon_lattices,
    .may_be_a_part = may_be_half_an_ean13,
    .match = match_ean,
    .lattice = upce_lattice,
    .encoder = "UPCE_CHK",
    .alphabet = kDigits,
};

}  // namespace beltscan
