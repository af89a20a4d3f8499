#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "beltscan/error.h"
#include "core/carriers/carrier_table.h"
#include "lab/parcels/capped_warnings.h"
#include "lab/parcels/near_numbers.h"
#include "lab/parcels/number_keys.h"
#include "lab/parcels/parcel_table.h"
#include "lab/parcels/pauses.h"
#include "lab/parcels/ruined_numbers.h"

namespace beltscan {
namespace {

// The frames of a pass, or one frame twice.
struct Visit {
  ParcelRecord::Frame first;
  ParcelRecord::Frame last;
  std::optional<std::uint32_t> camera;  // nothing if its times cannot show a repeat
};

void set_carrier(ParcelRecord& record, const Tracking& tracking) {
  const std::span<const Carrier> carriers = carrier_table();
  record.carrier = static_cast<std::uint8_t>(std::ranges::find(carriers, tracking.carrier, &Carrier::name) -
                                             carriers.begin());
  record.shipper = tracking.shipper.value_or("");
}

// A night runs past midnight, so a time of day is taken to lie within twelve hours of the number's others.
Visit aligned_with(const ParcelRecord& record, Visit visit) {
  constexpr double kDay = 24 * 3600;
  const auto align = [](FrameTime& time, FrameTime with) {
    if (time.clock == FrameTime::Clock::kTimeOfDay && with.clock == time.clock)
      time.seconds -= kDay * std::round((time.seconds - with.seconds) / kDay);
  };
  align(visit.first.time, record.first.time);
  align(visit.last.time, visit.first.time);
  return visit;
}

// Where times cannot be compared, the better clock counts, and then the order of the rows.
void widen(ParcelRecord& record, const Visit& visit) {
  const auto margin = [](const FrameTime& one, const FrameTime& other, double sign) {
    if (one.clock != other.clock) return one.clock > other.clock ? 1.0 : -1.0;
    return one.is_absolute() ? sign * (one.seconds - other.seconds) : 0;
  };
  const bool is_new = record.sightings++ == 0;
  if (is_new || margin(visit.first.time, record.first.time, -1) > 0) record.first = visit.first;
  if (is_new || margin(visit.last.time, record.last.time, 1) >= 0) record.last = visit.last;
}

class Reconciler {
 public:
  Reconciler(const ResultsFiles& results, Reconciliation::State& state)
      : results_(&results),
        state_(&state),
        pauses_(state.manifest.size(), state.repeat_after),
        ruins_(state.manifest) {}

  void run() {
    state_->records.resize(state_->manifest.size());
    ParcelNotes read =
        results_->read([&](const StoredFrame& frame, const std::string& path) { take(frame.result, path); });
    settle_doubts();
    std::vector<std::string>& warnings = state_->notes.warnings = state_->manifest.warnings();
    settle_expected(warnings);
    point_out_near_numbers();
    for (const std::vector<std::string>& more : {read.warnings, state_->clock.warnings()})
      warnings.insert(warnings.end(), more.begin(), more.end());
    state_->notes.errors = std::move(read.errors);
    for (const ParcelRecord& record : state_->records)
      ++state_->counts.at(static_cast<std::size_t>(record.status));
  }

 private:
  Visit visit_of(const FrameResult& frame, const std::string& results) {
    const auto timed = [&](const Pass::Frame& one) {
      if (state_->first_path.empty()) state_->first_path = one.file;
      const auto rest = std::ranges::mismatch(one.file, state_->first_path).in1;
      return ParcelRecord::Frame{std::string(rest, one.file.end()), state_->clock.time_of(one, results),
                                 one.page, static_cast<std::uint32_t>(rest - one.file.begin())};
    };
    Visit visit;
    const Pass::Frame first =
        frame.pass ? frame.pass->first : Pass::Frame{frame.file, frame.page, frame.time};
    visit.first = timed(first);
    const FrameTime start = visit.first.time;
    if (start.clock != FrameTime::Clock::kNone && start.is_exact) {
      // Times can be compared only by one clock, and each video without a time of its own is one.
      const auto [known, is_new] =
          cameras_.try_emplace({start.is_absolute() ? state_->clock.last_camera() : first.file, start.clock},
                               static_cast<std::uint32_t>(cameras_.size()));
      if (is_new) camera_names_.push_back(state_->clock.last_camera());
      visit.camera = known->second;
    }
    visit.last = frame.pass ? timed(frame.pass->last) : visit.first;
    return visit;
  }

  static TimeSpan span_of(const Visit& visit) {
    const FrameTime first = visit.first.time;
    const FrameTime last = visit.last.time;
    return {first.seconds, last.clock == first.clock ? std::max(first.seconds, last.seconds) : first.seconds};
  }

  // The row of a symbol that matches no number, if it deserves one.
  std::optional<std::size_t> row_of_stranger(const Symbol& symbol) {
    const Manifest& manifest = state_->manifest;
    const std::string* number = symbol.tracking ? &symbol.tracking->number : &symbol.text;
    if (!symbol.tracking && !manifest.has_shape_of(key_of(symbol.text))) {
      if (is_routing_code(symbol.text) || !manifest.has_shape_of(key_of(symbol.raw))) return std::nullopt;
      number = &symbol.raw;
    }
    const auto [known, is_new] = strangers_.try_emplace(key_of(*number), state_->records.size());
    if (!is_new) return known->second;
    state_->unexpected.push_back(*number);
    state_->records.emplace_back().status = ParcelStatus::kUnexpected;
    for (const std::string& key : keys_of(symbol)) {
      if (key == known->first || manifest.has_shape_of(key))
        stranger_spellings_.push_back({key, known->second});
    }
    return known->second;
  }

