#include "core/read/check_choice.h"

namespace beltscan {
namespace {

Parse with(Parse parse, const Substitution& change) {
  parse.glyphs[change.place].index = change.glyph;
  return parse;
}

// Whether `test` holds for any reading with two other characters, or one. A repair has spent the check on its
// character, so that is then one of the two.
template <typename Test>
bool any_second_reading(const Parse& parse, const InkRuling& ruling, const Test& test) {
  const bool repairs = !ruling.others.empty();
  std::vector<Substitution> firsts = ruling.originals;
  if (repairs) {
    std::erase_if(firsts, [&](const Substitution& one) { return one.place != ruling.doubtful; });
    firsts.push_back({ruling.doubtful, parse.glyphs[ruling.doubtful].index});
    for (const int glyph : ruling.others) firsts.push_back({ruling.doubtful, glyph});
  }
  return std::ranges::any_of(firsts, [&](const Substitution& first) {
    const Parse changed = with(parse, first);
    return test(changed) || std::ranges::any_of(ruling.originals, [&](const Substitution& second) {
             const bool is_new_pair = repairs ? second.place != first.place : second.place > first.place;
             return is_new_pair && test(with(changed, second));
           });
  });
}

}  // namespace

CheckChoice choose_by_check(const Parse& parse, const InkRuling& ruling,
                            const std::function<std::optional<Match>(const Parse&)>& match_whole) {
  const auto passes = [](const std::optional<Match>& reading) { return reading && reading->check_holds; };
  std::optional<Match> match = match_whole(parse);
  for (auto glyph = ruling.others.begin(); glyph != ruling.others.end() && !passes(match); ++glyph) {
    if (auto other = match_whole(with(parse, {ruling.doubtful, *glyph})); passes(other))
      match = std::move(other);
  }
  if (!match || !match->check_holds) return {match};
  const Match& chosen = *match;
  const Verdict verdict =
      (ruling.others.empty() ? Verdict() : judge_repair(chosen))
          .unless(rule::kSecondReading, any_second_reading(parse, ruling, [&](const Parse& other) {
                    const auto reading = match_whole(other);
                    return reading && reading->check_holds && !reading->says_the_same_as(chosen);
                  }));
  return {match, verdict};
}

}  // namespace beltscan
