"""Fits the odds of each kind of error, from a reading's own evidence."""

from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass

import numpy as np
import numpy.typing as npt
import pandas as pd
from scipy.special import expit

from additive import Floats, Model, Rows, fit

# Measures that tell only of a part, and those that tell of both errors.
OF_PARTS = {"wedge", "height", "blankest-line", "room", "rows",
            "outer-bar", "near-shade", "far-shade", "end-mark", "end-glare",
            "end-fading", "trailing-bars"}
OF_BOTH = {"length", "end-error", "end-missing", "fit-error", "edge-scatter",
           "glare", "silent", "bends", "echo", "coverage"}
# Readings with higher odds than these count for less, as they are refused
# anyway and an additive model cannot fit every range alike.
RELEVANT_ODDS = 0.03
OBJECTED_WEIGHT = 0.1
ROUNDS = 3


@dataclass
class ErrorModel:
    method: str
    kind: str  # "one-wrong", "more-wrong", "most-wrong" or "part"
    model: Model


def _rows(table: pd.DataFrame, kind: str) -> Rows:
    names = [name for name in table if name[-1] in "+-" and (
        name[:-1] in OF_BOTH or (name[:-1] in OF_PARTS) == (kind == "part"))]
    # Edges give a whole reading only if its check holds. The odds before the
    # check are then higher than those seen, by the check's strength.
    after_check = table["fit-error+"].isna() & table["edge-scatter+"].isna()
    offsets = np.where(after_check & ~table.piece, np.log(table.more_pass), 0)
    return Rows({name: table[name].to_numpy(float) for name in names},
                table.symbology.to_numpy(str),
                (table.wrong != 0).to_numpy(float),
                table.weight.to_numpy(), offsets)


def own_odds(table: pd.DataFrame, models: list[ErrorModel]) -> Floats:
    """As `own_odds` in engine/core/judge/risk.cpp."""
    odds = np.zeros(len(table))
    for one in models:
        own = (table.method == one.method).to_numpy()
        passes = table.one_passes if one.kind == "one-wrong" \
            else table.more_pass
        log_odds = one.model.log_odds(_rows(table[own], one.kind))
        odds[own] += np.exp(np.minimum(log_odds, 30)) * passes[own].to_numpy()
    return odds


def _fit_kind(table: pd.DataFrame, kind: str, shares: Floats,
              focus: Floats) -> ErrorModel:
    """`shares` says how far each wrong reading is of this kind."""
    rows = _rows(table, kind)
    shares = np.where(rows.wrong, shares, 1)
    rows.weights = rows.weights * shares * focus
    rows = rows.sample(np.where(shares > 0.02, 10 * focus, 0))
    return ErrorModel(table.method.iloc[0], kind, fit(rows))


def _fit_edges(table: pd.DataFrame, focus: Floats) -> list[ErrorModel]:
    # What a hard rule refuses would only make the model shy of the rest.
    table, focus = table[~table.objected], focus[~table.objected]
    # Margins mean different things in these three families.
    is_databar = table.symbology.str.startswith("databar")
    family = np.where(table.two_widths, 0, np.where(is_databar, 1, 2))
    # A scratch changes Matrix 2 of 5 far more easily than the other
    # narrow/wide codes. They learn from its errors, but it has a model of its
    # own.
    is_matrix = (table.symbology == "matrix2of5").to_numpy()

    def fit_on(own: npt.NDArray[np.bool_]) -> ErrorModel:
        return _fit_kind(table[own], "more-wrong",
                         (table.wrong > 0)[own] * 1.0, focus[own])

    models = [fit_on(family == one) for one in np.unique(family)]
    if is_matrix.any():
        for one in models:
            one.model.bases.pop("matrix2of5", None)
        models.append(fit_on(is_matrix))
    whole = ~table.piece.to_numpy()
    return models + [_fit_kind(table[whole], "part",
                               (table.wrong < 0)[whole] * 1.0, focus[whole])]


def _matters(table: pd.DataFrame) -> Floats:
    """A fit that a hard rule refuses matters only as another's rival."""
    return np.where(table.objected, OBJECTED_WEIGHT, 1)


def _fit_wrong_characters(table: pd.DataFrame, of_nonsense: Floats,
                          focus: Floats) -> list[ErrorModel]:
    # Without a check, a fit's one worst character decides, and blur lets any
    # narrow and wide bars fit. So those codes get models of their own.
    kinds = (("one-wrong", (table.wrong == 1).to_numpy(float), focus),
             ("more-wrong", (table.wrong > 1).to_numpy(float), focus),
             ("most-wrong", of_nonsense, focus * _matters(table)))
    families = [(table.two_widths == one).to_numpy()
                for one in table.two_widths.unique()]
    return [_fit_kind(table[own], kind, shares[own], weights[own])
            for own in families for kind, shares, weights in kinds]


def _odds_of(kind: str, table: pd.DataFrame,
             models: list[ErrorModel]) -> Floats:
    """Log-odds, by whichever model of that kind knows the symbology."""
    rows = _rows(table, kind)
    odds = np.full(len(table), -np.inf)
    for one in models:
        if one.kind == kind:
            odds = np.maximum(odds, one.model.log_odds(rows))
    return odds


def _fit_method(table: pd.DataFrame) -> list[ErrorModel]:
    is_fit = table.method.iloc[0].endswith("fit")
    is_of_none = table.wrong.to_numpy() < 0
    focus = np.ones(len(table))
    # A fit that is of no whole symbol is either a part of one, or nonsense
    # in most of its characters. Each round shares these out anew. Nonsense
    # fits badly, except that enough blur lets any narrow and wide bars fit.
    is_smeared = (table["blur+"] > 1.2) & table.two_widths
    is_nonsense = (table["fit-error+"] > 0.08) | is_smeared
    of_part = np.where(is_nonsense, 0.02, 0.6)
    for _ in range(ROUNDS):
        if is_fit:
            of_nonsense = is_of_none * (1 - of_part)
            models = _fit_wrong_characters(table, of_nonsense, focus) + [
                _fit_kind(table, "part", is_of_none * of_part,
                          focus * _matters(table))]
            of_part = expit(_odds_of("part", table, models)
                            - _odds_of("most-wrong", table, models))
        else:
            models = _fit_edges(table, focus)
        focus = np.minimum(1, RELEVANT_ODDS / own_odds(table, models))
    return models


def fit_errors(table: pd.DataFrame) -> list[ErrorModel]:
    with ProcessPoolExecutor() as pool:
        fitted = pool.map(_fit_method,
                          [own for _, own in table.groupby("method")])
        return [model for models in fitted for model in models]
