"""The multiplicative model of disutility (Richardson and Hawthorne, 2001, equations 6 to 21)."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.polynomial import Polynomial

from pyutil.common.arguments import (
    FINITE,
    NON_NEGATIVE,
    Floats,
    Layout,
    Numbers,
    Range,
    Shaped,
    column,
    whole_number,
)
from pyutil.errors import FitError, InputError, choose
from pyutil.instruments.answers import as_frame

# Rounded published weights put a dimension's worst state as high as 1.0008.
_DISUTILITY = Range(0, 1.001, advice="It is 0 at a dimension's best and 1 at its worst.")


def combine_terms(terms: Iterable[Any], k: Any) -> Any:
    """Return (product of (1 + k * term) - 1) / k, in a form that holds at k = 0 too."""
    total = 0
    for term in terms:
        total = total + term + k * total * term
    return total


def _solve(terms: Floats, target: float) -> float | None:
    """Return the k nearest 0 at which the terms combine to the target, if there is one."""
    excess = terms.sum() - target
    if abs(excess) < 1e-12:
        return 0.0
    gap = (combine_terms(terms, Polynomial([0, 1])) - target).trim()
    # Terms that sum to more than the target must overlap, which is a negative k.
    roots = [root.real for root in gap.roots() if abs(root.imag) < 1e-9 and root.real * excess < 0]
    if not roots:
        return None
    k = min(roots, key=abs)
    if slope := gap.deriv()(k):  # One step of Newton's method recovers the last digits.
        k -= gap(k) / slope
    return float(k)


def read_weights(weights: Any) -> Floats:
    """Read weights from a sequence, a Series or a mapping."""
    given = list(weights.values()) if isinstance(weights, Mapping) else weights
    values = np.atleast_1d(NON_NEGATIVE.array("weights", given))
    if values.ndim != 1 or not values.size or np.isnan(values).any():
        raise InputError("weights must be one number for each dimension, with none missing.")
    return values


def read_all_worst(all_worst: float) -> float:
    """Read W, which is a disutility."""
    advice = "It is a disutility: 1 minus the utility of the all-worst state."
    return Range(low=0.001, advice=advice).scalar("all_worst", all_worst)


def read_disutilities(disutilities: Any, weights: Any) -> tuple[Floats, Layout]:
    """Return the disutilities with one column per weight, matched by name where both have names."""
    if isinstance(disutilities, Mapping):
        values, layout = read_disutilities(as_frame(disutilities), weights)
        one_state = not any(np.ndim(cells) for cells in disutilities.values())
        return (values[0], Layout((), None)) if one_state else (values, layout)
    if isinstance(weights, Mapping | pd.Series) and isinstance(disutilities, pd.DataFrame):
        names = list(weights.keys())
        disutilities = pd.concat([column(disutilities, name) for name in names], axis=1)
    elif isinstance(weights, Mapping | pd.Series) and isinstance(disutilities, pd.Series):
        return read_disutilities(disutilities.to_dict(), weights)
    values = np.atleast_1d(_DISUTILITY.array("A dimension's disutility", disutilities))
    if values.shape[-1] != len(weights):
        raise InputError(
            f"There are {len(weights)} dimensions, but each state has {values.shape[-1]} "
            "disutilities. Give one column for each dimension."
        )
    labelled = disutilities.iloc[:, 0] if isinstance(disutilities, pd.DataFrame) else None
    return values, Layout(values.shape[:-1], labelled)


def scaling_constant(weights: Any) -> float:
    """Solve for the multiplicative model's k, the non-zero root of 1 + k = product of (1 + k w).

    Parameters
    ----------
    weights
        The weight of each dimension, in model space: its worst state's share of the all-worst
        state's disutility.

    Returns
    -------
    float
        Negative if the weights sum to more than 1, positive if to less, and 0, which is the
        additive model, if to exactly 1.
    """
    values = read_weights(weights)
    if (k := _solve(values, 1)) is None:
        shown = ", ".join(f"{weight:.4g}" for weight in values)
        raise FitError(f"No k makes the weights {shown} combine to 1. Check their scale.")
    return k


def multiplicative_disutility(disutilities: Any, *, weights: Any, all_worst: float = 1) -> Shaped:
    """Combine the disutilities of a state's dimensions with the multiplicative model.

    Parameters
    ----------
    disutilities
        One row per state and one column per dimension, each from 0 (its best) to 1 (its worst).
    weights
        The disutility of each dimension's worst state, with the others at their best. Named
        weights are matched to a data frame's columns by name.
    all_worst
        W, the disutility of the state with every dimension at its worst, on the same scale as
        the weights. The default, 1, is model space.

    Returns
    -------
    float, array or Series
        Each state's disutility, from 0 to W: W times the model's value with the weights w / W.
    """
    worst = read_all_worst(all_worst)
    w = read_weights(weights) / worst
    d, layout = read_disutilities(disutilities, weights)
    return layout.restore(worst * combine_terms(np.moveaxis(w * d, -1, 0), scaling_constant(w)))


def _endogenous(observed: float, d: Floats, w: Floats, _: float | None) -> tuple[float, float]:
    # Equation 18 holds k and W only as k / W. Solve for that, and equation 7 then gives W.
    if np.count_nonzero(w * d) < 2 or (ratio := _solve(w * d, observed)) is None:
        return np.nan, np.nan
    worst = combine_terms(w, ratio)
    return ratio * worst, worst


def _exogenous(observed: float, d: Floats, w: Floats, assumed: float | None) -> tuple[float, float]:
    if assumed is None:
        raise InputError("The exogenous estimate needs all_worst, the value of W to start from.")
    w = w / read_all_worst(assumed)
    k = scaling_constant(w)
    return k, observed / combine_terms(w * d, k) if (w * d).any() else np.nan


def estimate_all_worst(
    observed: Numbers,
    *,
    disutilities: Any,
    weights: Any,
    method: str = "endogenous",
    all_worst: float | None = None,
) -> pd.DataFrame:
    """Estimate W, the disutility of an instrument's all-worst state, from states easier to value.

    Parameters
    ----------
    observed
        Each state's disutility on the life-death scale, as valued directly.
    disutilities
        One row per state and one column per dimension, each from 0 to 1.
    weights
        The disutility of each dimension's worst state on the life-death scale.
    method
        "endogenous" solves for k and W together. "exogenous" fixes the weights with an assumed
        W, and divides the observed value by the model's.
    all_worst
        For "exogenous", the assumed W.

    Returns
    -------
    DataFrame
        One row per state: its `observed` disutility, its `model` value, `k`, and the estimate
        `all_worst`, which is observed / model.
    """
    estimator = choose("method", method, {"endogenous": _endogenous, "exogenous": _exogenous})
    if estimator is _endogenous and all_worst is not None:
        raise InputError('all_worst is assumed only by method="exogenous".')
    w, a = read_weights(weights), np.ravel(NON_NEGATIVE.array("observed", observed))
    d, states = read_disutilities(disutilities, weights)
    d = d.reshape(-1, len(w))
    if len(a) != len(d):
        raise InputError(f"observed has {len(a)} states, but disutilities has {len(d)}.")
    labelled = Layout.of(observed=observed, disutilities=states.restore(0)).labelled
    index = pd.RangeIndex(len(a)) if labelled is None else labelled.index
    estimates = np.full((len(a), 2), np.nan)
    for row in np.flatnonzero(~np.isnan(a + d.sum(axis=1))).tolist():
        estimates[row] = estimator(a[row], d[row], w, all_worst)
        if not estimates[row, 1] > 0:
            raise FitError(
                f"row {row + 1 if labelled is None else index[row]}: no W gives this state the "
                f"disutility {a[row]:g}. A state needs a problem in two or more dimensions, and a "
                "value that the model can reach. Leave it out."
            )
    k, worst = estimates.T
    return pd.DataFrame({"observed": a, "model": a / worst, "k": k, "all_worst": worst}, index)


def pool_all_worst(estimates: Numbers, *, drop_lowest: int = 0) -> float:
    """Pool estimates of W by their mean.

    Parameters
    ----------
    estimates
        The estimates, or a frame of them from `estimate_all_worst`.
    drop_lowest
        How many of the lowest to leave out. The AQoL's 1.04 leaves out three of thirteen.

    Returns
    -------
    float
        The pooled W, which is missing if any estimate is.
    """
    if isinstance(estimates, pd.DataFrame):
        estimates = column(estimates, "all_worst")
    values = np.sort(FINITE.array("estimates", estimates), axis=None)
    if not values.size:
        raise InputError("estimates is empty, so there is nothing to pool.")
    return float(values[whole_number("drop_lowest", drop_lowest, high=len(values) - 1) :].mean())
