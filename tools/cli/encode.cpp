#include "beltscan/encode.h"

#include <fmt/format.h>

#include <filesystem>
#include <memory>

#include "beltscan/error.h"
#include "beltscan/files.h"
#include "command.h"

namespace beltscan::cli {
namespace {

struct Encode {
  std::string text;
  std::string symbology = "code128";
  std::string output;
  int module_px = 3;
  bool values = false;
  std::optional<Code128Font> font;

  [[nodiscard]] Pattern pattern() const {
    if (const auto profile = find_profile(symbology)) return encode(*profile, text);
    if (const auto known = find_symbology(symbology)) return encode(*known, text);
    throw UsageError(fmt::format("unknown symbology '{}'; 'beltscan symbologies' lists them", symbology));
  }

  [[nodiscard]] ExitStatus run() const {
    const std::filesystem::path extension = std::filesystem::path(output).extension();
    const bool png = extension == ".png" || extension == ".PNG";
    if (!output.empty() && output != "-" && !png && extension != ".svg" && extension != ".SVG")
      throw UsageError("-o takes a name that ends in .png or .svg");
    const Pattern symbol = pattern();
    if ((values || font) && symbol.values.empty())
      throw UsageError("--values and --font are for code128 and gs1-128");
    if (values) write_file("", fmt::format("{}\n", fmt::join(symbol.values, " ")));
    if (font) write_file("", font_string(symbol.values, *font) + '\n');
    if (!output.empty() || (!values && !font))
      write_file(output, png ? to_png(symbol, module_px) : to_svg(symbol, module_px));
    return ExitStatus::kFinished;
  }
};

}  // namespace

Action encode_command(Arguments& arguments) {
  const auto command = std::make_shared<Encode>();
  Encode& own = *command;
  arguments.required("TEXT", own.text, "As decode reports it; GS1 data as (01)...(10)...");
  arguments.text("--symbology", "NAME", own.symbology, "A symbology or profile (default: code128)");
  arguments.text("-o,--output", "FILE", own.output, "A .png or .svg file (default: SVG on standard output)");
  arguments.number("--module", own.module_px, 1, 40, "Pixels a module (default: 3)");
  arguments.flag("--values", own.values, "Print a Code 128's symbol values, from start to stop");
  arguments.choice(
      "--font", {"common", "uncommon", "barcodesoft"},
      [&own](int index) { own.font = static_cast<Code128Font>(index); },
      "Print the string for a Code 128 font");
  return [command] { return command->run(); };
}

}  // namespace beltscan::cli
