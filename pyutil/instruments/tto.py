"""Time trade-off, and bounds for states worse than dead (Richardson and Hawthorne, 2001)."""

from typing import Any

import numpy as np
import pandas as pd

from pyutil.common.arguments import (
    FINITE,
    NON_NEGATIVE,
    UTILITY,
    Bools,
    Floats,
    Layout,
    Numbers,
    Range,
    Shaped,
    as_floats,
    position,
)
from pyutil.errors import InputError, choose

#: m, the depth of the floor below death, and n, the speed at which values approach it.
_PRESETS = {"aqol": (0.25, 28.6), "eq5d": (1.0, 1.0)}


def _require(name: str, given: Numbers, values: Floats, bad: Bools, rule: str) -> None:
    if bad.any():
        found = np.broadcast_to(values, bad.shape)[bad][0]
        raise InputError(f"{name} is {found:g}{position(given, bad)}, but must {rule}.")


def _positive(name: str, given: Numbers) -> Floats:
    values = FINITE.array(name, given)
    _require(name, given, values, values <= 0, "be above 0")
    return values


def _trade_off_values(given: Numbers) -> Floats:
    """Read unbounded values, among which minus infinity is a real answer."""
    values = as_floats("values", given)
    _require("values", given, values, values > 1, "be at most 1, which is full health")
    return values


def _bounds(method: str, m: float | None, n: float | None) -> tuple[float, float]:
    preset = choose("bounding method", method, _PRESETS)
    if m is None and n is None:
        return preset
    if m is None or n is None:
        raise InputError("Give both m and n, or neither. bounding_n(m) derives n from m.")
    return FINITE.scalar("m", _positive("m", m)), FINITE.scalar("n", _positive("n", n))


def tto_value(years: Numbers, *, horizon: Numbers = 10, worse_than_dead: Numbers = False) -> Shaped:
    """Turn answers to a conventional time trade-off into values.

    Parameters
    ----------
    years
        The point of indifference. For a state better than dead, the years in full health that
        are as good as the whole horizon in the state. For one worse than dead, the years **in
        the state** that, with the rest of the horizon in full health, are as bad as dying now.
    horizon
        The length of the life on offer, in the same unit.
    worse_than_dead
        Whether each answer is to the question for states worse than dead.

    Returns
    -------
    float, array or Series
        years / horizon, or -(horizon - years) / years for a state worse than dead. That has no
        lower limit, and 0 years gives minus infinity: see `bound_negative`.
    """
    x, t = NON_NEGATIVE.array("years", years), _positive("horizon", horizon)
    worse = as_floats("worse_than_dead", worse_than_dead)
    layout = Layout.of(years=years, horizon=horizon, worse_than_dead=worse_than_dead)
    unclear = (worse != 0) & (worse != 1) & ~np.isnan(worse)
    _require("worse_than_dead", worse_than_dead, worse, unclear, "be true or false")
    _require("years", years, x, x > t, "be at most the horizon")
    with np.errstate(divide="ignore", over="ignore"):
        return layout.restore(
            np.select([worse == 0, worse == 1], [x / t, (x - t) / abs(x)], np.nan)
        )


def bound_negative(
    values: Numbers, *, method: str = "aqol", m: float | None = None, n: float | None = None
) -> Shaped:
    """Bring values worse than dead within a floor, so that they can be averaged.

    A negative value V has the disutility 1 + m + 1 / (nV - 1/m). Other values are unchanged.

    Parameters
    ----------
    values
        Time trade-off values, from minus infinity to 1.
    method
        "aqol" (m = 0.25, n = 28.6) or "eq5d" (m = 1, n = 1).
    m, n
        Your own pair, in place of the method's. The floor is -m, and a larger n nears it sooner.

    Returns
    -------
    float, array or Series
        Utilities from -m to 1.
    """
    m, n = _bounds(method, m, n)
    v = _trade_off_values(values)
    with np.errstate(over="ignore"):
        bounded = -m - 1 / (n * np.minimum(v, 0) - 1 / m)
    return Layout.of(values=values).restore(np.where(v < 0, np.minimum(bounded, 0), v))


def unbound_negative(
    utilities: Numbers, *, method: str = "aqol", m: float | None = None, n: float | None = None
) -> Shaped:
    """Undo `bound_negative`, for example to bound the same answers in another way.

    This holds for single answers only: the mean of bounded values cannot be unbounded.

    Parameters
    ----------
    utilities
        Bounded values, from -m to 1.
    method, m, n
        How they were bounded, as for `bound_negative`.

    Returns
    -------
    float, array or Series
        The time trade-off values. The floor itself gives minus infinity.
    """
    m, n = _bounds(method, m, n)
    u = Range(-m, 1).array("utilities", utilities)
    with np.errstate(divide="ignore"):
        unbounded = u / (n * m * (m + u))
    return Layout.of(utilities=utilities).restore(np.where(u < 0, unbounded, u))


