#include <fmt/core.h>

#include "beltscan/files.h"
#include "beltscan/symbology.h"
#include "command.h"

namespace beltscan::cli {

Action symbologies_command(Arguments& /*arguments*/) {
  return [] {
    const auto line = [](std::string_view name, std::string_view state, std::string_view description) {
      return fmt::format("{:18}{:12}{}\n", name, state, description);
    };
    std::string table = line("SYMBOLOGY", "DEFAULT", "WHAT IT IS");
    for (const SymbologyInfo& info : symbologies())
      table += line(info.name, info.on_by_default ? "yes" : "no", info.description);
    table += line("standard2of5", "no", "Industrial, IATA and Matrix 2 of 5 together");
    table += '\n' + line("PROFILE", "APPLIES", "WHAT IT IS");
    for (const ProfileInfo& info : profiles()) {
      table += line(info.name, info.self_evident ? "by itself" : "when named",
                    fmt::format("{}: {}", name_of(info.carrier), info.description));
    }
    write_file("", table);
    return ExitStatus::kFinished;
  };
}

}  // namespace beltscan::cli
