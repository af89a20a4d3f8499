"""Fits what the other readings of a place add to a reading's own odds."""

from collections import defaultdict
from collections.abc import Iterator
from math import inf

import numpy as np
import pandas as pd

from additive import Model, Rows, fit

# As `kind_of` in engine/core/judge/risk.cpp, in the order of `Method`.
KINDS = {"scanlines": 0, "merged": 0, "blur-fit": 2, "ink-fit": 1,
         "blurred-ink-fit": 2, "bar-heights": 0}
# In the order of `AgreementModel`, on base-10 logarithms of odds.
KNOTS = {"kindred+": [-3, -2, -1, 1], "unlike+": [-3, -2, -1, 0, 1],
         "second-unlike+": [-3, -1, 1], "rival-": [-4, -3, -2, -1, 0, 1],
         "failed-": [-4, -3, -2, -1, 1]}
SETTLED_ODDS = 1e-4  # below these, no usual limit lets another stage run
HOPELESS_ODDS = 0.3

Opinions = tuple[str, float, float, float, float, float, float]


class Place:
    """The least own odds of the readings of one place, so far."""

    def __init__(self) -> None:
        self.valid: dict[int, float] = defaultdict(lambda: inf)
        self.given: dict[int, dict[str, float]] = defaultdict(dict)
        self.failed: dict[str, float] = defaultdict(lambda: inf)

    def opinions(self, text: int, symbology: str) -> Opinions:
        """The safest method and its odds, and then the measures of KNOTS."""
        (odds, method), *others = sorted(
            (odds, method) for method, odds in self.given[text].items())
        by_kind = [min((odds for odds, one in others if KINDS[one] == kind),
                       default=inf) for kind in range(3)]
        kindred = by_kind.pop(KINDS[method])
        rival = min((odds for other, odds in self.valid.items()
                     if other != text), default=inf)
        return (method, odds, kindred, min(by_kind), max(by_kind), rival,
                self.failed[symbology])


def _moments(table: pd.DataFrame) -> Iterator[tuple[str, int, int, Opinions]]:
    """What the judge knows each time that it weighs a valid reading."""
    places: dict[str, Place] = defaultdict(Place)
    for row in table.itertuples():
        place = places[row.place]
        if not row.holds:
            place.failed[row.symbology] = min(
                place.failed[row.symbology], row.odds)
            continue
        is_settled = min(place.valid.values(), default=inf) < SETTLED_ODDS
        place.valid[row.text] = min(place.valid[row.text], row.odds)
        if not row.objected and not is_settled:
            given = place.given[row.text]
            given[row.method] = min(given.get(row.method, inf), row.odds)
            yield (row.place, row.text, row.wrong,
                   place.opinions(row.text, row.symbology))


def fit_agreement(table: pd.DataFrame) -> Model:
    """`table` has each reading's own odds, in the order of their making."""
    readings = table.loc[(table.odds < 10) & ~table.piece, [
        "place", "text", "method", "symbology", "wrong", "holds", "objected",
        "odds"]]
    moments = pd.DataFrame(
        [(*known, *opinions) for *known, opinions in _moments(readings)],
        columns=["place", "text", "wrong", "method", "odds", *KNOTS])
    moments = moments[moments.odds < HOPELESS_ODDS].drop_duplicates()
    # The moments of one text are far from independent.
    repeats = moments.groupby(["place", "text"]).odds.transform("size")
    rows = Rows({name: np.log10(moments[name].to_numpy()).clip(-9, 9)
                 for name in KNOTS},
                moments.method.to_numpy(str),
                (moments.wrong != 0).to_numpy(float),
                repeats.to_numpy() ** -0.5, np.log(moments.odds.to_numpy()))
    return fit(rows, {name: np.array(knots, float)
                      for name, knots in KNOTS.items()})
