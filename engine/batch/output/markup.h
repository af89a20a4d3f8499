#pragma once

#include <string>
#include <string_view>

#include "beltscan/formats.h"

namespace beltscan {

// The head of an HTML page that runs no script and loads nothing.
inline constexpr std::string_view kPageHead = R"(<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<link rel="icon" href="data:,">
)";

// Escapes any bytes as text in an element or an attribute of XML or HTML.
inline std::string markup_text(std::string_view bytes) {
  std::string text;
  for (const char letter : printable(bytes)) {
    const bool special = std::string_view("&<>\"'").find(letter) != std::string_view::npos;
    text += special ? "&#" + std::to_string(letter) + ';' : std::string(1, letter);
  }
  return text;
}

}  // namespace beltscan
