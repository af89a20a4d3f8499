#include "lab/report/figures.h"

namespace beltscan {
namespace {

std::optional<double> percentage(std::int64_t part, std::int64_t all) {
  return all > 0 ? std::optional(100 * static_cast<double>(part) / static_cast<double>(all)) : std::nullopt;
}

}  // namespace

void add_frame(Totals& totals, const FrameRow& frame) {
  ++totals.frames;
  ++*std::array{&totals.ok, &totals.no_read, &totals.no_code, &totals.errors}.at(
      static_cast<std::size_t>(frame.status));
  totals.symbols += frame.symbols;
  totals.unread += frame.all_unread();
  totals.not_enabled += frame.is_not_enabled() ? 1 : 0;
  totals.damaged += frame.is_damaged && frame.status != Status::kError ? 1 : 0;
}

Figures Figures::of(std::span<const FrameRow> frames) {
  Figures figures;
  std::array<std::int64_t, kReasons> reasons{};
  for (const FrameRow& frame : frames) {
    add_frame(figures.totals, frame);
    figures.print_faults += frame.faulty_symbols + frame.unread_for(Reason::kPrintFault);
    for (std::size_t reason = 0; reason < kReasons; ++reason) reasons[reason] += frame.unread[reason];
  }
  for (std::size_t reason = 0; reason < kReasons; ++reason) {
    if (reasons[reason] > 0)
      figures.reasons[std::string(name_of(static_cast<Reason>(reason)))] = reasons[reason];
  }
  return figures;
}

std::int64_t Figures::symbols_seen() const {
  const auto excluded = reasons.find(std::string(name_of(Reason::kNotEnabled)));
  return totals.symbols + totals.unread - (excluded != reasons.end() ? excluded->second : 0);
}

std::optional<double> Figures::print_fault_rate() const {
  return percentage(print_faults, symbols_seen());
}

std::optional<double> NightFigures::parcel_rate() const {
  return percentage(parcels_read, parcels);
}

const std::pair<const std::string, Figures>* NightFigures::find_camera(std::string_view name) const {
  for (;; name.remove_prefix(name.find('/') + 1)) {
    if (const auto found = cameras.find(std::string(name)); found != cameras.end()) return &*found;
    if (name.find('/') == std::string_view::npos) return nullptr;
  }
}

}  // namespace beltscan
