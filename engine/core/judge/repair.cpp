#include "core/judge/repair.h"

#include "core/gs1/element_string.h"
#include "core/symbology/traits.h"

namespace beltscan {
namespace {

// Modules of ink.
constexpr float kSureMargin = 0.6F;  // a rival that costs less than this more leaves its character in doubt
constexpr float kLacksInk = 0.15F;
constexpr int kMostTries = 8;

struct Substitution {
  std::size_t place;
  int glyph;
};

Parse with(Parse parse, const Substitution& change) {
  parse.glyphs[change.place].index = change.glyph;
  return parse;
}

// The least sure character, if it is in doubt because it lacks ink.
std::optional<std::size_t> find_doubtful(const InkFit& fit) {
  const auto least = std::ranges::min_element(fit.characters, {}, &InkFit::Character::margin);
  if (least->margin() >= kSureMargin || least->missing < kLacksInk) return std::nullopt;
  return least - fit.characters.begin();
}

// What each character may have been instead: it fits nearly as well, or it would if a fault that has moved an
// edge had taken whole modules too.
std::vector<Substitution> find_alternatives(const InkFit& fit) {
  std::vector<Substitution> alternatives;
  for (std::size_t place = 0; place < fit.characters.size(); ++place) {
    for (const InkFit::Rival& rival : fit.characters[place].rivals) {
      if (rival.may_be_original || rival.margin < kSureMargin) alternatives.push_back({place, rival.glyph});
    }
  }
  return alternatives;
}

// Whether `test` holds for any reading with one or two other characters. A repair has spent the check on its
// character, so that is then one of the two.
template <typename Test>
bool any_second_reading(const InkFit& fit, std::optional<std::size_t> repaired, const Test& test) {
  const std::vector<Substitution> seconds = find_alternatives(fit);
  std::vector<Substitution> firsts = seconds;
  if (repaired) {
    std::erase_if(firsts, [&](const Substitution& one) { return one.place != *repaired; });
    firsts.push_back({*repaired, fit.parse.glyphs[*repaired].index});
  }
  return std::ranges::any_of(firsts, [&](const Substitution& first) {
    const Parse changed = with(fit.parse, first);
    return test(changed) || std::ranges::any_of(seconds, [&](const Substitution& second) {
             const bool is_new_pair = repaired ? second.place != first.place : second.place > first.place;
             return is_new_pair && test(with(changed, second));
           });
  });
}

}  // namespace

InkChoice choose_by_check(const InkFit& fit, const CheckStrength& check, bool may_repair,
                          const std::function<std::optional<Match>(const Parse&)>& match_whole) {
  const auto passes = [](const std::optional<Match>& match) { return match && match->check_holds; };
  InkChoice choice = {match_whole(fit.parse), can_repair(check) ? find_doubtful(fit) : std::nullopt};
  if (const auto place = choice.repaired) {
    const std::vector<InkFit::Rival>& rivals = fit.characters[*place].rivals;
    const std::span near(rivals.begin(),
                         std::ranges::lower_bound(rivals, kSureMargin, {}, &InkFit::Rival::margin));
    choice.tries += count_of(near);
    choice.objection = Verdict()
                           .unless(rule::kNoRepair, !may_repair)
                           .at_most(rule::kManyReadings, static_cast<float>(choice.tries), kMostTries);
    for (const InkFit::Rival& rival : near) {
      if (passes(choice.match) || !choice.objection.passed()) break;
      if (auto other = match_whole(with(fit.parse, {*place, rival.glyph})); passes(other))
        choice.match = std::move(other);
    }
  }
  // With no check, every rival is a valid reading, and the risk weighs how near it comes.
  if (!choice.match || !choice.match->check_holds || !choice.objection.passed() || check.more_wrong == 1)
    return choice;
  const Match& chosen = *choice.match;
  // Invalid GS1 data is far more likely a second fault than the label's own.
  choice.objection =
      Verdict()
          .unless(rule::kRepairedInvalid,
                  choice.repaired && chosen.is_gs1() && !gs1::parse(chosen.data).valid)
          .unless(rule::kSecondReading, any_second_reading(fit, choice.repaired, [&](const Parse& other) {
                    const auto second = match_whole(other);
                    return second && second->check_holds && !second->says_the_same_as(chosen);
                  }));
  return choice;
}

}  // namespace beltscan