def bounding_n(m: Numbers) -> Shaped:
    """Derive n from m by Richardson and Hawthorne's rule.

    The bounded and unbounded values are made equal half way between the answer that means death
    and the answer at which the unbounded value reaches the floor.

    Parameters
    ----------
    m
        The depth of the floor below death.

    Returns
    -------
    float, array or Series
        (2 + m) / (m^2 (1 + m)). For m = 0.25 this is 28.8; the AQoL's published n is 28.6.
    """
    depth = _positive("m", m)
    return Layout.of(m=m).restore((2 + depth) / (depth**2 * (1 + depth)))


def rating_scale_floor(death: Numbers, *, best: float = 100, worst: float = 0) -> Shaped:
    """Find the floor that death's place on a rating scale implies.

    Parameters
    ----------
    death
        Where death was placed.
    best, worst
        The ends of the scale: the best and the worst state imaginable.

    Returns
    -------
    float, array or Series
        The utility of the worst state imaginable, when the best is 1 and death is 0. It is -m.
    """
    best, worst = FINITE.scalar("best", best), FINITE.scalar("worst", worst)
    if best == worst:
        raise InputError(
            f"best and worst are both {best:g}, but must be the two ends of the scale."
        )
    place = Range(min(best, worst), max(best, worst)).array("death", death)
    _require("death", death, place, place == best, "be worse than the best state")
    return Layout.of(death=death).restore((worst - place) / (best - place))


def floor_sensitivity(
    values: Numbers,
    *,
    states: Any,
    floors: Numbers = (-1, -0.5, -0.4, -0.3, -0.2, -0.1),
    n: float | None = 1,
) -> pd.DataFrame:
    """Show how each state's mean utility moves with the floor (Richardson and Hawthorne's Table 3).

    Parameters
    ----------
    values
        Unbounded time trade-off values, one for each answer.
    states
        The state that each answer is about.
    floors
        The floors to try, each below 0.
    n
        The n of `bound_negative`. If it is missing, `bounding_n` derives one for each floor.

    Returns
    -------
    DataFrame
        One row for each `state` and `floor`: the mean `utility`, the number of `answers` behind
        it, and how many more were `missing`.
    """
    v, tried = _trade_off_values(values), FINITE.array("floors", floors).ravel()
    _require("floors", floors, tried, ~(tried < 0), "be below 0")
    shape = Layout.of(values=values, states=states).shape
    state = np.broadcast_to(np.asarray(states, dtype=object), shape).ravel()
    tables = []
    for floor in tried:
        bounded = bound_negative(v, m=-floor, n=bounding_n(-floor) if n is None else n)
        answers = pd.Series(np.broadcast_to(bounded, shape).ravel())
        table = answers.groupby(state, sort=False, dropna=False).agg(["mean", "count", "size"])
        columns = {"floor": floor, "utility": table["mean"], "answers": table["count"]}
        tables.append(pd.DataFrame({**columns, "missing": table["size"] - table["count"]}))
    if not tables:
        raise InputError("floors is empty, but must hold at least one floor.")
    return pd.concat(tables).rename_axis("state").reset_index()


def scale_bias(
    utilities: Numbers, *, slope: float, intercept: float, years: float = 10, cost: float = 1000
) -> pd.DataFrame:
    """Show what a biased scale does to QALYs and their cost (Richardson and Hawthorne's Table 1).

    Each programme returns a patient from a state to full health.

    Parameters
    ----------
    utilities
        The true utility of each state.
    slope, intercept
        The scale's bias: it measures slope * utility + intercept.
    years, cost
        How long the cure lasts, and what it costs.

    Returns
    -------
    DataFrame
        One row per state. The `utility`, `qalys` gained, `cost_per_qaly` and `cures_per_life`
        (how many cures equal one life saved) each have a `true_` and a `measured_` column.
    """
    true = np.ravel(UTILITY.array("utilities", utilities))
    measured = FINITE.scalar("slope", slope) * true + FINITE.scalar("intercept", intercept)
    years, cost = FINITE.scalar("years", _positive("years", years)), FINITE.scalar("cost", cost)
    u = np.array([true, UTILITY.array("The measured utility", measured)])
    with np.errstate(divide="ignore", invalid="ignore"):  # Curing full health gains nothing.
        figures = {
            "utility": u,
            "qalys": years * (1 - u),
            "cost_per_qaly": cost / (years * (1 - u)),
            "cures_per_life": 1 / (1 - u),
        }
    columns = {
        f"{scale}_{name}": row
        for name, rows in figures.items()
        for scale, row in zip(("true", "measured"), rows, strict=True)
    }
    return pd.DataFrame(columns, utilities.index if isinstance(utilities, pd.Series) else None)
