// beltscan_collect_readings FOLDER: decodes a folder of simulated frames without accepting anything, and
// prints a table with a row for each reading that any stage proposes: what is wrong with it, and its
// evidence.

#include <fmt/format.h>
#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_for.h>

#include <cstdio>

#include "core/judge/risk.h"
#include "core/read/symbols.h"
#include "core/text.h"
#include "lab/encode/bar_boxes.h"
#include "lab/eval/corpus.h"
#include "lab/eval/matching.h"
#include "lab/stored_frames.h"
#include "lab/synth/contents.h"
#include "media/read_page.h"

namespace beltscan {
namespace {

// These stand for the number of wrong characters, where a reading is not of a whole symbol of its kind at
// all, and where it is a chance piece that no symbol would be assembled from.
constexpr int kPart = -1;
constexpr int kChancePiece = -2;

// A label's symbol as it was printed.
struct Printed {
  explicit Printed(const Label& its_label) : label(&its_label) {
    const Symbology symbology = find_symbology(label->symbology).value();
    constexpr float kQuietZone = 20;
    std::vector<float> runs = {kQuietZone};
    int end = 0;
    for (const BarBox& bar : bar_boxes(printed_symbol(symbology, label->text))) {
      if (runs.size() > 1) runs.push_back(static_cast<float>(bar.x - end));
      runs.push_back(static_cast<float>(bar.width));
      end = bar.x + bar.width;
    }
    for (const float run : std::span(runs).subspan(1)) widths += static_cast<char>('0' + nearest(run));
    runs.push_back(kQuietZone);
    if (const auto find_pieces = traits_of(symbology).find_pieces) find_pieces({runs}, pieces);
  }

