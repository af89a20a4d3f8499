#include "lab/report/camera_sections.h"

#include <fmt/core.h>

#include <algorithm>

namespace beltscan {
namespace {

using Camera = FrameTable::Camera;

constexpr std::array<std::string_view, 4> kLayers = {"read", "unread", "empty", "damaged"};
constexpr double kWidth = 1000;
constexpr double kHeight = 40;

std::size_t layer_of(const FrameRow& frame) {
  if (frame.is_damaged) return 3;
  if (frame.status == Status::kOk) return 0;
  return frame.status == Status::kNoRead && !frame.is_not_enabled() ? 1 : 2;
}

class Cameras {
 public:
  explicit Cameras(const PageContent& content) : content_(&content), statistics_(content.statistics) {
    for (const Alert& alert : content.alerts) {
      if (alert.camera) alerts_.emplace(*alert.camera, &alert);
    }
    for (const Camera& camera : statistics_->table.cameras()) worst_first_.push_back(&camera);
    std::ranges::stable_sort(worst_first_, {}, [&](const Camera* camera) {
      return std::pair(!alerts_.contains(camera->name),
                       statistics_->figures_of(*camera).totals.read_rate().value_or(101));
    });
    if (statistics_->times) bins_.emplace(*statistics_->times);
  }

  [[nodiscard]] std::string table() const {
    std::string html = fmt::format(
        "<table><tr><th>camera<th>{}<th>ok<th>no-read<th>no-code<th>errors<th>cut short<th>print "
        "faults<th>read rate<th>",
        statistics_->row_word());
    for (const Camera* camera : worst_first_) {
      const Figures& figures = statistics_->figures_of(*camera);
      const Figures* before = figures_before(*camera);
      html += fmt::format("<tr><td>{}{}", shown(camera->name), tags_of(*camera));
      for (const auto count : {&Totals::frames, &Totals::ok, &Totals::no_read, &Totals::no_code,
                               &Totals::errors, &Totals::damaged})
        html += "<td>" + grouped(figures.totals.*count) +
                (before != nullptr ? change_of(figures.totals.*count, before->totals.*count) : "");
      html += "<td>" + percent(figures.print_fault_rate()) +
              (before != nullptr ? change_of(figures.print_fault_rate(), before->print_fault_rate()) : "");
      const auto rate = figures.totals.read_rate();
      html += "<td>" + percent(rate) +
              (before != nullptr ? change_of(rate, before->totals.read_rate()) : "") +
              bar_cell(rate.value_or(0) / 100);
    }
    return section("By camera, worst first", "<div class=\"wide\">" + html + "</table></div>");
  }

  [[nodiscard]] std::string timelines() const {
    std::string html = "<div class=\"legend\">";
    for (const std::string_view layer : kLayers) html += fmt::format(R"(<i class="{0}"></i>{0})", layer);
    html += "<i class=\"spell\"></i>alert</div>";
    std::size_t count = 0;
    for (const Camera* camera : worst_first_) {
      constexpr std::size_t kBetweenAxes = 12;
      if (bins_ && count++ % kBetweenAxes == 0) html += axis();
      html += fmt::format(R"(<div class="camera"><div><b>{}</b>{}</div><div>{}{}{}</div></div>)"
                          "\n",
                          shown(camera->name), tags_of(*camera), timeline(*camera), reasons_of(*camera),
                          samples_of(*camera));
    }
    return section("Each camera's night", html,
                   bins_ ? fmt::format("Each bar is the {} of {} min, against that camera's most.",
                                       statistics_->row_word(), bins_->width / 60)
                         : "In the order of the frames' names: give --pattern a {time} to see them by the "
                           "clock, and to find gaps.");
  }

 private:
  [[nodiscard]] const Figures* figures_before(const Camera& camera) const {
    const auto* found = content_->previous != nullptr && camera.is_real
                            ? content_->previous->find_camera(camera.name)
                            : nullptr;
    return found != nullptr ? &found->second : nullptr;
  }

  [[nodiscard]] std::string tags_of(const Camera& camera) const {
    std::set<Alert::Kind> kinds;
    for (auto [alert, end] = alerts_.equal_range(camera.name); alert != end; ++alert)
      kinds.insert(alert->second->kind);
    std::string html;
    for (const Alert::Kind kind : kinds) html += fmt::format(" <em>{}</em>", words_for(kind).name);
    return html;
  }

