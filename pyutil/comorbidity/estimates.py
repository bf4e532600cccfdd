"""Estimate a joint health state's utility from those of its conditions."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from pyutil import population
from pyutil.common.arguments import STATE_UTILITY, Floats, Layout, Numbers, Shaped
from pyutil.common.results import one_row_each
from pyutil.common.scale import floor_or, on_scale, require_above
from pyutil.comorbidity.methods import METHODS, caveats, why_not
from pyutil.errors import InputError, choose_name, listed, warn
from pyutil.population.utility_norms import DEFAULT_NORMS, Norms

#: One entry a condition: a sequence or mapping, or a frame with one column each.
PerCondition: TypeAlias = Sequence[Numbers | None] | Mapping[str, Numbers | None] | Numbers


def combine(
    utilities: PerCondition,
    *,
    baselines: PerCondition | None = None,
    joint_baseline: Numbers | None = None,
    method: str = "multiplicative",
    age: Numbers | None = None,
    prop_female: Numbers | None = None,
    norms: str | Norms | pd.DataFrame = DEFAULT_NORMS,
    floor: float | None = None,
    clip: bool = False,
) -> Shaped:
    """Estimate the utility of having two or more conditions at once.

    Parameters
    ----------
    utilities
        The mean utility with each condition alone: a list, a mapping, or a frame with one
        column a condition. Each entry may hold many values, such as draws.
    baselines
        The mean utility without each condition, in the same order or under the same names.
        Where this, or an entry of it, is None, the population norm stands in.
    joint_baseline
        The mean utility without any of the conditions. If None, the population norm.
    method
        "multiplicative" (which Ara and Brazier recommend), "additive", "minimum", "mlt", or
        "regression" (for two conditions on the UK EQ-5D-3L only).
    age, prop_female
        The population whose norm stands in for a baseline that is not given.
    norms
        The name of a bundled set, or your own norms. They also set the value set.
    floor
        The measure's lowest value. By default, that of the norms' value set.
    clip
        Whether to bound a result that lies outside the floor and 1. Either way, it is announced.

    Returns
    -------
    float, array or Series
        The form follows the entries.
    """
    method = choose_name("method", method, METHODS)
    evidence = _Evidence.of(utilities, baselines, joint_baseline, age, prop_female, norms, floor)
    if reason := evidence.why_not(method):
        raise InputError(reason)
    return evidence.estimate(method, clip=clip)


def combine_by_method(
    utilities: PerCondition,
    *,
    baselines: PerCondition | None = None,
    joint_baseline: Numbers | None = None,
    age: Numbers | None = None,
    prop_female: Numbers | None = None,
    norms: str | Norms | pd.DataFrame = DEFAULT_NORMS,
    floor: float | None = None,
    clip: bool = False,
) -> pd.DataFrame:
    """Show the five ways to combine conditions side by side.

    Parameters
    ----------
    utilities, baselines, joint_baseline, age, prop_female, norms, floor, clip
        As in `combine`.

    Returns
    -------
    DataFrame
        One column per method and one row per case. A method that does not apply is left missing,
        with a warning that says why.
    """
    evidence = _Evidence.of(utilities, baselines, joint_baseline, age, prop_female, norms, floor)
    estimates = {}
    for method in METHODS:
        if reason := evidence.why_not(method):
            warn(f"{reason} Its estimate is left missing.")
        estimates[method] = np.nan if reason else evidence.estimate(method, clip=clip)
    return one_row_each(estimates)


@dataclass(frozen=True)
class _Evidence:
    """Checked inputs. In `u` and `b`, the first axis runs over the conditions."""

    u: Floats
    b: Floats
    joint: Floats
    not_given: tuple[str, ...]
    value_set: str | None
    floor: float
    layout: Layout

    @classmethod
    def of(
        cls,
        utilities: PerCondition,
        baselines: PerCondition | None,
        joint: Numbers | None,
        age: Numbers | None,
        prop_female: Numbers | None,
        norms: str | Norms | pd.DataFrame,
        floor: float | None,
    ) -> "_Evidence":
        norms = population.norms(norms)
        given = _paired(utilities, baselines) | {"joint_baseline": joint}
        if (age is None) != (prop_female is None):
            raise InputError(
                "Give both age and prop_female, so that the population norm can be used as a "
                "baseline."
            )
        count = len(given) // 2
        absent = [name for name in list(given)[count:] if given[name] is None]
        if absent and age is not None and prop_female is not None:
            given |= dict.fromkeys(absent, norms.utility(age=age, prop_female=prop_female))
            absent = []
        # Only a method that has no need of an absent baseline is run, and for those 1 is neutral.
        given |= dict.fromkeys(absent, 1.0)
        arrays = [STATE_UTILITY.array(name, value) for name, value in given.items()]
        layout = Layout.of(**given)
        *stack, joint = (np.broadcast_to(array, layout.shape) for array in arrays)
        return cls(
            u=np.stack(stack[:count]),
            b=np.stack(stack[count:]),
            joint=joint,
            not_given=tuple({name if name == "joint_baseline" else "baselines" for name in absent}),
            value_set=norms.value_set,
            floor=floor_or(floor, norms.floor),
            layout=layout,
        )

    def why_not(self, method: str) -> str | None:
        return why_not(method, len(self.u), self.value_set, self.floor)

    def estimate(self, method: str, *, clip: bool) -> Shaped:
        formula, needs = METHODS[method]
        if lacking := [name for name in needs if name in self.not_given]:
            raise InputError(
                f'The method "{method}" needs {" and ".join(lacking)}: the utility of people '
                "without the conditions. Give that, or give age and prop_female (--age and "
                "--female in the shell) to use the population norm instead."
            )
        if method in ("multiplicative", "regression", "mlt"):
            require_above("A baseline", self.b, self.floor if method == "mlt" else 0)
        for caveat in caveats(method, self.u):
            warn(caveat)
        if method != "minimum" and (self.u > self.b).any():
            warn("A condition's utility is above its baseline, so it raises the joint estimate.")
        estimate = formula(self.u, self.b, self.joint, self.floor)
        return self.layout.restore(
            on_scale(f"The {method} estimate", estimate, self.floor, clip=clip)
        )


def _paired(utilities: PerCondition, baselines: PerCondition | None) -> dict[str, Any]:
    """Name each condition's utility and then each baseline, as error messages will."""
    conditions = _entries(utilities)
    if len(conditions) < 2:
        raise InputError(f"Give the utilities of at least two conditions, not {len(conditions)}.")
    without = dict.fromkeys(conditions) if baselines is None else _entries(baselines)
    if len(without) != len(conditions):
        raise InputError(
            f"There are {len(conditions)} conditions but {len(without)} baselines. Give one for "
            "each condition."
        )
    if _is_named(utilities) and _is_named(baselines):
        if set(without) != set(conditions):
            raise InputError(
                f"The conditions are {listed(conditions)}, but the baselines are {listed(without)}."
            )
        without = {name: without[name] for name in conditions}
    return {f"The utility of condition {name}": value for name, value in conditions.items()} | {
        f"The baseline of condition {name}": value
        for name, value in zip(conditions, without.values(), strict=True)
    }


def _is_named(values: object) -> bool:
    return isinstance(values, Mapping | pd.Series | pd.DataFrame)


def _entries(values: Any) -> dict[object, Any]:
    if _is_named(values):
        entries = dict(values.items())
        if len(entries) != len(values.keys()):
            raise InputError("Two conditions have the same name. Give each its own.")
        return entries
    if isinstance(values, np.ndarray) and values.ndim > 1:
        raise InputError(
            "A matrix does not say whether its rows or its columns are the conditions. Give a "
            "data frame with a column for each condition, or a list with an entry for each."
        )
    return dict(enumerate(values if np.iterable(values) else [values], start=1))
