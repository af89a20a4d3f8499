#include <fmt/format.h>
#include <malloc.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <array>
#include <charconv>
#include <csignal>

#include "beltscan/error.h"
#include "beltscan/files.h"
#include "beltscan/formats.h"
#include "beltscan/version.h"
#include "command.h"

namespace beltscan::cli {
namespace {

struct Command {
  const char* name;
  const char* description;
  Action (*declare)(Arguments&);
};

constexpr auto kCommands = std::to_array<Command>({
    {"decode", "Read the symbols in images, videos, folders and archives", decode_command},
    {"passes", "List each symbol that went by in videos and folders of frames, once", passes_command},
    {"explain", "Show why a frame gave what it gave", explain_command},
    {"merge", "Join the results of shards", merge_command},
    {"report", "Make an HTML page from a results file", report_command},
    {"reconcile", "Compare a manifest with results: which parcels are missing or unexpected",
     reconcile_command},
    {"find", "Search results for one number, and show its frames", find_command},
    {"eval", "Score a labelled corpus, and compare it with a baseline", eval_command},
    {"synth", "Render simulated conveyor frames with their labels", synth_command},
    {"encode", "Make a test label", encode_command},
    {"symbologies", "List the symbologies and profiles", symbologies_command},
});

template <typename Number>
Arguments::Parser number_parser(const std::string& name, Number& value, Number min, Number max) {
  return [name, &value, min, max](const std::string& text) {
    const char* end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data(), end, value);
    if (error == std::errc{} && stop == end && value >= min && value <= max) return;
    throw UsageError(fmt::format("{} takes a number from {} to {}, not '{}'", name, min, max, text));
  };
}

// Names a flag's negation as it is typed, without the value that it stands for.
class HelpFormatter : public CLI::Formatter {
 public:
  std::string make_option_name(const CLI::Option* option, bool is_positional) const override {
    const std::string names = CLI::Formatter::make_option_name(option, is_positional);
    return names.substr(0, names.find('{'));
  }
};

// Decoders free their large buffers after each frame. Given back to the kernel, every page would fault again.
void keep_freed_memory() {
  constexpr int kMegabyte = 1 << 20;
  ::mallopt(M_MMAP_THRESHOLD, 32 * kMegabyte);
  ::mallopt(M_TRIM_THRESHOLD, 48 * kMegabyte);
  ::mallopt(M_TOP_PAD, kMegabyte);
}

ExitStatus run(int argc, char** argv) {
  keep_freed_memory();
  CLI::App app("beltscan reads linear barcodes from the image archives of conveyor cameras.", "beltscan");
  app.formatter(std::make_shared<HelpFormatter>());
  app.set_version_flag("--version",
                       [] { return fmt::format("beltscan {} ({})", version(), instruction_set()); });
  app.require_subcommand(0, 1);
  std::vector<Action> actions;
  for (const Command& command : kCommands) {
    Arguments arguments(*app.add_subcommand(command.name, command.description));
    actions.push_back(command.declare(arguments));
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() != 0) throw UsageError(fmt::format("{}; see --help", error.what()));
    std::ostringstream text;
    app.exit(error, text);
    write_file("", text.str());
    return ExitStatus::kFinished;
  }
  for (std::size_t index = 0; index < kCommands.size(); ++index) {
    if (app.got_subcommand(kCommands[index].name)) return actions[index]();
  }
  throw UsageError("name a command, such as 'beltscan decode FOLDER'; see --help");
}

}  // namespace

void Arguments::flag(const std::string& name, bool& value, const std::string& help) {
  command_->add_flag(name, value, help);
}

void Arguments::required(const std::string& name, std::string& value, const std::string& help) {
  command_->add_option(name, value, help)->type_name(name.starts_with('-') ? "FILE" : "")->required();
}

void Arguments::list(const std::string& name, std::vector<std::string>& values, const std::string& help) {
  command_->add_option(name, values, help)->type_name("");
}

void Arguments::text(const std::string& name, const std::string& shape, std::string& value,
                     const std::string& help) {
  command_->add_option(name, value, help)->type_name(shape);
}

void Arguments::parsed(const std::string& name, const std::string& shape, Parser parse,
                       const std::string& help) {
  const auto parse_each = [parse = std::move(parse)](const CLI::results_t& texts) {
    for (const std::string& text : texts) parse(text);
    return true;
  };
  command_->add_option(name, parse_each, help)
      ->type_name(shape)
      ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
}

void Arguments::number(const std::string& name, int& value, int min, int max, const std::string& help) {
  parsed(name, "N", number_parser(name, value, min, max), help);
}

void Arguments::number(const std::string& name, double& value, double min, double max,
                       const std::string& help) {
  parsed(name, "X", number_parser(name, value, min, max), help);
}

void Arguments::probability(const std::string& name, float& value, const std::string& help) {
  parsed(name, "P", number_parser(name, value, 0.F, 1.F), help);
}

void Arguments::choice(const std::string& name, std::vector<std::string> words,
                       std::function<void(int)> choose, const std::string& help) {
  const std::string shape = fmt::format("{}", fmt::join(words, "|"));
  const auto parse = [name, shape, words = std::move(words),
                      choose = std::move(choose)](const std::string& text) {
    const auto word = std::find(words.begin(), words.end(), CLI::detail::to_lower(text));
    if (word == words.end()) throw UsageError(fmt::format("{} takes {}, not '{}'", name, shape, text));
    choose(static_cast<int>(word - words.begin()));
  };
  parsed(name, shape, parse, help);
}

void say(std::string_view message) {
  std::fputs(fmt::format("beltscan: {}\n", printable(message)).c_str(), stderr);
}

}  // namespace beltscan::cli

int main(int argc, char** argv) {
  using beltscan::cli::ExitStatus;
  // A closed pipe and a file size limit are then errors to report, like a full disk.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    return static_cast<int>(beltscan::cli::run(argc, argv));
  } catch (const beltscan::UsageError& error) {
    beltscan::cli::say(error.what());
    return static_cast<int>(ExitStatus::kUsage);
  } catch (const std::bad_alloc&) {
    std::fputs("beltscan: there is not enough memory; fewer --threads need less\n", stderr);
    return static_cast<int>(ExitStatus::kFailed);
  } catch (const std::exception& error) {
    beltscan::cli::say(error.what());
    return static_cast<int>(ExitStatus::kFailed);
  }
}
