#include "core/judge/risk.h"

#include <limits>

#include "core/gs1/element_string.h"
#include "core/judge/risk_model.h"
#include "core/judge/rules.h"
#include "core/symbology/profile_table.h"

namespace beltscan {
namespace {

constexpr float kNoSuchReading = std::numeric_limits<float>::infinity();  // as odds

// Doubles are rounded to floats, so that the last bit of a processor's own power function does not show.
float factor_of(float weight) {
  return static_cast<float>(std::pow(10.0, double{weight}));
}
float weight_of(float odds) {
  return static_cast<float>(std::log10(double{odds}));
}

std::size_t index_of(std::string_view symbology) {
  const auto traits =
      std::ranges::find(registry(), symbology, [](const Traits* one) { return one->info.name; });
  return static_cast<std::size_t>((*traits)->info.id);
}

struct BoundModel {
  const ErrorModel* model;
  float base;
};

std::span<const BoundModel> models_for(const Reading& reading) {
  static const std::vector<ErrorModel> kModels = fitted_error_models();
  static const auto kBound = [] {
    std::array<std::array<std::vector<BoundModel>, kSymbologyCount>, kMethodNames.size()> bound;
    for (const ErrorModel& model : kModels) {
      for (const auto& [name, base] : model.bases)
        bound.at(static_cast<std::size_t>(model.method)).at(index_of(name)).push_back({&model, base});
    }
    return bound;
  }();
  return kBound.at(static_cast<std::size_t>(reading.method))
      .at(static_cast<std::size_t>(bars_of(reading.match.symbology)));
}

float odds_by(const BoundModel& bound, const Reading& reading) {
  float weight = bound.base;
  for (const auto& [measure, curve] : bound.model->terms) {
    if (const auto value = reading.measured(measure)) weight += curve(*value);
  }
  return factor_of(weight);
}

// A symbology that the weights do not know gets infinite odds, until they are fitted again.
float own_odds(const Reading& reading) {
  const std::span<const BoundModel> models = models_for(reading);
  float odds = models.empty() ? kNoSuchReading : 0;
  for (const BoundModel& bound : models)
    odds += odds_by(bound, reading) * through_check(reading, bound.model->kind);
  return odds;
}

bool has_no_check(const Match& match) {
  return match.check.more_wrong >= 1;
}

std::size_t kind_of(Method method) {
  if (method == Method::kInkFit) return 1;
  return method == Method::kBlurFit || method == Method::kBlurredInkFit ? 2 : 0;
}

// The least own odds among the readings of one place, by what they say of one text.
struct Opinions {
  Opinions() { same.fill(kNoSuchReading); }

  void add(const Reading& other, const Match& text) {
    const Match& match = other.match;
    const auto keep_least = [&](float& odds) { odds = std::min(odds, own_odds(other)); };
    if (!match.check_holds) {
      // A reading whose own check fails is judged as if it held, to tell whether the label's check is to
      // blame.
      if (match.symbology == text.symbology && text.check_holds) keep_least(failed);
    } else if (!match.says_the_same_as(text)) {
      keep_least(rival);
    } else if (other.objection.passed()) {
      add_same(other);
    }
  }

  void add_same(const Reading& reading) {
    const float odds = own_odds(reading);
    const std::size_t kind = kind_of(reading.method);
    same.at(kind) = std::min(same.at(kind), odds);
    worst_same.at(kind) = std::max(worst_same.at(kind), odds);
  }

