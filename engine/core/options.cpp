#include "beltscan/options.h"

#include <fmt/format.h>

#include <algorithm>

#include "beltscan/error.h"
#include "core/symbology/traits.h"
#include "core/text.h"

namespace beltscan {
namespace {

using enum Symbology;

[[noreturn]] void refuse_name(std::string_view name) {
  std::vector<std::string_view> known = {"default", "all"};
  for (const SymbologyInfo& info : symbologies()) known.push_back(info.name);
  known.emplace_back("standard2of5");
  for (const ProfileInfo& info : profiles()) known.push_back(info.name);
  throw UsageError(
      fmt::format("unknown symbology '{}'; the known ones are {}", name, fmt::join(known, ", ")));
}

// The symbologies that a name stands for; for a profile, its carrier.
std::vector<Symbology> expand(std::string_view name) {
  const std::string lower = lower_case(trimmed(name));
  if (lower == "standard2of5") return {kIndustrial2of5, kIata2of5, kMatrix2of5};
  if (lower == "all" || lower == "default") {
    std::vector<Symbology> group;
    for (const SymbologyInfo& info : symbologies()) {
      if (info.on_by_default || lower == "all") group.push_back(info.id);
    }
    return group;
  }
  if (const auto profile = find_profile(name))
    return {profiles()[static_cast<std::size_t>(*profile)].carrier};
  const auto symbology = find_symbology(name);
  if (!symbology) refuse_name(name);
  if (*symbology == kCode128) return {kCode128, kGs1128};
  return {*symbology};
}

LengthRange parse_range(std::string_view text, std::string_view rule) {
  const auto ends = split(text, '-');
  const auto min = parse_number<int>(trimmed(ends.front()));
  const auto max = parse_number<int>(trimmed(ends.back()));
  if (ends.size() > 2 || !min || !max || *min < 1 || *max < *min) {
    throw UsageError(fmt::format("length '{}': '{}' is not a length or a range such as 8-12", rule, text));
  }
  return {*min, *max};
}

Check parse_scheme(Symbology symbology, std::string_view scheme) {
  std::vector<std::string_view> known;
  for (const CheckScheme& entry : traits_of(symbology).schemes) {
    if (scheme.empty() || scheme == entry.name) return entry.check;
    if (!entry.name.empty()) known.push_back(entry.name);
  }
  if (known.empty()) throw UsageError(fmt::format("{} has no optional check", name_of(symbology)));
  throw UsageError(
      fmt::format("{} has no check '{}'; it has {}", name_of(symbology), scheme, fmt::join(known, ", ")));
}

}  // namespace

DecodeOptions::DecodeOptions() {
  for (const SymbologyInfo& info : symbologies()) (*this)[info.id].enabled = info.on_by_default;
}

void DecodeOptions::set_symbologies(std::string_view list) {
  for (SymbologyOptions& options : by_symbology) options.enabled = false;
  named_profiles.reset();
  for (const std::string_view name : split(list, ',')) {
    if (const auto profile = find_profile(name)) {
      named_profiles.set(static_cast<std::size_t>(*profile));
    } else {
      for (const Symbology id : expand(name)) (*this)[id].enabled = true;
    }
  }
}

void DecodeOptions::set_length(std::string_view rule) {
  const auto sides = split(rule, '=');
  if (sides.size() != 2) throw UsageError(fmt::format("length '{}': write it like itf=8,12-14", rule));
  for (const Symbology id : expand(sides[0])) {
    for (const std::string_view range : split(sides[1], ','))
      (*this)[id].lengths.push_back(parse_range(range, rule));
  }
}

void DecodeOptions::set_check(std::string_view rule) {
  const std::size_t equals = std::min(rule.find('='), rule.size());
  const std::string scheme = lower_case(trimmed(rule.substr(std::min(equals + 1, rule.size()))));
  for (const Symbology id : expand(rule.substr(0, equals))) (*this)[id].check = parse_scheme(id, scheme);
}

std::string DecodeOptions::describe() const {
  std::string text;
  for (const SymbologyInfo& info : symbologies()) {
    const SymbologyOptions& options = (*this)[info.id];
    if (options.enabled) text += fmt::format("{} ", info.name);
    for (const CheckScheme& scheme : traits_of(info.id).schemes) {
      if (scheme.name.empty() || scheme.check != options.check) continue;
      text += fmt::format("check:{}={} ", info.name, scheme.name);
    }
    for (const auto& [min, max] : options.lengths)
      text += fmt::format("length:{}={}-{} ", info.name, min, max);
  }
  for (const ProfileInfo& info : profiles()) {
    if (named_profiles[static_cast<std::size_t>(info.id)]) text += fmt::format("{} ", info.name);
  }
  if (full_ascii) text += "full-ascii ";
  if (telepen_numeric) text += "telepen-numeric ";
  if (join_appended) text += "join-appended ";
  if (!repair) text += "no-repair ";
  // Left out at its default, so that run files and baselines from before the option still match.
  if (max_risk != kDefaultMaxRisk) text += fmt::format("max-risk:{} ", max_risk);
  if (!skim) text += "no-skim ";
  constexpr std::array kPolarities = {"dark", "light", "both"};
  constexpr std::array kEfforts = {"fast", "normal", "max"};
  return text + fmt::format("polarity:{} effort:{}", kPolarities.at(static_cast<std::size_t>(polarity)),
                            kEfforts.at(static_cast<std::size_t>(effort)));
}

}  // namespace beltscan
