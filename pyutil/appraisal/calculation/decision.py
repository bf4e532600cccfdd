"""Compare arms: each with each comparator, and all with one another."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pyutil.appraisal.calculation.engine import (
    CARER_QALYS,
    COSTS,
    QALYS,
    SEVERITY_QALYS,
    Calculation,
)
from pyutil.common.arguments import Floats
from pyutil.severity.weights import weight_of

FRONTIER = "on the frontier"
#: The two positions in which an arm has an ICER against its comparator.
DEARER, CHEAPER = "more costly, more effective", "less costly, less effective"
#: By the signs of the incremental costs and QALYs. Any other arm is dominant.
_POSITIONS = {
    (1, 1): DEARER,
    (-1, -1): CHEAPER,
    (1, 0): "dominated",
    (1, -1): "dominated",
    (0, -1): "dominated",
    (0, 0): "equal",
}
# Two routes to one total may differ in its last digits.
_SAME = 1e-12


class Comparisons:
    """Each other arm against each comparator, with one row per case and one column per pair.

    A comparator that has no other arm beside it stands alone, with missing increments.
    """

    def __init__(self, calculation: Calculation, outcomes: Floats) -> None:
        arms, index = calculation.group.arms, calculation.arms
        others: list[str | None] = [a.name for a in arms if a.compared and not a.comparator]
        self.pairs = [(arm, c.name) for c in arms if c.comparator for arm in others or [None]]
        current = outcomes[:, [index[comparator] for _, comparator in self.pairs]]
        new = outcomes[:, [index[arm] for arm, _ in self.pairs if arm]] if others else np.nan
        increments = _difference(new, current)

        self.comparator_qalys = current[..., SEVERITY_QALYS]
        population = calculation.population_qalys if self.pairs else np.nan
        self.absolute = population - self.comparator_qalys
        self.proportional = self.absolute / population
        self.weight = weight_of(self.absolute, self.proportional, calculation.plan.rules)
        self.patient_qalys = increments[..., QALYS]
        self.carer_qalys = increments[..., CARER_QALYS]
        self.costs = increments[..., COSTS]

    @property
    def comparators(self) -> dict[str, int]:
        """A column of each comparator, for what does not depend on the other arm."""
        return {comparator: column for column, (_, comparator) in enumerate(self.pairs)}

    def qalys(self, *, weighted: bool, carers: bool = True) -> Floats:
        """Return the incremental QALYs. Only the patients' are weighted."""
        return (self.weight if weighted else 1) * self.patient_qalys + carers * self.carer_qalys

    def icer(self, *, weighted: bool, carers: bool = True) -> Floats:
        """Return cost per QALY. It is missing unless more QALYs cost more."""
        qalys = self.qalys(weighted=weighted, carers=carers)
        traded = qalys * self.costs > 0
        return np.where(traded, self.costs / np.where(traded, qalys, 1), np.nan)

    def position(self, *, weighted: bool, carers: bool = True) -> np.ndarray:
        """Say where an arm lies against its comparator, without which an ICER cannot be read."""
        costs, qalys = np.sign(self.costs), np.sign(self.qalys(weighted=weighted, carers=carers))
        positions = np.where(np.isnan(costs), None, "dominant")  # type: ignore[call-overload]
        for (dearer, better), name in _POSITIONS.items():
            positions[(costs == dearer) & (qalys == better)] = name
        return np.asarray(positions)

    def net_benefit(self, threshold: float, *, weighted: bool) -> Floats:
        """Return the incremental net monetary benefit."""
        return threshold * self.qalys(weighted=weighted) - self.costs


def severity_comparator(calculation: Calculation) -> str | None:
    """Name the comparator whose weight applies when all arms are ranked together.

    Unless the user chose one, it is the best of current care, which has the smallest shortfall.
    """
    comparators = [arm.name for arm in calculation.group.arms if arm.comparator]
    if calculation.plan.severity_comparator in comparators:
        return calculation.plan.severity_comparator
    qalys = calculation.base_case[0, :, SEVERITY_QALYS]
    return max(comparators, key=lambda name: qalys[calculation.arms[name]], default=None)


class Standing(NamedTuple):
    """An arm's place in a fully incremental analysis."""

    position: str
    #: On the frontier, the arm before it. Otherwise, an arm that dominates or equals it.
    versus: int | None


def frontier(costs: Sequence[float], qalys: Sequence[float]) -> dict[int, Standing]:
    """Return each arm's standing, the cheapest first."""
    order = sorted(range(len(costs)), key=lambda arm: (costs[arm], -qalys[arm]))
    standings, efficient = dict[int, Standing](), list[int]()

    def icer(arm: int, before: int) -> float:
        return (costs[arm] - costs[before]) / (qalys[arm] - qalys[before])

    for arm in order:
        if efficient and (gain := _difference(qalys[arm], qalys[efficient[-1]])) <= 0:
            equal = gain == 0 and costs[arm] == costs[efficient[-1]]
            standings[arm] = Standing("equal" if equal else "dominated", efficient[-1])
            continue
        while (
            len(efficient) > 1
            and _difference(icer(*efficient[:-3:-1]), icer(arm, efficient[-1])) > 0
        ):
            standings[efficient.pop()] = Standing("extendedly dominated", None)
        standings[arm] = Standing(FRONTIER, efficient[-1] if efficient else None)
        efficient.append(arm)
    return standings


def _difference(new: Floats | float, old: Floats | float) -> Floats:
    difference = np.subtract(new, old)
    return np.where(np.abs(difference) <= _SAME * np.abs(old), 0.0, difference)
