#include "decode_options.h"

#include <fmt/core.h>

#include <memory>

namespace beltscan::cli {

void declare_decode_options(Arguments& arguments, DecodeOptions& options) {
  const auto add_symbologies = [&options, all = std::make_shared<std::string>()](const std::string& list) {
    *all += all->empty() ? list : ',' + list;
    options.set_symbologies(*all);
  };
  arguments.parsed("--symbologies", "LIST", add_symbologies,
                   "Names and profiles, 'default' and 'all', separated by commas");
  arguments.parsed(
      "--length", "NAME=N[,N|N-M]", [&options](const std::string& rule) { options.set_length(rule); },
      "Accept only these lengths, in data characters");
  arguments.parsed(
      "--check", "NAME[=SCHEME]", [&options](const std::string& rule) { options.set_check(rule); },
      "Require and verify an optional check character");
  arguments.flag("--full-ascii", options.full_ascii, "Read Code 39 pairs as full ASCII");
  arguments.flag("--telepen-numeric", options.telepen_numeric, "Read Telepen as digit pairs");
  arguments.flag("--join-appended", options.join_appended, "Join a Code 128 that has FNC2 to the next one");
  arguments.flag("--skim,!--no-skim", options.skim, "--no-skim looks closely at all of every frame");
  arguments.flag("--repair,!--no-repair", options.repair,
                 "--no-repair refuses reads in which the check chose a damaged character");
  arguments.probability(
      "--max-risk", options.max_risk,
      fmt::format("Refuse a reading that is more likely than this to be wrong (default: {})",
                  DecodeOptions::kDefaultMaxRisk));
  arguments.choice("--polarity", {"dark", "light", "both"}, &options.polarity,
                   "The bars' colour (default: dark)");
  arguments.choice("--effort", {"fast", "normal", "max"}, &options.effort,
                   "How hard to try on poor symbols (default: normal)");
}

void declare_threads(Arguments& arguments, int& threads) {
  arguments.number("--threads", threads, 1, 1024,
                   "Threads in all (default: every core that the process may use)");
}

}  // namespace beltscan::cli
