#pragma once

#include <algorithm>

#include "beltscan/parcels.h"
#include "lab/page_markup.h"

namespace beltscan {

inline std::string time_in_words(const ParcelPlace& place) {
  std::string time = place.time;
  std::ranges::replace(time, 'T', ' ');
  return time;
}

// The section of a page that shows the errors and the warnings. It is empty if there are none.
inline std::string notes_section(const ParcelNotes& notes) {
  constexpr std::size_t kMostShown = 100;
  std::string html;
  std::size_t count = 0;
  for (const std::vector<std::string>* lines : {&notes.errors, &notes.warnings}) {
    for (const std::string& line : *lines) {
      if (++count <= kMostShown)
        html += (lines == &notes.errors ? "<li><b>Error:</b> " : "<li>") + shown(line);
    }
  }
  if (count == 0) return {};
  return section("Notes", R"(<ul style="margin:0;overflow-wrap:anywhere">)" + html + "</ul>",
                 count > kMostShown ? "The list is cut; the program has printed all of them." : "");
}

}  // namespace beltscan
