#pragma once

#include <vector>

#include "core/symbology/match.h"

namespace beltscan {

// One file each. A matcher does not ask whether its symbology is enabled: row_matcher.cpp does.
Matcher match_code128;
Matcher match_ean;
Matcher match_itf;
Matcher match_code39;
Matcher match_code93;
Matcher match_codabar;
Matcher match_telepen;
Matcher match_databar_limited;
Matcher match_code11;
Matcher match_msi;
Matcher match_plessey;
Matcher match_industrial2of5;
Matcher match_iata2of5;
Matcher match_matrix2of5;

// These DataBars have no quiet zones, and may be stacked. They are found piece by piece, in both directions.
void find_databar_pieces(const Runs& runs, std::vector<Match>& pieces);
void find_expanded_pieces(const Runs& runs, std::vector<Match>& pieces);

// The data of the symbol that `pieces`, one a slot, make up, if they are all there and pass its check.
std::optional<std::string> assemble_databar(std::span<const Piece> pieces);
std::optional<std::string> assemble_expanded(std::span<const Piece> pieces);

// POSTNET or PLANET, from whether each bar is tall.
std::optional<Match> match_postal(const std::vector<bool>& tall);

}  // namespace beltscan
