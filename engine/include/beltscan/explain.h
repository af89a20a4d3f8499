#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "beltscan/options.h"
#include "beltscan/result.h"

namespace beltscan {

// Says why a frame gave what it gave. It is a plain value. The names of its stages, rules, methods and
// measurements are for people, and may change between releases.
struct Explanation {
  // One thing that was measured of a reading.
  struct Measurement {
    std::string name;
    std::string meaning;  // in a sentence
    float value = 0;
  };

  // The odds that a reading has one kind of error. They are `base`, times `through_check`, times each factor.
  struct Odds {
    std::string kind;  // "one-wrong", "more-wrong" or "most-wrong" characters, or "part" of a longer symbol
    float base = 0;    // the odds for this method and symbology, before any measurement
    float through_check = 0;  // the share of such errors that the check lets through
    std::vector<std::pair<std::string, float>> factors;  // each with the name of its measurement
  };

  // A text that one method has proposed for a candidate.
  struct Reading {
    std::string method;
    // Its risk allows for the readings before this one too. Its text is empty if the characters make none.
    Symbol symbol;
    bool check_holds = false;
    std::vector<Measurement> measurements;
    std::vector<Odds> odds;  // one for each kind of error
    float data_factor = 1;   // on the odds of every kind, for what the data says, such as a date that is none
  };

  // A place in the frame that the reader looked at.
  struct Candidate {
    Corners corners{};
    std::string outcome;  // "read", "unread" or "dismissed"
    std::string stage;    // the last stage that it reached
    std::string rule;     // the name of the rule that decided the outcome
    std::string meaning;  // that rule in a sentence
    std::string unit;     // the unit of the next two; empty if the rule measures nothing
    float measured = 0;
    float limit = 0;
    std::optional<Symbol> reading;    // unless the outcome is "read", this was refused and may well be wrong
    std::optional<Reason> reason;     // only if the outcome is "unread"
    std::vector<Reading> readings{};  // all that were proposed, in that order
  };

  // The same result that decode_batch gives.
  FrameResult result;

  // Those that were read come first, then the unread ones, and then the dismissed ones. Of those, the ones
  // that got furthest come first.
  std::vector<Candidate> candidates;

  // The areas of a JPEG that the skim left out.
  std::vector<Corners> never_decompressed;

  // The frame as a JPEG, shrunk if it is very large. It is empty after an error.
  std::vector<std::uint8_t> picture;

  // The explanation as JSON, and as one HTML page that needs no other file.
  [[nodiscard]] std::string json() const;
  [[nodiscard]] std::string html() const;
};

// Decodes one frame and explains its result. `path` and `page` are as results have them, so the path is that
// of an image, a video or a member such as "night.tar/cam1/0001.jpg", or is "-" for standard input.
//
// A frame that cannot be found or read has a result with Status::kError. It is safe to call from any thread.
Explanation explain(const std::string& path, int page = 0, const DecodeOptions& options = {});

}  // namespace beltscan
