#include "core/gs1/element_string.h"

#include "core/gs1/formats.h"
#include "core/gs1/identifiers.h"

namespace beltscan::gs1 {

std::string Elements::bracketed() const {
  std::string text;
  for (const Field& field : fields) text += '(' + field.id + ')' + field.value;
  return text;
}

Elements parse(std::string_view raw) {
  Elements elements{{}, !raw.empty()};
  while (!raw.empty()) {
    const Identifier* identifier = find_identifier(raw);
    if (identifier == nullptr) return {std::move(elements.fields), false, false};
    const std::string_view id = raw.substr(0, identifier->first.size());
    raw.remove_prefix(id.size());
    std::string_view value = raw.substr(0, raw.find(kSeparator));
    if (identifier->ending == Ending::kPredefined) value = value.substr(0, longest_value(identifier->format));
    raw.remove_prefix(value.size());
    if (raw.starts_with(kSeparator)) raw.remove_prefix(1);
    elements.valid = elements.valid && fits_format(value, identifier->format);
    elements.fields.push_back({std::string(id), std::string(identifier->title), std::string(value)});
  }
  return elements;
}

}  // namespace beltscan::gs1