  std::array<float, kKindsOfMethod> same{};
  // The highest odds. The best of many tries flatters a text.
  std::array<float, kKindsOfMethod> worst_same{};
  float rival = kNoSuchReading;
  float failed = kNoSuchReading;
};

const AgreementModel& agreement() {
  static const AgreementModel kModel = fitted_agreement_model();
  return kModel;
}

std::optional<float> agreement_base(std::size_t kind, Symbology symbology) {
  static const auto kBases = [] {
    std::array<std::array<std::optional<float>, kSymbologyCount>, kKindsOfMethod> bases;
    for (std::size_t own = 0; own < kKindsOfMethod; ++own) {
      for (const auto& [name, base] : agreement().by_safest.at(own).bases)
        bases.at(own).at(index_of(name)) = base;
    }
    return bases;
  }();
  return kBases.at(kind).at(static_cast<std::size_t>(bars_of(symbology)));
}

// The odds of a text as one kind of method gave it, with the support of the others.
float odds_by_kind(std::size_t kind, const Opinions& opinions, const Match& match) {
  const AgreementModel& model = agreement();
  const float least = opinions.same.at(kind);
  const auto base = agreement_base(kind, match.symbology);
  if (!base || least == kNoSuchReading) return kNoSuchReading;
  const float own = weight_of(least);
  float weight = *base + model.power * own + model.own(own) +
                 model.spread(weight_of(opinions.worst_same.at(kind)) - own) +
                 model.rival(weight_of(opinions.rival)) + model.failed(weight_of(opinions.failed));
  if (has_no_check(match)) weight += model.unchecked(own);
  const auto* curve = model.by_safest.at(kind).support.begin();
  for (std::size_t other = 0; other < kKindsOfMethod; ++other) {
    if (other == kind) continue;
    // A kind of method that has not given the text counts as even odds. The curves were fitted on support
    // that is no safer than the reading itself.
    const float odds = opinions.same.at(other);
    weight += (*curve++)(odds == kNoSuchReading ? 0 : weight_of(std::max(odds, least)));
  }
  return factor_of(weight);
}

// It is the least over the kinds, so that a reading which agrees takes nothing from the others.
float combined_odds(const Opinions& opinions, const Match& match) {
  float odds = kNoSuchReading;
  for (std::size_t kind = 0; kind < kKindsOfMethod; ++kind)
    odds = std::min(odds, odds_by_kind(kind, opinions, match));
  return odds;
}

}  // namespace

float odds_of_nonsense(const Reading& reading) {
  float odds = 0;
  for (const BoundModel& bound : models_for(reading))
    odds += bound.model->kind >= ErrorKind::kMostWrong ? odds_by(bound, reading) : 0;
  return odds;
}

float through_check(const Reading& reading, ErrorKind kind) {
  const CheckStrength& check = reading.match.check;
  const auto tries = static_cast<float>(reading.tries);
  if (kind == ErrorKind::kPart) return tries * check.part;
  // A repair has spent the check on one character, and each reading of that is a chance for another error.
  return kind == ErrorKind::kOneWrong && !reading.is_repaired ? check.one_wrong : tries * check.more_wrong;
}

bool bears_on(const Reading& other, const Reading& reading) {
  return !other.match.piece && !reading.match.piece && other.objection.rule != &rule::kNotEnabled &&
         share_a_centre(other.corners, reading.corners);
}

float risk_of(const Reading& reading, std::span<const Reading> others) {
  // No test can tell smaller risks apart. Without a check, damage may also have made a perfect other symbol.
  const float least = has_no_check(reading.match) ? 5e-5F : 1e-7F;
  Opinions opinions;
  opinions.add_same(reading);
  for (const Reading& other : others) {
    if (bears_on(other, reading)) opinions.add(other, reading.match);
  }
  const float odds = combined_odds(opinions, reading.match) * factor_of_data(reading.match);
  return std::max(1 / (1 + 1 / odds), least);
}

// These factors are not fitted, because the simulated labels' data is random.
float factor_of_data(const Match& match) {
  // Most misread GS1 data breaks GS1's rules, and few labels do.
  constexpr float kInvalidGs1 = 20;
  // Most ITFs of 14 digits end in GS1's check digit, and one misread one in ten does.
  constexpr float kValidItf14 = 0.2F;
  if (match.piece) return 1;
  if (match.is_gs1()) return gs1::parse(match.data).valid ? 1 : kInvalidGs1;
  const bool is_itf14 =
      match.symbology == Symbology::kItf && traits_of(Profile::kItf14).fields(match).has_value();
  return is_itf14 && has_no_check(match) ? kValidItf14 : 1;
}

std::vector<OddsOfError> terms_of(const Reading& reading) {
  std::vector<OddsOfError> kinds;
  for (const auto [model, base] : models_for(reading)) {
    OddsOfError odds = {model->kind, factor_of(base), through_check(reading, model->kind), {}};
    for (const auto& [measure, curve] : model->terms) {
      if (const auto value = reading.measured(measure))
        odds.factors.emplace_back(measure, factor_of(curve(*value)));
    }
    kinds.push_back(std::move(odds));
  }
  return kinds;
}

}  // namespace beltscan
