#include "lab/eval/matching.h"

#include <algorithm>

#include "beltscan/symbology.h"
#include "core/symbology/check_digit.h"
#include "core/symbology/full_ascii.h"
#include "core/text.h"

namespace beltscan {
namespace {

using Text = std::string_view;

std::string family_of(Text name) {
  for (const Text family : {"databar", "code39", "telepen"}) {
    if (name.starts_with(family)) return std::string(family);
  }
  if (name == "code32" || name == "pzn") return "code39";
  if (name == "upca" || name == "upce" || name == "ean13") return "gtin";
  return std::string(name == "gs1-128" ? "code128" : name);
}

std::string as_gtin13(Text text) {
  text = trimmed(text);
  text = text.substr(0, std::min<std::size_t>(text.find(' '), 13));
  const std::string digits = text.size() == 8 ? upce_as_upca(text) + text[7] : std::string(text);
  return std::string(13 - digits.size(), '0') + digits;
}

std::string with_pairs_expanded(Text text) {
  std::string expanded;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool is_shift = text[i] == '+' || text[i] == '/' || text[i] == '$';
    const auto meant = is_shift && i + 1 < text.size() ? full_ascii_pair(text[i], text[i + 1]) : std::nullopt;
    expanded += meant.value_or(text[i]);
    if (meant) ++i;
  }
  return expanded;
}

// The length of a control character's name, such as <GS>, that `text` begins with.
std::size_t control_name_length(Text text) {
  const std::size_t end = text.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ", 1);
  return text.starts_with('<') && (end == 3 || end == 4) && text[end] == '>' ? end + 1 : 0;
}

std::string without_notation(Text family, Text written) {
  std::string text(written);
  if (family == "gtin") text = as_gtin13(text);
  if (family == "code39") text = with_pairs_expanded(text);
  if (family == "codabar")
    text.erase(text.find_last_not_of("ABCD") + 1).erase(0, text.find_first_not_of("ABCD"));
  std::string bare;
  for (Text rest = text; !rest.empty();) {
    const std::size_t name = control_name_length(rest);
    if (name == 0 && rest[0] != '(' && rest[0] != ')' && static_cast<unsigned char>(rest[0]) >= 32)
      bare += rest[0];
    rest.remove_prefix(std::max<std::size_t>(name, 1));
  }
  bare = std::string(trimmed(bare));
  return family == "databar" && bare.size() == 14 ? "01" + bare : bare;
}

}  // namespace

std::string usual_name(Text spelling) {
  if (const auto symbology = find_symbology(spelling)) return std::string(name_of(*symbology));
  if (const auto profile = find_profile(spelling))
    return std::string(name_of(profiles()[static_cast<std::size_t>(*profile)].carrier));
  return letters_and_digits(spelling);
}

bool matches(const Label& label, const ReadText& reading, bool lenient) {
  const bool any_kind = label.symbology.empty() || reading.symbology.empty();
  const bool same_kind = any_kind || label.symbology == reading.symbology ||
                         (label.symbology == "code128" && reading.symbology == "gs1-128");
  if (same_kind && (label.text == reading.text || label.text == reading.raw)) return true;
  if (!lenient) return false;
  const std::string family = family_of(reading.symbology.empty() ? label.symbology : reading.symbology);
  if (!any_kind && family != family_of(label.symbology)) return false;
  return without_notation(family, label.text) == without_notation(family, reading.text);
}

}  // namespace beltscan
