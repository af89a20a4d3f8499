#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "beltscan/options.h"
#include "beltscan/result.h"

namespace beltscan {

// Why a frame gave what it gave.
struct Explanation {
  struct Measurement {
    std::string name;
    std::string meaning;
    float value = 0;
  };

  // The odds of one kind of error are its base, times the share that gets through the check, times the
  // factors.
  struct Odds {
    std::string kind;  // "one-wrong", "more-wrong" or "most-wrong" characters, or "part" of a longer symbol
    float base = 0;
    float through_check = 0;
    std::vector<std::pair<std::string, float>> factors;  // by the name of a measurement
  };

  // A text that one method has proposed for a candidate.
  struct Reading {
    std::string method;
    // Its risk counts the readings before it too. Its text is empty where the characters make none.
    Symbol symbol;
    bool check_holds = false;
    std::vector<Measurement> measurements;
    std::vector<Odds> odds;
  };

  // Something that the reader looked at. The names of stages and rules are for people, and may change.
  struct Candidate {
    Corners corners{};
    std::string outcome;  // "read", "unread" or "dismissed"
    std::string stage;    // the last that it reached
    std::string rule;     // that decided
    std::string meaning;  // the rule in a sentence
    std::string unit;     // empty where the rule measures nothing
    float measured = 0;
    float limit = 0;
    std::optional<Symbol> reading;    // unless the outcome is "read", it was refused, and may well be wrong
    std::optional<Reason> reason;     // of one that is unread
    std::vector<Reading> readings{};  // all that were proposed, in that order
  };

  FrameResult result;                 // as `decode_batch` gives it
  std::vector<Candidate> candidates;  // read, then unread, then dismissed, the furthest first
  std::vector<Corners> never_decompressed;
  std::vector<std::uint8_t> picture;  // a JPEG of the frame, shrunk if it is very large; empty after an error

  [[nodiscard]] std::string json() const;
  [[nodiscard]] std::string html() const;  // one page that needs no other file
};

// `path` is as results have it: an image, a video, "-", or a member such as "night.tar/cam1/0001.jpg". A
// frame that cannot be found or read has a result with Status::kError.
Explanation explain(const std::string& path, int page = 0, const DecodeOptions& options = {});

}  // namespace beltscan
