"""Set each method's estimate against the joint means observed in patient-level data."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from pyutil.common.arguments import (
    NON_NEGATIVE,
    STATE_UTILITY,
    Bools,
    Floats,
    as_floats,
    column,
    whole_number,
)
from pyutil.common.results import Result
from pyutil.common.scale import FLOOR
from pyutil.comorbidity.methods import METHODS, REGRESSION_FLOOR, REGRESSION_VALUE_SET, why_not
from pyutil.errors import InputError, warn
from pyutil.tables import Source, cite


@dataclass(frozen=True, eq=False, repr=False)
class JointMeans(Result):
    """Observed mean utilities of pairs of conditions, beside each method's estimate.

    Attributes
    ----------
    pairs
        One row per pair: the conditions, the rows used and left out, the number with both, the
        means that the methods take, the `observed` mean and a column for each method.
    min_patients
        The number with both conditions that a pair needs to count in `errors`.
    match
        The column on which baselines were matched, if any.
    """

    pairs: pd.DataFrame
    min_patients: int
    match: str | None
    sources: tuple[Source, ...]

    @property
    def title(self) -> str:
        """One line that says what this is."""
        return "Observed and estimated utilities of joint health states"

    def to_frame(self) -> pd.DataFrame:
        """Return one row for each pair of conditions."""
        return self.pairs.copy()

    def errors(self) -> pd.DataFrame:
        """Summarise each method's estimates less the observed means.

        Returns
        -------
        DataFrame
            One row per method: the `pairs` compared, and the mean, mean absolute and root mean
            square error. A mean can hide a trend, so look at the pairs too.
        """
        pairs = self.pairs[self.pairs["n_both"] >= self.min_patients]
        error = pairs[list(METHODS)].sub(pairs["observed"], axis=0)
        summary = {
            "pairs": error.count(),
            "mean_error": error.mean(),
            "mean_absolute_error": error.abs().mean(),
            "root_mean_square_error": (error**2).mean() ** 0.5,
        }
        return pd.DataFrame(summary).rename_axis("method").reset_index()

    def describe(self) -> list[str]:
        """Name the conventions behind the result."""
        return [f"Baselines: {f'matched on {self.match}' if self.match else 'not matched'}"]

    def _display_frame(self) -> pd.DataFrame:
        return self.pairs[["first", "second", "n_both", "observed", *METHODS]]


def joint_means(
    data: pd.DataFrame,
    *,
    utility: str,
    conditions: Sequence[str],
    match: str | None = None,
    weights: str | None = None,
    floor: float = REGRESSION_FLOOR,
    min_patients: int = 10,
) -> JointMeans:
    """Compare the observed mean of each pair of conditions with each method's estimate.

    The groups are those of Ara and Brazier's Table 1: a condition's utility comes from people
    who have it and not the other, its baseline from all who do not have it, and the joint
    baseline from those who have neither.

    Parameters
    ----------
    data
        One row per person.
    utility
        The column of utilities.
    conditions
        Two or more columns that hold 1 or True for a condition, and 0 or False without it.
    match
        A column such as an age band. Each baseline is then weighted to the mix of this column
        among the people that it is compared with.
    weights
        A column of survey weights.
    floor
        The measure's lowest value. By default, the UK EQ-5D-3L's -0.594. With any other, the
        regression does not apply and is left missing.
    min_patients
        The number with both conditions that a pair needs to count in the summary of errors.

    Returns
    -------
    JointMeans
    """
    names = [conditions] if isinstance(conditions, str) else list(dict.fromkeys(conditions))
    if len(names) < 2:
        raise InputError("conditions must name at least two columns.")
    floor = FLOOR.scalar("floor", floor)
    values = STATE_UTILITY.array(utility, column(data, utility))
    weight = np.ones_like(values)
    if weights is not None:
        weight = NON_NEGATIVE.array(weights, column(data, weights))
    strata = np.zeros(len(data), int) if match is None else pd.factorize(column(data, match))[0]
    sample = _Sample(values, weight, strata)
    has = {name: _indicator(column(data, name)) for name in names}

    pairs = pd.DataFrame(
        {"first": first, "second": second, **sample.groups(has[first], has[second])}
        for first, second in combinations(names, 2)
    )
    u, b = (
        pairs[[f"{kind}_first", f"{kind}_second"]].to_numpy().T for kind in ("utility", "baseline")
    )
    for name, method in METHODS.items():
        estimate = method.formula(u, b, pairs["joint_baseline"].to_numpy(), floor)
        pairs[name] = np.nan if why_not(name, 2, REGRESSION_VALUE_SET, floor) else estimate
    if most := pairs["n_left_out"].max():
        warn(
            f"Up to {most:,} of {len(data):,} rows are left out of a pair for a missing value. "
            "The column n_left_out counts them."
        )
    least = whole_number("min_patients", min_patients, low=1)
    return JointMeans(pairs, least, match, cite("ara-brazier-2017", "bungey"))


@dataclass(frozen=True)
class _Sample:
    utility: Floats
    weight: Floats
    strata: np.ndarray

    def groups(self, first: Floats, second: Floats) -> dict[str, float]:
        known = ~np.isnan(self.utility + self.weight + first + second) & (self.strata >= 0)
        a, b = first == 1, second == 1
        only_a, only_b, both = known & a & ~b, known & b & ~a, known & a & b
        return {
            "n_left_out": int((~known).sum()),
            "n_both": int(both.sum()),
            "utility_first": self._mean(only_a, like=only_a),
            "utility_second": self._mean(only_b, like=only_b),
            "baseline_first": self._mean(known & ~a, like=only_a),
            "baseline_second": self._mean(known & ~b, like=only_b),
            "joint_baseline": self._mean(known & ~a & ~b, like=both),
            "observed": self._mean(both, like=both),
        }

    def _mean(self, group: Bools, *, like: Bools) -> float:
        """Average a group's stratum means over another group's mix of strata."""
        mix, size = self._totals(self.weight, like), self._totals(self.weight, group)
        needed = mix > 0
        if not needed.any() or (size[needed] == 0).any():
            return np.nan
        means = self._totals(self.weight * self.utility, group)[needed] / size[needed]
        return float(np.average(means, weights=mix[needed]))

    def _totals(self, values: Floats, group: Bools) -> Floats:
        count = self.strata.max(initial=0) + 1
        return np.bincount(self.strata[group], values[group], count).astype(np.float64)


def _indicator(values: "pd.Series[Any]") -> Floats:
    if (other := values[values.notna() & ~values.isin([0, 1, False, True])]).size:
        raise InputError(
            f'row {other.index[0]}, column "{values.name}": found {other.iloc[0]}, but a condition '
            "must be 1 or 0. Recode it, or make it missing."
        )
    return as_floats(str(values.name), values)
