#include "beltscan/merge.h"

#include <memory>

#include "command.h"
#include "summary.h"

namespace beltscan::cli {

Action merge_command(Arguments& arguments) {
  struct Merge {
    std::vector<std::string> parts;
    std::string output;
    bool quiet = false;
  };
  const auto own = std::make_shared<Merge>();
  arguments.list("PART", own->parts, "The results of each shard, in any order");
  arguments.text("-o,--output", "FILE", own->output, "Where the results go (default: standard output)");
  arguments.flag("-q,--quiet", own->quiet, "No summary on standard error");
  return [own] {
    BatchReport report;
    report.totals = merge_shards(own->parts, own->output);
    if (!own->quiet) say(summary_line(report));
    return ExitStatus::kFinished;
  };
}

}  // namespace beltscan::cli
