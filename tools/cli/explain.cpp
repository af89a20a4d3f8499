#include "beltscan/explain.h"

#include <limits>
#include <memory>

#include "beltscan/files.h"
#include "beltscan/formats.h"
#include "decode_options.h"

namespace beltscan::cli {
namespace {

struct Explain {
  std::string image;
  std::string output;
  int page = 0;
  std::optional<bool> as_json;
  DecodeOptions options;

  ExitStatus run() {
    if (output == "-") output.clear();
    if (!output.empty()) refuse_to_overwrite_input(output, {&image, 1});
    const Explanation explanation = explain(image, page, options);
    write_file(output, as_json.value_or(output.empty() || format_for(output) != Format::kCsv)
                           ? explanation.json()
                           : explanation.html());
    if (explanation.result.status != Status::kError) return ExitStatus::kFinished;
    say(image + ": " + explanation.result.detail);
    return ExitStatus::kBadInput;
  }
};

}  // namespace

Action explain_command(Arguments& arguments) {
  const auto command = std::make_shared<Explain>();
  Explain& own = *command;
  arguments.required("IMAGE", own.image,
                     "A frame as results name it, also inside an archive; - is standard input");
  arguments.text("-o,--output", "FILE", own.output,
                 "A page, or JSON for a .json (default: JSON on standard output)");
  arguments.choice(
      "--format", {"html", "json"}, [&own](int index) { own.as_json = index == 1; },
      "Default: by the output's extension");
  arguments.number("--page", own.page, 0, std::numeric_limits<int>::max(), "Of a TIFF or a video, from 0");
  declare_decode_options(arguments, own.options);
  return [command] { return command->run(); };
}

}  // namespace beltscan::cli
