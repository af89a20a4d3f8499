#pragma once

#include <string>
#include <string_view>

#include "beltscan/formats.h"

namespace beltscan {

// Any bytes as text of XML or HTML, for an element or an attribute.
inline std::string markup_text(std::string_view bytes) {
  std::string text;
  for (const char letter : printable(bytes)) {
    const bool special = std::string_view("&<>\"'").find(letter) != std::string_view::npos;
    text += special ? "&#" + std::to_string(letter) + ';' : std::string(1, letter);
  }
  return text;
}

}  // namespace beltscan
