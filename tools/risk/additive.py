"""Logistic regression on a sum of monotone, piecewise linear terms."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import lsq_linear
from scipy.special import expit

Floats = NDArray[np.float64]

# Penalties on the rise of each piece of a term, and on each group's base.
LASSO = 0.1
RIDGE = 0.05
BASE_RIDGE = 1.0


@dataclass
class Rows:
    """Readings. A measure's name ends in + if higher is worse, or else -."""

    measures: dict[str, Floats]  # NaN where a reading lacks one
    groups: NDArray[np.str_]  # each has a base of its own
    wrong: Floats  # 1 or 0
    weights: Floats
    offsets: Floats  # a part of the log-odds that is known

    def where(self, chosen: NDArray[np.bool_]) -> "Rows":
        return Rows({name: x[chosen] for name, x in self.measures.items()},
                    self.groups[chosen], self.wrong[chosen],
                    self.weights[chosen], self.offsets[chosen])

    def sample(self, chances: Floats) -> "Rows":
        """Some rows, weighted to stand for all."""
        chances = np.minimum(chances, 1)
        chosen = np.random.default_rng(0).random(len(chances)) < chances
        rows = self.where(chosen)
        rows.weights = rows.weights / chances[chosen]
        return rows


@dataclass
class Model:
    """Natural log-odds. Each term is 0 at its best, and where unmeasured."""

    knots: dict[str, Floats]
    heights: dict[str, Floats] = field(default_factory=dict)
    bases: dict[str, float] = field(default_factory=dict)

    def log_odds(self, rows: Rows) -> Floats:
        total = np.full(len(rows.groups), -np.inf)
        for group, base in self.bases.items():
            total[rows.groups == group] = base
        for name, heights in self.heights.items():
            total += np.nan_to_num(
                np.interp(rows.measures[name], self.knots[name], heights))
        return total


def choose_knots(rows: Rows) -> dict[str, Floats]:
    """Most knots go where the right readings are, since those are given."""
    all_knots = {}
    for name, values in rows.measures.items():
        measured = ~np.isnan(values)
        knots = np.unique(values[measured])
        right = values[measured & (rows.wrong == 0)]
        wrong = values[measured & (rows.wrong == 1)]
        if len(knots) > 6 and len(right) > 0:
            places = list(np.quantile(right, [.01, .1, .35, .65, .9, .99]))
            if len(wrong) > 10:
                places += list(np.quantile(wrong, [.05, .5, .95]))
            knots = np.unique([float(f"{place:.2g}") for place in places])
        if len(right) >= 50 and len(knots) > 1:
            all_knots[name] = knots
    return all_knots


def _ramps(values: Floats, name: str, knots: Floats) -> list[Floats]:
    """One for each piece, which rises from 0 to 1 towards the worse end."""
    shares = [np.clip((values - low) / (high - low), 0, 1)
              for low, high in zip(knots, knots[1:])]
    return [np.nan_to_num(share if name[-1] == "+" else 1 - share)
            for share in shares]


def _newton(design: Floats, rows: Rows, ramps: int) -> Floats:
    """The coefficients. The first `ramps` of them are not negative."""
    is_ramp = np.arange(design.shape[1]) < ramps
    lasso = np.where(is_ramp, LASSO, 0)
    ridge = np.where(is_ramp, RIDGE, BASE_RIDGE)
    ridge[-1] = 1e-4

    def loss(at: Floats) -> float:
        odds = design @ at + rows.offsets
        misfit = rows.weights @ (np.logaddexp(0, odds) - rows.wrong * odds)
        # The last term counts half a wrong reading more than was seen.
        return float(misfit + lasso @ at + ridge @ at**2 / 2 - at[-1] / 2)

    best = np.zeros(design.shape[1])
    best[-1] = np.log((rows.weights @ rows.wrong + 0.5)
                      / (rows.weights @ np.exp(rows.offsets)))
    for _ in range(40):
        risks = expit(design @ best + rows.offsets)
        slope = (design.T @ (rows.weights * (risks - rows.wrong))
                 + lasso + ridge * best)
        slope[-1] -= 0.5
        scaled = design * np.sqrt(rows.weights * risks * (1 - risks))[:, None]
        root = np.linalg.cholesky(scaled.T @ scaled + np.diag(ridge + 1e-3)).T
        goal = lsq_linear(root, root @ best - np.linalg.solve(root.T, slope),
                          (np.where(is_ramp, 0, -np.inf), np.inf), "bvls").x
        step, before = goal - best, loss(best)
        while loss(best + step) > before and np.abs(step).max() > 1e-6:
            step /= 2
        best = best + step
        if before - loss(best) < 0.02:
            break
    return best


def _fit_all(rows: Rows, knots: dict[str, Floats], groups: list[str]) -> Model:
    columns = [ramp for name, places in knots.items()
               for ramp in _ramps(rows.measures[name], name, places)]
    ramps = len(columns)
    columns += [(rows.groups == group) * 1.0 for group in groups]
    design = np.column_stack(columns)
    means = np.average(design, 0, rows.weights)
    design = np.column_stack([design - means, np.ones(len(design))])
    fitted = _newton(design, rows, ramps)
    shared = fitted[-1] - means @ fitted[:-1]
    model = Model(knots, bases={group: shared + own for group, own
                                in zip(groups, fitted[ramps:])})
    for name, places in knots.items():
        rises, fitted = np.split(fitted, [len(places) - 1])
        heights = np.append(0, np.cumsum(rises))
        model.heights[name] = (heights if name[-1] == "+"
                               else heights[-1] - heights)
    return model


def fit(rows: Rows, knots: dict[str, Floats] | None = None) -> Model:
    knots = choose_knots(rows) if knots is None else knots
    groups = sorted(set(rows.groups))
    if len(rows.wrong) > 30000:
        # A rough fit shows which rows are telling, and few others are needed.
        wrong = rows.wrong.sum() + 1
        rough = _fit_all(rows.sample(np.where(
            rows.wrong, 4000 / wrong, 8000 / (len(rows.wrong) + 2 - wrong))),
            knots, groups)
        risks = expit(rough.log_odds(rows) + rows.offsets)
        surprise = np.sqrt(np.abs(rows.wrong - risks) * rows.weights)
        rows = rows.sample(50000 * surprise / surprise.sum() + 0.05)
    return _fit_all(rows, knots, groups)
