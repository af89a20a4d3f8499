#include "core/symbology/code128.h"

#include <utility>

#include "core/symbology/edge_table.h"
#include "core/symbology/traits.h"

namespace beltscan {
namespace {

using namespace code128;

constexpr EdgeTable<6, 11> kTable(kPatterns);
// Modules. Start, stop and check leave little to a quiet zone, and labels often skimp on it.
constexpr float kQuietZone = 2.5F;

// Turns the values between start and check into a message.
class Interpreter {
 public:
  Interpreter(int start, Match& match) : match_(&match), set_(static_cast<CodeSet>(start - kStartA)) {}

  void take(int value) {
    const CodeSet set = shifted_ ? other_letter_set() : set_;
    const bool follows_fnc4 = std::exchange(follows_fnc4_, false);
    shifted_ = false;
    if (value == kFnc1) {
      take_fnc1();
    } else if (set == CodeSet::kC && value < kCodeB) {
      match_->data += {static_cast<char>('0' + value / 10), static_cast<char>('0' + value % 10)};
    } else if (value < kFnc3) {
      const int ascii = set == CodeSet::kA && value >= 64 ? value - 64 : value + 32;
      match_->data +=
          static_cast<char>(extended_ != std::exchange(extend_next_, false) ? ascii + 128 : ascii);
    } else if (value == (set == CodeSet::kA ? kCodeA : kCodeB) && set != CodeSet::kC) {
      take_fnc4(follows_fnc4);
    } else {
      take_control(value);
    }
    ++place_;
  }

 private:
  enum class CodeSet : std::uint8_t { kA, kB, kC };

  [[nodiscard]] CodeSet other_letter_set() const { return set_ == CodeSet::kA ? CodeSet::kB : CodeSet::kA; }

  void take_fnc1() {
    const std::string& data = match_->data;
    const bool unmarked = match_->aim_id == "]C0";
    const bool letter = data.size() == 1 && (data[0] | 0x20) >= 'a' && (data[0] | 0x20) <= 'z';
    if (unmarked && data.empty()) {
      match_->symbology = Symbology::kGs1128;
      match_->aim_id = "]C1";
    } else if (unmarked && place_ == 1 && (letter || data.size() == 2)) {
      match_->aim_id = "]C2";
    } else {
      match_->data += '\x1D';
    }
  }

  // One FNC4 flips the next character into or out of the upper half of Latin-1; two flip all that follow.
  void take_fnc4(bool is_second) {
    if (is_second) extended_ = !extended_;
    extend_next_ = !is_second;
    follows_fnc4_ = !is_second;
  }

  void take_control(int value) {
    if (value == kFnc3) match_->reader_init = true;
    if (value == kFnc2) match_->message_append = true;
    if (value == kShift) shifted_ = true;
    if (value >= kCodeC) set_ = static_cast<CodeSet>(kCodeA - value);
  }

  Match* match_;
  CodeSet set_;
  int place_ = 0;
  bool shifted_ = false;
  bool extended_ = false;
  bool extend_next_ = false;
  bool follows_fnc4_ = false;
};

bool is_start(int value) {
  return value >= kStartA && value <= kStartC;
}

std::optional<Match> match_code128(const Runs& runs, int first, const DecodeOptions& /*options*/) {
  // Every start begins with a wide bar and a narrow one.
  if (!runs.has(first, 4 * 6 + 1) || runs[first] <= runs[first + 2]) return std::nullopt;
  const auto start = kTable.match(runs.from(first));
  CharacterTrack track;
  if (!is_start(start.value) || !track.accept(start)) return std::nullopt;
  if (!runs.is_quiet_or_edge(first - 1, kQuietZone * track.module())) return std::nullopt;

  std::vector<int> values = {start.value};
  int next = first + 6;
  for (; values.back() != kStop; next += 6) {
    if (!runs.has(next, 7)) return std::nullopt;
    const auto hit = kTable.match(runs.from(next));
    if (!track.accept(hit) || is_start(hit.value)) return std::nullopt;
    values.push_back(hit.value);
  }
  const float last_pair = runs.sum(next - 1, 2) / track.module();
  if (values.size() < 4 || std::abs(last_pair - 3) > 0.8F) return std::nullopt;
  if (!runs.is_quiet_or_edge(next + 1, kQuietZone * track.module())) return std::nullopt;
  const std::span<const int> checked(values.data(), values.size() - 2);

  Match match{Symbology::kCode128, {}, "]C0", first, next, static_cast<float>(11 * values.size() + 2),
              track.clarity()};
  match.check_holds = check_value(checked) == values[checked.size()];
  match.may_be_a_row = values[0] == kStartA && values[1] >= kShift && values[1] <= kCodeB;
  Interpreter interpreter(values.front(), match);
  for (const int value : checked.subspan(1)) interpreter.take(value);
  return match;
}

Lattice code128_lattice() {
  return Lattice::looped(Symbology::kCode128, {std::span(kPatterns).subspan(kStartA, 3)},
                         {std::span(kPatterns).first(kStartA)},
                         GlyphSet::one(std::string(kPatterns[kStop]) + '2'));
}

}  // namespace

extern constinit const Traits kCode128Traits = {
    .info = {Symbology::kCode128, "code128", true, 1, "Code 128, and GS1-128 with it"},
    .check = CheckStrength::catching_any_one(103),
    .match = match_code128,
    .lattice = code128_lattice,
    .encoder = "CODE128",
};

extern constinit const Traits kGs1128Traits = {
    .info = {Symbology::kGs1128, "gs1-128", true, 1, "GS1-128, split into Application Identifiers"},
    .other_names = "ucc128 ean128 uccean128",
    .check = CheckStrength::catching_any_one(103),
    .match = match_code128,
    .has_bars_of = Symbology::kCode128,
    .encoder = "GS1_128",
};

}  // namespace beltscan
