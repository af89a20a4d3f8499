#pragma once

#include "lab/report/statistics.h"

namespace beltscan {

struct Alert {
  // These are in order of gravity, the gravest first.
  enum class Kind : std::uint8_t {
    kUnfinished,
    kMissing,
    kBlind,
    kGap,
    kDamagedFiles,
    kReadRate,
    kPrintFault
  };

  Kind kind;
  std::optional<std::string> camera;  // nothing for the run as a whole
  std::string detail;                 // a sentence
  std::int64_t from = FrameRow::kNoTime;
  std::int64_t to = FrameRow::kNoTime;
  std::vector<Sample> samples{};
};

struct AlertWords {
  std::string_view name;
  std::string_view heading;
  std::string_view remedy;
};
const AlertWords& words_for(Alert::Kind kind);

// Returns the alerts sorted by kind, and then by camera. `previous` may be null.
std::vector<Alert> find_alerts(const Statistics& statistics, const NightFigures* previous,
                               bool is_unfinished);

}  // namespace beltscan
