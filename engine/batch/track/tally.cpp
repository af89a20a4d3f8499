#include "batch/track/tally.h"

#include <fmt/core.h>

#include <utility>

namespace beltscan {
namespace {

constexpr std::size_t kMostTexts = 8;
// Every symbol is cut off on its way in and out, so that reason counts for little.
constexpr float kCutOffWeight = 0.01F;

float weight_of_reason(const Sighting& sighting) {
  constexpr float kUndiagnosedWeight = 0.1F;
  if (sighting.reason == Reason::kCutOff || sighting.is_spared) return kCutOffWeight;
  return sighting.is_diagnosed ? 1 : kUndiagnosedWeight;
}

// A reading that has the add-on is better than any that lacks it.
auto worth_of(const Symbol& symbol) {
  return std::tuple(!symbol.addon.empty(), -symbol.risk.value_or(1), symbol.confidence);
}

// Where frames give several texts, each is right with odds in proportion to its weight. The frames share the
// label's faults, so each further one multiplies the weight by less.
double weight_of(const Tally::Vote& vote) {
  // Texts that are safer than this count alike. If they disagree, they are more likely of two labels.
  constexpr double kSafe = 1e-5;
  const double reads = std::max(vote.reads, 1);
  return reads * reads / std::max<double>(vote.symbol().risk.value_or(0), kSafe);
}

float length_shown(const FrameResult& row) {
  return row.unread.empty() ? -1 : length_of(row.unread.front().corners);
}

void add_words(std::string& detail, std::string_view words) {
  detail.append(detail.empty() ? "" : "; ").append(words);
}

std::string_view in_words(Doubt doubt) {
  if (doubt == Doubt::kGap) return "the recording has a gap";
  return doubt == Doubt::kUnseen ? "it was long out of sight" : "the frames do not overlap";
}

}  // namespace

bool have_one_text(const Symbol& a, const Symbol& b) {
  return a.symbology == b.symbology && a.raw == b.raw;
}

void Tally::add(const Sighting& sighting, const FrameResult& frame, std::int64_t index) {
  if (std::exchange(last_frame, index) != index) {
    pass.last = {frame.file, frame.page, frame.time};
    if (pass.frames_seen++ == 0) std::tie(pass.first, first_frame) = std::pair(pass.last, index);
  }
  if (sighting.symbol) {
    ++pass.frames_read;
    Vote vote = {frame, 1};
    vote.row.symbols = {*sighting.symbol};
    return add_vote(std::move(vote));
  }
  const float length = length_of(sighting.outline);
  reasons.at(static_cast<std::size_t>(sighting.reason)) += length * weight_of_reason(sighting);
  if (length <= length_shown(unread)) return;
  unread = frame;
  unread.unread = {{sighting.outline, sighting.reason}};
}

void Tally::add_vote(Vote vote) {
  const auto same = std::ranges::find_if(
      votes, [&](const Vote& one) { return have_one_text(one.symbol(), vote.symbol()); });
  if (same != votes.end()) {
    same->reads += vote.reads;
    if (worth_of(vote.symbol()) > worth_of(same->symbol())) same->row = std::move(vote.row);
  } else if (votes.size() < kMostTexts) {
    votes.push_back(std::move(vote));
  } else {
    votes.back().reads += vote.reads;
  }
  std::ranges::stable_sort(votes, std::greater(), weight_of);
}

void Tally::join(Tally other) {
  if (other.first_frame < first_frame)
    std::tie(first_frame, pass.first) = std::pair(other.first_frame, other.pass.first);
  if (other.last_frame > last_frame)
    std::tie(last_frame, pass.last) = std::pair(other.last_frame, other.pass.last);
  // A frame that showed both counts once.
  pass.frames_seen = static_cast<int>(std::min<std::int64_t>(
      std::int64_t{pass.frames_seen} + other.pass.frames_seen, last_frame - first_frame + 1));
  pass.frames_read = std::min(pass.frames_read + other.pass.frames_read, pass.frames_seen);
  for (Vote& vote : other.votes) add_vote(std::move(vote));
  for (std::size_t reason = 0; reason < reasons.size(); ++reason) reasons[reason] += other.reasons[reason];
  if (length_shown(other.unread) > length_shown(unread)) unread = std::move(other.unread);
  if (doubt == Doubt::kNone) doubt = other.doubt;
}

void Tally::correct_reason(Reason fused) {
  const bool says_more = fused == Reason::kCheckFailed || fused == Reason::kNotEnabled ||
                         reason() == Reason::kCutOff || reason() == Reason::kUnknown;
  if (says_more) reasons.at(static_cast<std::size_t>(fused)) = 2 * std::ranges::max(reasons);
}

bool Tally::reads_as(const Symbol& symbol) const {
  return !votes.empty() && have_one_text(votes.front().symbol(), symbol);
}

Reason Tally::reason() const {
  return static_cast<Reason>(std::ranges::max_element(reasons) - reasons.begin());
}

FrameResult Tally::row() const {
  FrameResult row = votes.empty() ? unread : votes.front().row;
  row.pass = pass;
  int dissent = 0;
  double against = 0;
  for (std::size_t index = 1; index < votes.size(); ++index) {
    dissent += std::max(votes[index].reads, 1);
    against += weight_of(votes[index]);
  }
  const auto risk_of_dissent =
      static_cast<float>(dissent > 0 ? against / (against + weight_of(votes.front())) : 0);
  if (votes.empty()) {
    row.unread.front().reason = reason();
  } else if (risk_of_dissent > max_risk) {
    row.unread = {{row.symbols.front().corners, Reason::kUnknown}};
    row.symbols.clear();
    row.detail = fmt::format("its frames disagree: they give {} texts", votes.size());
  } else if (dissent > 0) {
    row.symbols.front().risk = std::max(row.symbols.front().risk.value_or(0), risk_of_dissent);
    add_words(row.detail,
              fmt::format("{} of its frames gave this text, and {} another", votes.front().reads, dissent));
  }
  row.status = row.symbols.empty() ? Status::kNoRead : Status::kOk;
  if (doubt != Doubt::kNone)
    add_words(row.detail,
              fmt::format("the count is in doubt: {} between two sightings of this text, which may "
                          "be one symbol or twins",
                          in_words(doubt)));
  return row;
}

}  // namespace beltscan
