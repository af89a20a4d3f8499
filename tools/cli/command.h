#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace CLI {
class App;
}

namespace beltscan::cli {

enum class ExitStatus : std::uint8_t { kFinished, kBadInput, kUsage, kFailed, kRegression };

// One command's arguments. It keeps CLI11, which is slow to compile, to one file. A name without dashes is
// positional, and the variables must outlive the parsing.
class Arguments {
 public:
  using Parser = std::function<void(const std::string&)>;

  explicit Arguments(CLI::App& command) : command_(&command) {}

  void flag(const std::string& name, bool& value, const std::string& help);
  void required(const std::string& name, std::string& value, const std::string& help);
  void list(const std::string& name, std::vector<std::string>& values, const std::string& help);
  void text(const std::string& name, const std::string& shape, std::string& value, const std::string& help);
  void number(const std::string& name, int& value, int min, int max, const std::string& help);
  void number(const std::string& name, double& value, double min, double max, const std::string& help);
  void probability(const std::string& name, float& value, const std::string& help);
  // `parse` is called each time that the option is given, and throws UsageError.
  void parsed(const std::string& name, const std::string& shape, Parser parse, const std::string& help);
  void choice(const std::string& name, std::vector<std::string> words, std::function<void(int)> choose,
              const std::string& help);

  // The words are in the order of the enumeration.
  template <typename Enum>
  void choice(const std::string& name, std::vector<std::string> words, Enum* value, const std::string& help) {
    choice(
        name, std::move(words), [value](int index) { *value = static_cast<Enum>(index); }, help);
  }

 private:
  CLI::App* command_;
};

// A command declares its arguments, and returns what to run once they are parsed.
using Action = std::function<ExitStatus()>;
Action decode_command(Arguments& arguments);
Action encode_command(Arguments& arguments);
Action eval_command(Arguments& arguments);
Action explain_command(Arguments& arguments);
Action find_command(Arguments& arguments);
Action merge_command(Arguments& arguments);
Action passes_command(Arguments& arguments);
Action reconcile_command(Arguments& arguments);
Action report_command(Arguments& arguments);
Action synth_command(Arguments& arguments);
Action symbologies_command(Arguments& arguments);

// A line on standard error that begins with the program's name, made safe for a terminal.
void say(std::string_view message);

}  // namespace beltscan::cli