  [[nodiscard]] double x_of(std::int64_t second) const {
    return kWidth * static_cast<double>(second - bins_->start) / static_cast<double>(bins_->width) /
           static_cast<double>(bins_->count);
  }

  [[nodiscard]] std::string axis() const {
    const std::size_t step = bins_->count > 48 ? 12 : bins_->count > 18 ? 6 : bins_->count > 6 ? 3 : 1;
    std::string html;
    for (std::size_t bin = 0; bin < bins_->count * 15 / 16 + 1; ++bin) {
      const std::int64_t second = bins_->start + static_cast<std::int64_t>(bin) * bins_->width;
      if (bin == bins_->count || second / bins_->width % static_cast<std::int64_t>(step) != 0) continue;
      html += fmt::format(R"(<span style="left:{:.1f}%">{}</span>)", 100 * x_of(second) / kWidth,
                          moment_in_words(statistics_->moment_at(second)));
    }
    return R"(<div class="camera"><div></div><div class="axis">)" + html + "</div></div>";
  }

  [[nodiscard]] std::string timeline(const Camera& camera) const {
    const bool is_timed = camera.frames.front().second != FrameRow::kNoTime;
    std::vector<std::array<int, kLayers.size()>> counts(
        is_timed ? bins_->count : std::min<std::size_t>(camera.frames.size(), TimeBins::kMost));
    for (const FrameRow& frame : camera.frames) {
      const auto index = static_cast<std::size_t>(&frame - camera.frames.data());
      ++counts[is_timed ? bins_->bin_of(frame.second) : index * counts.size() / camera.frames.size()]
              [layer_of(frame)];
    }
    int most = 1;
    for (const auto& bin : counts) most = std::max(most, bin[0] + bin[1] + bin[2] + bin[3]);
    const double width = kWidth / static_cast<double>(counts.size());
    std::vector<double> tops(counts.size(), kHeight);
    std::string svg;
    for (std::size_t layer = 0; layer < kLayers.size(); ++layer) {
      std::string path;
      for (std::size_t bin = 0; bin < counts.size(); ++bin) {
        if (counts[bin][layer] == 0) continue;
        const double height = kHeight * counts[bin][layer] / most;
        tops[bin] -= height;
        path += fmt::format("M{0:.1f} {1:.1f}h{2:.1f}v{3:.1f}h-{2:.1f}z", width * static_cast<double>(bin),
                            tops[bin], width - 1, height);
      }
      if (!path.empty()) svg += fmt::format(R"(<path class="{}" d="{}"/>)", kLayers[layer], path);
    }
    for (auto [entry, end] = alerts_.equal_range(camera.name); is_timed && entry != end; ++entry) {
      const Alert& alert = *entry->second;
      if (alert.from == FrameRow::kNoTime) continue;
      svg += fmt::format(R"(<rect class="spell" x="{:.1f}" y="43" width="{:.1f}" height="4"/>)",
                         x_of(alert.from), std::max(x_of(alert.to) - x_of(alert.from), 3.0));
    }
    return fmt::format(
        R"(<svg class="timeline" viewBox="0 0 1000 47" preserveAspectRatio="none" role="img" aria-label="Timeline">{}</svg>)",
        svg);
  }

  [[nodiscard]] std::string reasons_of(const Camera& camera) const {
    const Figures* before = figures_before(camera);
    const Counts* earlier = before != nullptr ? &before->reasons : nullptr;
    std::string words;
    for (const auto& [reason, count] : by_count(statistics_->figures_of(camera).reasons, earlier))
      words += fmt::format("{}{} {}{}", words.empty() ? "Not read: " : ", ", shown(reason), grouped(count),
                           change_of(count, count_before(earlier, reason)));
    return words.empty() ? "" : "<div class=\"note\">" + words + "</div>";
  }

  [[nodiscard]] std::string samples_of(const Camera& camera) const {
    std::string html;
    for (auto [sample, end] = content_->samples.equal_range(camera.name); sample != end; ++sample)
      html += figure_of(*sample->second);
    return html.empty() ? "" : "<div class=\"crops\">" + html + "</div>";
  }

  const PageContent* content_;
  const Statistics* statistics_;
  std::multimap<std::string, const Alert*> alerts_;
  std::vector<const Camera*> worst_first_;
  std::optional<TimeBins> bins_;
};

}  // namespace

std::string camera_timelines(const PageContent& content) {
  return Cameras(content).timelines();
}

std::string camera_table(const PageContent& content) {
  return Cameras(content).table();
}

}  // namespace beltscan
