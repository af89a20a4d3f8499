#pragma once

#include "batch/track/sighting.h"
#include "beltscan/options.h"

namespace beltscan {

// Why it is not sure whether two sightings of one text were of one symbol or of twins.
enum class Doubt : std::uint8_t { kNone, kGap, kUnseen, kNoOverlap };

// What the frames have said about one symbol, from which its row is made.
struct Tally {
  // One text that frames have read. `row` is the frame that read it most safely, with that symbol alone.
  struct Vote {
    FrameResult row;
    int reads = 0;

    [[nodiscard]] const Symbol& symbol() const { return row.symbols.front(); }
  };

  Pass pass;
  std::int64_t first_frame = -1;
  std::int64_t last_frame = -1;
  std::vector<Vote> votes;  // the weightiest first
  FrameResult unread;       // the frame that showed most of it without reading it
  std::array<float, static_cast<std::size_t>(Reason::kPrintFault) + 1> reasons{};
  Doubt doubt = Doubt::kNone;
  // If dissenting frames raise the risk above this, it is a no-read.
  float max_risk = DecodeOptions::kDefaultMaxRisk;

  // `index` counts the frames of the sequence.
  void add(const Sighting& sighting, const FrameResult& frame, std::int64_t index);
  void add_vote(Vote vote);
  // Takes the reason that the fused picture gave, where that says more than the frames did.
  void correct_reason(Reason fused);
  // Takes in another tally of the same symbol.
  void join(Tally other);

  // The reading that its frames favour, or null if none read it.
  [[nodiscard]] const Symbol* symbol() const { return votes.empty() ? nullptr : &votes.front().symbol(); }
  [[nodiscard]] bool reads_as(const Symbol& symbol) const;
  [[nodiscard]] Reason reason() const;
  [[nodiscard]] FrameResult row() const;
};

bool have_one_text(const Symbol& a, const Symbol& b);

}  // namespace beltscan