  const Label* label;
  std::string widths;  // of its bars and spaces, as digits
  std::vector<Match> pieces;
};

int count_wrong_in_fit(std::string_view characters, std::string_view printed) {
  const auto is_same = [](char read, char width) {
    return read == '?' || read == width || read == (width == '1' ? 'n' : 'w');
  };
  const auto patterns = split(characters, ' ');
  if (characters.size() - patterns.size() + 1 != printed.size()) return kPart;
  int wrong = 0;
  for (const std::string_view pattern : patterns) {
    wrong += std::ranges::equal(pattern, printed.substr(0, pattern.size()), is_same) ? 0 : 1;
    printed.remove_prefix(pattern.size());
  }
  return 2 * wrong > count_of(patterns) ? kPart : wrong;
}

int count_wrong_in_piece(const Match& match, const std::vector<Printed>& symbols) {
  int wrong = kChancePiece;
  for (const Printed& printed : symbols) {
    for (const Match& own : printed.pieces) {
      if (own.symbology != match.symbology || own.piece.value().slot != match.piece.value().slot) continue;
      const std::array values = match.piece.value().values;
      const bool first_is_right = own.piece.value().values[0] == values[0];
      const bool second_is_right = own.piece.value().values[1] == values[1];
      if (first_is_right && (second_is_right || values[1] == Piece::kAbsent)) return 0;
      if (first_is_right || (second_is_right && values[1] != Piece::kAbsent)) wrong = 1;
    }
  }
  return wrong;
}

int count_wrong(const Reading& reading, const std::vector<Printed>& symbols, const DecodeOptions& options) {
  const Match& match = reading.match;
  if (match.piece) return count_wrong_in_piece(match, symbols);
  const Symbol symbol = describe(reading, options);
  const ReadText read = {std::string(name_of(match.symbology)), symbol.text, symbol.raw};
  int wrong = kPart;
  for (const Printed& printed : symbols) {
    if (match.check_holds && matches(*printed.label, read, false)) return 0;
    const bool is_like =
        printed.label->symbology == read.symbology && printed.label->text.size() == read.text.size();
    const int own = reading.is_fitted() ? count_wrong_in_fit(reading.characters, printed.widths)
                    : is_like           ? 1
                                        : kPart;
    if (own != kPart && (wrong == kPart || own < wrong)) wrong = own;
  }
  // Where the rest is right, the fault is in the character that a repair has chosen.
  return wrong == 0 ? 1 : wrong;
}

std::string header() {
  std::string line =
      "place\ttext\tmethod\tsymbology\twrong\tholds\tobjected\tpiece\ttwo_widths\tone_passes\tmore_pass";
  for (const MeasureInfo& info : kMeasures)
    line += fmt::format("\t{}{}", info.name, info.worse == Worse::kHigher ? '+' : '-');
  return line;
}

// A reading's place and its text are each named by the first reading of the frame that has them.
std::string row_of(std::size_t frame, std::span<const Reading> readings, const Reading& reading, int wrong) {
  const Match& match = reading.match;
  const auto first = [&](const auto& is_alike) {
    return std::ranges::find_if(readings,
                                [&](const Reading& other) { return &other == &reading || is_alike(other); }) -
           readings.begin();
  };
  const auto has_its_text = [&](const Reading& other) {
    return other.match.check_holds == match.check_holds && other.match.says_the_same_as(match) &&
           (match.check_holds || other.characters == reading.characters);
  };
  std::string row = fmt::format(
      "{}.{:04}\t{}\t{}\t{}\t{}\t{:d}\t{:d}\t{:d}\t{:d}\t{}\t{}", frame, first([&](const Reading& other) {
        return match.piece ? has_its_text(other) : bears_on(other, reading);
      }),
      first(has_its_text), name_of(reading.method), name_of(bars_of(match.symbology)), wrong,
      match.check_holds, !reading.objection.passed(), match.piece.has_value(),
      traits_of(match.symbology).has_two_widths, through_check(reading, ErrorKind::kOneWrong),
      through_check(reading, ErrorKind::kMoreWrong));
  for (std::size_t measure = 0; measure < kMeasures.size(); ++measure) {
    const auto value = reading.measured(static_cast<Measure>(measure));
    row += value ? fmt::format("\t{:.4g}", *value) : "\t";
  }
  return row + '\n';
}

std::string rows_of(std::size_t frame, std::span<const Reading> readings, const std::vector<Label>& labels,
                    const DecodeOptions& options) {
  std::vector<Printed> symbols;
  for (const Label& label : labels) {
    if (!label.text.empty()) symbols.emplace_back(label);
  }
  std::string rows;
  for (const Reading& reading : readings) {
    const Rule* objection = reading.objection.rule;
    const int wrong = count_wrong(reading, symbols, options);
    if (wrong != kChancePiece && objection != &rule::kNotEnabled && objection != &rule::kManyReadings)
      rows += row_of(frame, readings, reading, wrong);
  }
  return rows;
}

struct Worker {
  explicit Worker(const DecodeOptions& options) : reader(options) {}

  ImageLoader loader{true};
  FrameReader reader;
};

void collect(const std::string& folder) {
  std::vector<std::string> warnings;
  const Corpus corpus = load_labels(folder + "/labels.csv", warnings);
  const std::vector<std::pair<std::string, LabelledFrame>> frames(corpus.begin(), corpus.end());
  DecodeOptions options;
  options.max_risk = 0;
  for (const auto& [file, frame] : frames) {
    for (const Label& label : frame.labels) {
      if (const auto symbology = find_symbology(label.symbology)) options[*symbology].enabled = true;
    }
  }
  tbb::enumerable_thread_specific<Worker> workers(options);
  std::vector<std::string> rows(frames.size());
  tbb::parallel_for(std::size_t{0}, frames.size(), [&](std::size_t index) {
    Worker& worker = workers.local();
    const FrameName name = {folder + '/' + frames[index].first};
    visit_frames({&name, 1}, [&](std::size_t, const Page& page) {
      read_page(page, worker.loader, worker.reader);
      rows[index] = rows_of(index, worker.reader.refused_readings(), frames[index].second.labels, options);
    });
  });
  for (const std::string& row : rows) fmt::print("{}", row);
}

}  // namespace
}  // namespace beltscan

int main(int count, char** arguments) {
  try {
    if (count != 2) throw std::invalid_argument("usage: beltscan_collect_readings FOLDER");
    fmt::print("{}\n", beltscan::header());
    beltscan::collect(arguments[1]);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