  void take(const FrameResult& frame, const std::string& results) {
    state_->unread_symbols += std::ssize(frame.unread);
    state_->failed_frames += frame.status == Status::kError ? 1 : 0;
    std::optional<Visit> visit;
    for (const Symbol& symbol : frame.symbols) {
      const std::vector<std::string> keys = keys_of(symbol);
      std::vector<std::size_t> rows = state_->manifest.matches(keys);
      if (rows.empty() && !keys.empty()) {
        ruins_.add_stranger(keys);
        if (const auto row = row_of_stranger(symbol)) rows.push_back(*row);
      }
      for (const std::size_t row : rows) {
        if (!visit) visit = visit_of(frame, results);
        add_sighting(row, symbol, *visit);
      }
    }
  }

  void add_sighting(std::size_t row, const Symbol& symbol, const Visit& unaligned) {
    ParcelRecord& record = state_->records[row];
    const Visit visit = aligned_with(record, unaligned);
    widen(record, visit);
    if (symbol.tracking && record.shipper.empty()) set_carrier(record, *symbol.tracking);
    record.has_print_fault = record.has_print_fault || std::ranges::count(symbol.flags, "print-fault") > 0;
    if (row < state_->manifest.size() && visit.camera) pauses_.add(row, *visit.camera, span_of(visit));
  }

  // Only rows that are out of the order of time leave doubts. Those numbers' reads are gathered and sorted.
  void settle_doubts() {
    std::unordered_map<std::size_t, std::vector<std::pair<std::uint32_t, TimeSpan>>> reads;
    for (std::size_t row = 0; row < state_->manifest.size(); ++row) {
      if (pauses_.is_in_doubt(row)) reads[row];
    }
    if (reads.empty()) return;
    if (!results_->can_be_read_again())
      throw Error("rows that are not in the order of time cannot come from a pipe; name the results file");
    results_->read([&](const StoredFrame& frame, const std::string& path) {
      for (const Symbol& symbol : frame.result.symbols) {
        for (const std::size_t row : state_->manifest.matches(keys_of(symbol))) {
          if (!reads.contains(row)) continue;
          const Visit visit = aligned_with(state_->records[row], visit_of(frame.result, path));
          if (visit.camera) reads[row].emplace_back(*visit.camera, span_of(visit));
        }
      }
    });
    for (auto& [row, own] : reads) {
      std::ranges::sort(own, {}, [](const auto& read) { return std::pair(read.second.from, read.first); });
      pauses_.forget(row);
      for (const auto& [camera, span] : own) pauses_.add(row, camera, span);
    }
  }

  void settle_expected(std::vector<std::string>& warnings) {
    const Manifest& manifest = state_->manifest;
    CappedWarnings ruined;
    for (std::size_t row = 0; row < manifest.size(); ++row) {
      ParcelRecord& record = state_->records[row];
      if (const auto pause = pauses_.longest(row)) {
        record.status = ParcelStatus::kRepeated;
        state_->details[row] =
            fmt::format("{} read it again after {:.0f} s", camera_names_[pause->camera], pause->seconds);
      } else if (record.sightings > 0) {
        record.status = ParcelStatus::kSeen;
      } else {
        const std::string number = manifest.number(row);
        if (const auto tracking = tracking_of(Symbology::kCode128, key_of(number)))
          set_carrier(record, *tracking);
        const std::string ruin = ruins_.ruin_of(row);
        if (ruin.empty()) continue;
        state_->details[row] = fmt::format("it {}, as a spreadsheet does", ruin);
        ruined.add(
            fmt::format("{}: {} {}; a spreadsheet does this, unless the column is formatted as text before "
                        "the numbers go in",
                        manifest.place(row), number, ruin));
      }
    }
    ruined.append_to(warnings,
                     "numbers seem to be changed by a spreadsheet; the column detail says so of each");
  }

  void point_out_near_numbers() {
    std::vector<Spelling> missing;
    for (std::size_t row = 0; row < state_->manifest.size(); ++row) {
      if (state_->records[row].sightings > 0 || state_->details.contains(row)) continue;
      for (const std::string& key : keys_of_typed(state_->manifest.number(row)))
        missing.push_back({std::string(number_in(key)), row});
    }
    for (const auto& [row, near] : find_near_numbers(missing, stranger_spellings_))
      state_->details[row] = fmt::format("near the unexpected {}", state_->number(near));
  }

  const ResultsFiles* results_;
  Reconciliation::State* state_;
  Pauses pauses_;
  RuinedNumbers ruins_;
  std::unordered_map<std::string, std::size_t> strangers_;  // their rows, by key
  std::vector<Spelling> stranger_spellings_;
  std::map<std::pair<std::string, FrameTime::Clock>, std::uint32_t> cameras_;
  std::vector<std::string> camera_names_;
};

}  // namespace

Reconciliation reconcile(const ReconcileOptions& options) {
  if (std::isnan(options.repeat_after) || options.repeat_after < 0)
    throw UsageError("the pause before a repeat must be 0 seconds or more");
  try {
    FrameClock clock(options.pattern, "");
    const ResultsFiles results(options.results);
    const auto state = std::make_shared<Reconciliation::State>(
        Manifest(options.manifest, options.column, results), std::move(clock));
    state->repeat_after = options.repeat_after;
    state->other_columns = distinct_column_names(state->manifest.other_names());
    Reconciler(results, *state).run();
    return Reconciliation(state);
  } catch (const Error& error) {
    throw UsageError(error.what());
  }
}

}  // namespace beltscan
