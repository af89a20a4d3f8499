#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

namespace beltscan {

// A label, or what a reader gave.
struct ReadText {
  std::string symbology;  // our name for it, if we know it; empty means any
  std::string text;
  std::string raw;
};

struct Label {
  std::string symbology;
  std::string text;
  std::string tags;
  std::int64_t row = 0;
  bool optional = false;
  bool read = false;
};

struct LabelledFrame {
  std::vector<Label> labels;  // one with no text stands for a frame that holds no symbol
  std::vector<ReadText> wrong;
  bool seen = false;
};

// The frames, by each file's path from the corpus's folder.
using Corpus = std::map<std::string, LabelledFrame, std::less<>>;

// Throws Error.
Corpus load_labels(const std::string& path, std::vector<std::string>& warnings);

// What a spreadsheet seems to have done to this text, in words; empty if nothing.
std::string ruin_of(std::string_view symbology, std::string_view text);

std::vector<std::string> tags_of(const Label& label);

// Finds the frame whose name `path` ends in, or returns the corpus's end.
Corpus::iterator find_frame(Corpus& corpus, std::string_view path);

}  // namespace beltscan
