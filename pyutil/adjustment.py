"""Age and sex adjustment of utilities and disutilities (Bungey, Chang-Douglass and Dakin)."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from pyutil import population
from pyutil.common.arguments import (
    AGE,
    PROPORTION,
    STATE_UTILITY,
    Floats,
    Layout,
    Numbers,
    Range,
    Shaped,
    named,
    whole_number,
)
from pyutil.common.cycles import (
    MOST_CYCLES,
    cycle_times,
    cycle_years,
    cycles_within,
    in_words,
    years,
)
from pyutil.common.scale import floor_needed, floor_or, on_scale, require_above
from pyutil.errors import InputError, choose_name, listed, warn
from pyutil.population.utility_norms import DEFAULT_NORMS, Norms

__all__ = ["adjust", "adjust_cycles", "adjust_disutility"]

_DISUTILITY = Range(-2, 2, advice="It is a difference between two utilities.")


class Method(NamedTuple):
    """How a method moves a utility `u` from the reference baseline `b_r` to the baseline `b`."""

    utility: Callable[[Floats, Floats, Floats, float], Floats]
    #: What the difference between two utilities is multiplied by.
    scale: Callable[[Floats, Floats, float], Floats]
    needs_floor: bool


METHODS = {
    # Equation 1.
    "multiplicative": Method(
        lambda u, b, b_r, floor: u * (b / b_r), lambda b, b_r, floor: b / b_r, needs_floor=False
    ),
    # Equation 2.
    "bounded": Method(
        lambda u, b, b_r, floor: np.maximum(np.where(u < 0, u, u * (b / b_r)), floor),
        lambda b, b_r, floor: b / b_r,
        needs_floor=True,
    ),
    # Equation 4.
    "mlt": Method(
        lambda u, b, b_r, floor: (b - floor) * (u - floor) / (b_r - floor) + floor,
        lambda b, b_r, floor: (b - floor) / (b_r - floor),
        needs_floor=True,
    ),
    "additive": Method(
        lambda u, b, b_r, floor: u + (b - b_r),
        lambda b, b_r, floor: np.ones_like(b),
        needs_floor=False,
    ),
}
#: Where each method was first set out. The additive method has no one source, though Bungey's
#: poster describes it too.
SOURCES = {"multiplicative": "ara-brazier-2010", "bounded": "bungey", "mlt": "bungey"}


def adjust(
    utility: Numbers,
    *,
    ref_age: Numbers,
    ref_prop_female: Numbers,
    age: Numbers,
    prop_female: Numbers,
    method: str = "multiplicative",
    norms: str | Norms | pd.DataFrame = DEFAULT_NORMS,
    floor: float | None = None,
    clip: bool = False,
) -> Shaped:
    """Move a utility from the age and sex at which it was measured to those of a model.

    Parameters
    ----------
    utility
        The health state's mean utility in the reference population.
    ref_age, ref_prop_female
        The mean age and proportion female of the people in whom it was measured.
    age, prop_female
        Those of the modelled cohort. Give many ages for a curve.
    method
        "multiplicative" keeps the ratio to the population norm, and is NICE's preference.
        "bounded" does the same, but holds a negative utility constant and stops at the floor.
        "mlt" keeps the ratio measured from the floor. "additive" keeps the difference.
    norms
        The name of a bundled set, or your own norms. See `norms`.
    floor
        The measure's lowest value. By default, that of the norms' value set.
    clip
        Whether to bound a result that lies outside the floor and 1. Either way, it is announced.

    Returns
    -------
    float, array or Series
        The form follows the arguments.
    """
    u = STATE_UTILITY.array("utility", utility)
    move = _Move.between(utility, ref_age, ref_prop_female, age, prop_female, method, norms, floor)
    if move.method == "multiplicative" and (u < 0).any():
        warn(
            "The multiplicative method makes a negative utility rise with age. "
            'Consider the method "mlt" or "bounded".'
        )
    if move.method in ("mlt", "additive") and (u == 0).any():
        warn(
            f'The method "{move.method}" adjusts a utility of 0 like any other. If that state is '
            "death, leave it out, because its utility must stay at 0."
        )
    adjusted = METHODS[move.method].utility(u, move.baseline, move.reference, move.floor)
    return move.result(on_scale("The adjusted utility", adjusted, move.floor, clip=clip))


def adjust_disutility(
    disutility: Numbers,
    *,
    ref_age: Numbers,
    ref_prop_female: Numbers,
    age: Numbers,
    prop_female: Numbers,
    method: str = "multiplicative",
    norms: str | Norms | pd.DataFrame = DEFAULT_NORMS,
    floor: float | None = None,
) -> Shaped:
    """Move a disutility from the age and sex at which it was measured to those of a model.

    It is scaled as the method scales the difference between two utilities, so under
    "additive" it does not change.

    Parameters
    ----------
    disutility
        The decrement, with either sign. The result keeps the sign.
    ref_age, ref_prop_female, age, prop_female, method, norms, floor
        As in `adjust`.

    Returns
    -------
    float, array or Series
        The form follows the arguments.
    """
    decrement = _DISUTILITY.array("disutility", disutility)
    move = _Move.between(
        disutility, ref_age, ref_prop_female, age, prop_female, method, norms, floor
    )
    scale = METHODS[move.method].scale(move.baseline, move.reference, move.floor)
    return move.result(decrement * scale)


def adjust_cycles(
    utility: Numbers,
    *,
    ref_age: Numbers,
    ref_prop_female: Numbers,
    age: float,
    prop_female: float,
    cycle_length: float | str = 1.0,
    cycles: int | None = None,
    horizon: float | str | None = None,
    timing: str = "start",
    disutility: bool = False,
    method: str = "multiplicative",
    norms: str | Norms | pd.DataFrame = DEFAULT_NORMS,
    floor: float | None = None,
    clip: bool = False,
) -> pd.DataFrame:
    """Adjust one or more health states' utilities over a model's cycles.

    Parameters
    ----------
    utility
        One utility, or one for each state. A mapping or Series names the states.
    ref_age, ref_prop_female
        The reference population, for all states or for each.
    age, prop_female
        The modelled cohort at the start. Its proportion female is held constant.
    cycle_length
        In years, or as text: "week", "3 weeks", "28 days", "month" or "1/52". A year has
        365.25 days.
    cycles, horizon
        The number of cycles, or the time that they must cover. By default, up to age 100.
    timing
        Whether a cycle takes the age at its "start", "middle" or "end".
    disutility
        Whether the values are decrements, as in `adjust_disutility`.
    method, norms, floor, clip
        As in `adjust`.

    Returns
    -------
    DataFrame
        One row per cycle: `cycle` from 0, `time` in years, `age`, the population's `baseline`
        and a column for each state.
    """
    start, length = AGE.scalar("age", age), cycle_years(cycle_length)
    female = PROPORTION.scalar("prop_female", prop_female)
    time = cycle_times(length, _cycle_count(cycles, horizon, start, length), timing)
    if start + time[-1] > AGE.high:
        raise InputError(
            f"{time.size:,} cycles of {in_words(length)} take the cohort to age "
            f"{start + time[-1]:.5g}, past {AGE.high:g}. Check the cycle length, or use a "
            "shorter horizon."
        )
    table = pd.DataFrame({"cycle": np.arange(time.size), "time": time, "age": start + time})
    ages, norms = table["age"].to_numpy(), population.norms(norms)
    table["baseline"] = norms.utility(age=ages, prop_female=female)

    values, *references = map(named, (utility, ref_age, ref_prop_female))
    states = Layout.of(utility=values, ref_age=references[0], ref_prop_female=references[1])
    names = _state_names(states, "disutility" if disutility else "utility", table)
    move: Callable[..., Floats] = adjust_disutility if disutility else partial(adjust, clip=clip)
    adjusted = move(
        np.asarray(values),
        ref_age=np.asarray(references[0]),
        ref_prop_female=np.asarray(references[1]),
        age=ages[:, np.newaxis],
        prop_female=female,
        method=method,
        norms=norms,
        floor=floor,
    )
    return pd.concat([table, pd.DataFrame(adjusted, columns=names)], axis=1)


def _cycle_count(cycles: int | None, horizon: float | str | None, age: float, length: float) -> int:
    if cycles is None:
        span = max(100 - age, length) if horizon is None else years("horizon", horizon)
        return cycles_within(span, length)
    if horizon is not None:
        raise InputError("Give either cycles or horizon, but not both.")
    return whole_number("cycles", cycles, low=1, high=MOST_CYCLES)


def _state_names(states: Layout, kind: str, table: pd.DataFrame) -> list[str]:
    if len(states.shape) > 1 or 0 in states.shape:
        raise InputError(f"Give one {kind} for each state, as a number, a list or a mapping.")
    if states.labelled is None:
        count = states.shape[0] if states.shape else 1
        return [f"{kind}_{i + 1}" for i in range(count)] if count > 1 else [kind]
    names = list(states.labelled.index)
    if taken := [name for name in names if name in table]:
        raise InputError(
            f"A state cannot be called {listed(taken)}: the result already has a column of that "
            "name."
        )
    return names


class _Move(NamedTuple):
    """The checked arguments that a utility and a disutility share."""

    method: str
    baseline: Floats
    reference: Floats
    floor: float
    layout: Layout

    @classmethod
    def between(
        cls,
        value: Numbers,
        ref_age: Numbers,
        ref_prop_female: Numbers,
        age: Numbers,
        prop_female: Numbers,
        method: str,
        norms: str | Norms | pd.DataFrame,
        floor: float | None,
    ) -> "_Move":
        method, norms = choose_name("method", method, METHODS), population.norms(norms)
        source = AGE.array("ref_age", ref_age), PROPORTION.array("ref_prop_female", ref_prop_female)
        target = AGE.array("age", age), PROPORTION.array("prop_female", prop_female)
        layout = Layout.of(
            utility=value,
            ref_age=ref_age,
            ref_prop_female=ref_prop_female,
            age=age,
            prop_female=prop_female,
        )
        floor = floor_or(floor, norms.floor)
        if METHODS[method].needs_floor and np.isinf(floor):
            raise InputError(floor_needed(method))
        baseline, reference = np.asarray(norms._mixed(*target)), np.asarray(norms._mixed(*source))
        require_above("The population norm", np.minimum(baseline, reference), floor)
        return cls(method, baseline, reference, floor, layout)

    def result(self, values: Floats) -> Shaped:
        # Some methods ignore the baselines, but a missing age must still give a missing result.
        unknown = np.isnan(self.baseline) | np.isnan(self.reference)
        return self.layout.restore(np.where(unknown, np.nan, values) if unknown.any() else values)
