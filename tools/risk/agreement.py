"""Fits what the other readings of a place add to a reading's own odds."""

from collections import defaultdict
from collections.abc import Iterator
from math import inf

import numpy as np
import pandas as pd

from additive import Model, Rows, fit

# As `kind_of` in engine/core/judge/risk.cpp.
KINDS = {"scanlines": 0, "merged": 0, "blur-fit": 2, "ink-fit": 1,
         "blurred-ink-fit": 2, "bar-heights": 0}
KIND_NAMES = ("edges", "ink", "blur")
# The curves of `AgreementModel`, in its order, on base-10 logarithms of odds.
# What one kind of method says of another's text is named after both.
SUPPORTS = {f"{other}-on-{own}+": (kind, of)
            for kind, own in enumerate(KIND_NAMES)
            for of, other in enumerate(KIND_NAMES) if of != kind}
KNOTS = ({"own+": [-3, -2, -1], "unchecked+": [-4, -3, -2.5, -2, -1],
          "spread+": [0, 0.5, 1.5, 3],
          "rival-": [-4, -3, -2, -1, 0, 1], "failed-": [-4, -3, -2, -1, 1]}
         | {name: [-4, -3, -2, -1, 0, 1] for name in SUPPORTS})
# Wrong readings that pass their checks are too few for a base for each
# symbology. So each family has one, and the narrow/wide codes share another.
FAMILIES = {"ean13": "long retail", "ean8": "short retail",
            "upce": "short retail", "code128": "strong", "code93": "strong",
            "databar": "databar", "databar-limited": "databar",
            "databar-expanded": "databar"}
# Few readings with low odds are wrong, too few to fit on. So those odds are
# taken to this power, which makes them count for less.
POWER = 0.8
# Most errors in retail symbols here come from the faults of label printers,
# but most such symbols come off a press. On the simulated packs, fewer than
# half as many are wrong as the fit predicts, so their odds are halved. A fit
# for missing ink is of a misprinted symbol in any case.
OFF_A_PRESS = [f"{kind} {length} retail" for kind in ("edges", "blur")
               for length in ("long", "short")]
SETTLED_ODDS = 2e-5  # below these, no usual limit lets another stage run
HOPELESS_ODDS = 0.3

Opinions = tuple[int, float, float, float, float, float, float]


class Place:
    """The own odds of the readings of one place, so far."""

    def __init__(self) -> None:
        self.valid: dict[int, float] = defaultdict(lambda: inf)
        self.given: dict[tuple[int, int], list[float]] = defaultdict(list)
        self.failed: dict[str, float] = defaultdict(lambda: inf)

    def opinions(self, text: int, symbology: str) -> Opinions:
        """The safest kind and its worst odds, and then the least odds of each
        kind, of another text, and of a reading that fails its check."""
        edges, ink, blur = least = [min(self.given[text, kind], default=inf)
                                    for kind in range(3)]
        kind = least.index(min(least))
        rival = min((odds for other, odds in self.valid.items()
                     if other != text), default=inf)
        return (kind, max(self.given[text, kind]), edges, ink, blur, rival,
                self.failed[symbology])


def _moments(table: pd.DataFrame) -> Iterator[tuple[int, Opinions]]:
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
            place.given[row.text, KINDS[row.method]].append(row.odds)
            yield row.Index, place.opinions(row.text, row.symbology)


def group_of(kind: int, symbology: str) -> str:
    return f"{KIND_NAMES[kind]} {FAMILIES.get(symbology, 'other')}"


def _rows(moments: pd.DataFrame) -> Rows:
    decades = np.log10(
        moments[["worst", *KIND_NAMES, "rival", "failed"]].clip(1e-9))
    own = decades[list(KIND_NAMES)].min(axis=1)
    measures = {"own+": own, "unchecked+": own.where(moments.more_pass >= 1),
                "spread+": decades.worst - own,
                "rival-": decades.rival.clip(upper=9),
                "failed-": decades.failed.clip(upper=9)}
    for name, (kind, of) in SUPPORTS.items():
        # A kind of method that has not given the text counts as even odds.
        support = decades[KIND_NAMES[of]].replace(inf, 0)
        measures[name] = support.where(moments.kind == kind)
    # The moments of one text are far from independent.
    repeats = moments.groupby(["place", "text"]).kind.transform("size")
    return Rows({name: one.to_numpy() for name, one in measures.items()},
                np.array([*map(group_of, moments.kind, moments.symbology)]),
                (moments.wrong != 0).to_numpy(float),
                (moments.share * repeats ** -0.5).to_numpy(),
                POWER * np.log(10) * own.to_numpy())


def fit_agreement(table: pd.DataFrame) -> Model:
    """`table` has each reading's own odds, in the order of their making."""
    known = ["place", "text", "symbology", "wrong", "share", "more_pass"]
    readings = table.loc[(table.odds < 10) & ~table.piece,
                         [*known, "method", "holds", "objected", "odds"]]
    indices, opinions = zip(*_moments(readings))
    moments = readings.loc[list(indices), known].join(pd.DataFrame(
        opinions, indices, ["kind", "worst", *KIND_NAMES, "rival", "failed"]))
    least = moments[list(KIND_NAMES)].min(axis=1)
    model = fit(_rows(moments[least < HOPELESS_ODDS]),
                {name: np.array(at, float) for name, at in KNOTS.items()})
    for group in OFF_A_PRESS:
        model.bases[group] -= np.log(2)
    return model
