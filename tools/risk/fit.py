"""fit.py TABLE...: prints risk_weights.cpp, fitted on these readings."""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from additive import Model
from agreement import (KIND_NAMES, KINDS, KNOTS, POWER, SUPPORTS,
                       fit_agreement, group_of)
from errors import ErrorModel, fit_errors, own_odds

# How much each kind of frame counts, where that is not 1: for a reading's own
# odds, and for the agreement of readings. A night has far more ordinary labels
# than the stresses do. The second weights follow that only a little, so that
# the risks hold even where most labels are damaged. The retail frames are many
# only to catch rare errors.
WEIGHTS = {"good": (6, 2), "good-short": (6, 3), "good-rare": (120, 6),
           "good-postal": (36, 2), "crowded": (6, 2), "soft": (6, 2),
           "photo": (6, 1), "pack": (6, 1), "printer": (6, 1),
           "printer-worn": (6, 2), "retail": (0.5, 0.5)}
FEWEST_READINGS = 20
NEGLIGIBLE = 0.03  # a term's whole range, in decades

SOURCE = """\
// Written by tools/fit-risk, from simulated frames. Do not edit it by hand.

#include "core/judge/risk_model.h"

namespace beltscan {{

// clang-format off
std::vector<ErrorModel> fitted_error_models() {{
  return {{
{}
  }};
}}

AgreementModel fitted_agreement_model() {{
  return {{
{}
  }};
}}
// clang-format on

}}  // namespace beltscan"""


def load(path: Path) -> pd.DataFrame:
    flags = dict.fromkeys(["holds", "objected", "piece", "two_widths"], bool)
    table = pd.read_csv(path, sep="\t", dtype={"place": str} | flags)
    table["place"] = path.stem + table.place
    table = table.drop_duplicates()
    # A symbol that is tried many times is still one symbol.
    tries = table.groupby(["place", "text", "method"]).wrong.transform("size")
    weight, table["share"] = WEIGHTS.get(path.stem, (1, 1))
    table["weight"] = weight / tries
    # Plain nonsense is most of the table, and a tenth of it says as much.
    is_nonsense = (table.wrong < 0) & (table["fit-error+"] > 0.09)
    table.loc[is_nonsense, "weight"] *= 10
    return table[~is_nonsense | (np.arange(len(table)) % 10 == 0)]


def constant(name: str) -> str:
    return "k" + name.rstrip("+-").title().replace("-", "")


def decades(log_odds: float) -> str:
    return f"{log_odds / np.log(10) + 0:.2f}F"


def curve(model: Model, name: str) -> str:
    """Knots that lie within a level stretch are left out."""
    heights = [decades(height) for height in model.heights[name]]
    padded = [heights[0], *heights, heights[-1]]
    knots = [f"{{{float(at)}F, {height}}}" for index, (at, height)
             in enumerate(zip(model.knots[name], heights))
             if len(set(padded[index:index + 3])) > 1]
    return f"{{{{{', '.join(knots or ['{0, 0}'])}}}}}"


def bases_source(bases: dict[str, float]) -> str:
    named = ", ".join(f'{{"{name}", {decades(base)}}}'
                      for name, base in sorted(bases.items()))
    return f"{{{named}}}"


def error_source(one: ErrorModel) -> str:
    terms = [f"      {{Measure::{constant(name)}, {curve(one.model, name)}}},"
             for name, heights in one.model.heights.items()
             if heights.max() > NEGLIGIBLE * np.log(10)]
    return "\n".join([
        f"    {{Method::{constant(one.method)}, "
        f"ErrorKind::{constant(one.kind)},",
        f"     {bases_source(one.model.bases)},", "     {", *terms,
        "     }},"])


def agreement_source(model: Model, table: pd.DataFrame) -> str:
    lines = [f"    {POWER}F,"]
    lines += [f"    {curve(model, name)},  // {name[:-1]}"
              for name in KNOTS if name not in SUPPORTS]
    lines.append("    {{")
    for kind, name in enumerate(KIND_NAMES):
        known = table.symbology[table.method.map(KINDS) == kind].unique()
        bases = {one: model.bases[group_of(kind, one)] for one in known}
        supports = ", ".join(curve(model, support) for support, (own, _)
                             in SUPPORTS.items() if own == kind)
        lines += [f"     {{{bases_source(bases)},",
                  f"      {{{{{supports}}}}}}},  // {name}"]
    return "\n".join([*lines, "    }},"])


def main() -> None:
    table = pd.concat([load(Path(path)) for path in sorted(sys.argv[1:])],
                      ignore_index=True)
    # By chance, a fit's bars may make a symbol of another symbology. The judge
    # refuses what the weights do not know.
    readings = table.groupby(["method", "symbology"]).wrong.transform("size")
    table = table[readings >= FEWEST_READINGS]
    errors = fit_errors(table)
    agreement = fit_agreement(table.assign(odds=own_odds(table, errors)))
    print(SOURCE.format("\n".join(map(error_source, errors)),
                        agreement_source(agreement, table)))


if __name__ == "__main__":
    main()
