"""The one engine behind every EQ-5D value set: coefficients in, the value of each state out."""

import math
from collections.abc import Callable, Mapping
from functools import cache

import numpy as np

from pyutil.common.arguments import Floats, Integers
from pyutil.errors import choose
from pyutil.instruments.eq5d.states import DIMENSIONS, LEVELS, all_levels


@cache
def _factors(version: str) -> dict[str, Integers]:
    """Evaluate, for every state, each factor that the valuation studies use."""
    levels = all_levels(version)
    possible = range(1, LEVELS[version] + 1)
    n2, n3 = (levels == 2).sum(axis=1), (levels == 3).sum(axis=1)
    problems = (levels > 1).sum(axis=1)
    factors = {
        "start": np.ones(len(levels)),
        "any_problem": problems > 0,
        **{f"N{level}": levels.max(axis=1) >= level for level in possible[2:]},
        "D1": np.maximum(problems - 1, 0),
        "X5": problems == 5,
        "C2": n2,
        "C3": n3,
        "I2": np.maximum(n2 - 1, 0),
        "I3": np.maximum(n3 - 1, 0),
        "O2": (n2 > 0) & (n3 == 0),
        "O3": (n3 > 0) & (n2 == 0),
        "Z2": (n2 > 0) & (n3 > 0),
        "Z3": n2 * (n3 > 0),
    }
    for name, level in zip(DIMENSIONS, levels.T, strict=True):
        factors[name] = level - 1
        factors |= {f"{name}{each}": level == each for each in possible}
    if version == "5L":
        factors |= {f"{name}45": levels[:, i] >= 4 for i, name in enumerate(DIMENSIONS)}
        factors["I45"] = np.maximum((levels >= 4).sum(axis=1) - 1, 0)
    return {name: factor.astype(int) for name, factor in factors.items()}


def design(terms: list[str], version: str) -> Floats:
    """Return one row per state and one column per term. "MO3*SC3" is a product of two factors."""
    factors = _factors(version)
    columns = [
        math.prod(choose(f"EQ-5D-{version} term", name, factors) for name in term.split("*"))
        for term in terms
    ]
    return np.column_stack(columns).astype(np.float64)


def _additive(coefficients: dict[str, float], version: str) -> Floats:
    values: Floats = design(list(coefficients), version) @ np.array(list(coefficients.values()))
    return values


def _multiplicative(coefficients: dict[str, float], version: str) -> Floats:
    applied = np.array(list(coefficients.values())) ** design(list(coefficients), version)
    values: Floats = applied.prod(axis=1)
    return values


def _power(coefficients: dict[str, float], version: str) -> Floats:
    decrements = {term: size for term, size in coefficients.items() if term not in _NOT_DECREMENTS}
    power = choose("term", "power", coefficients)
    with np.errstate(invalid="ignore"):  # Wrong signs give missing values, which are refused.
        values: Floats = coefficients["start"] - (-_additive(decrements, version)) ** power
    return values


_NOT_DECREMENTS = ("start", "power")
_MODELS: dict[str, Callable[[dict[str, float], str], Floats]] = {
    "additive": _additive,
    "multiplicative": _multiplicative,
    "power": _power,
}


def state_values(coefficients: Mapping[str, float], *, version: str, model: str) -> Floats:
    """Return the value of every state, from 11111 upwards."""
    values = choose("model", model, _MODELS)({"start": 1.0, **coefficients}, version)
    # Only binary noise goes, so that 1 - 0.081 - 0.036 equals 0.883 when it is used as a limit.
    return values.round(13)
