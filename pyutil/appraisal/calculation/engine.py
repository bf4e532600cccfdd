"""From one group's inputs to each arm's QALYs."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

import numpy as np

from pyutil.appraisal.calculation.amounts import Shares, Term, terms
from pyutil.appraisal.calculation.timeline import DISCOUNTED, SEVERITY, Timeline
from pyutil.appraisal.calculation.utilities import Utilities, Values
from pyutil.appraisal.plan import Disutility, Group, Plan
from pyutil.common.arguments import Floats, Numbers
from pyutil.errors import collected_warnings
from pyutil.severity import Shortfall, shortfall

#: The last axis of an array of outcomes, whose others are the case and the arm. The patients'
#: QALYs are at the model's rate within its horizon, and at the shortfall's over the whole trace.
QALYS, SEVERITY_QALYS, CARER_QALYS, COSTS = range(4)

# Cases by moments in one block: a few megabytes for each state, however many draws there are.
_CELLS_AT_ONCE = 2**16


class Calculation:
    """A plan applied to one group."""

    def __init__(self, plan: Plan, group: Group) -> None:
        self.plan, self.group = plan, group
        self.arms = {arm.name: index for index, arm in enumerate(group.arms)}
        self.timeline = Timeline(plan, group)
        self.utilities = Utilities(self.timeline)
        self.terms = {
            arm.name: list(terms(self.timeline, arm, Shares.of(arm)))
            for arm in group.arms
            if arm.trace is not None
        }
        self._unaffected: dict[frozenset[str], tuple[list[str], Floats]] = {}

    def shortfall(self, qalys: Numbers) -> Shortfall:
        """Return the shortfall of patients with these QALYs."""
        plan, group = self.plan, self.group
        data: dict[str, Any] = {"age": group.age, "prop_female": group.prop_female}
        if group.patients is not None:
            data = {"patients": group.patients}
        # An agency's published QALYs hold for as long as no other data are named.
        if plan.rules.remaining_qalys is None:
            data |= {"life_table": plan.life_table, "norms": plan.norms}
        return shortfall(
            qalys,
            **data,
            rules=plan.rules,
            fractional_age=plan.fractional_age,
            discounting=plan.discounting,
        )

    @cached_property
    def population_qalys(self) -> float:
        """The general population's QALYs, as the shortfall takes them."""
        return float(self.shortfall(0.0).population_qalys)

    @cached_property
    def population_life_years(self) -> float:
        """The general population's life expectancy."""
        return float(self.shortfall(0.0).expectancy.total("life_years"))

    @cached_property
    def base_case(self) -> Floats:
        """The outcomes with every input at its base value."""
        return self.outcomes({})

    def outcomes(self, values: Values) -> Floats:
        """Return each arm's outcomes in each case."""
        cases = max(map(np.size, values.values()), default=1)
        return self.blended(self.unblended(values, {}, cases))

    def unblended(self, values: Values, traces: Mapping[str, Shares], cases: int) -> Floats:
        """Return the outcomes of all but the blends. `traces` gives arms another in each case."""
        if (inputs := frozenset(values)) not in self._unaffected:
            self._unaffected[inputs] = self._without(inputs)
        changed, outcomes = self._unaffected[inputs]
        outcomes = np.repeat(outcomes, cases, axis=0)
        self._add(outcomes, changed, values)
        curves = self.utilities.curves(values) if traces else {}
        for name, shares in traces.items():
            own = outcomes[:, self.arms[name]]
            own[:] = self._given[self.arms[name]]
            for term in terms(self.timeline, self.group.arms[self.arms[name]], shares):
                qalys, (axes, factors) = curves[term.item.parameter] * term.years, _counted(term)
                own[:, axes] += np.einsum("nm,km->nk", qalys, factors)
        return outcomes

    def blended(self, outcomes: Floats) -> Floats:
        """Fill in each blend from its parts."""
        for index, arm in enumerate(self.group.arms):
            if arm.blend:
                parts = (share * outcomes[:, self.arms[name]] for name, share in arm.blend.items())
                outcomes[:, index] = sum(parts)
        return outcomes

    def blocks(self, cases: int, *, by_moment: bool = False) -> Iterator[slice]:
        """Split cases into blocks that are small enough to work on at once."""
        width = self.timeline.time.size if by_moment or self._weights else len(self.arms) + 1
        size = max(_CELLS_AT_ONCE // width, 1)
        return (slice(first, min(first + size, cases)) for first in range(0, cases, size))

    def _add(self, outcomes: Floats, names: list[str], values: Values) -> None:
        """Add what some states, losses and totals contribute."""
        curves = self.utilities.curves(values, [name for name in names if name in self._weights])
        flat = outcomes.reshape(len(outcomes), -1)
        for name in names:
            if name in curves:
                cells, weights = self._weights[name]
                # einsum, because a matrix product's rounding depends on the number of cases.
                flat[:, cells] += np.einsum("nm,km->nk", curves[name], weights)
            else:
                mean, intercept, slope = self._lines[name]
                flat += intercept + np.reshape(values.get(name, mean), (-1, 1)) * slope

    def _without(self, inputs: frozenset[str]) -> tuple[list[str], Floats]:
        """Return what depends on some inputs, and the outcomes that all else contributes."""
        names = [*self._lines, *self._weights]
        changed = [name for name in names if inputs & self.utilities.inputs.get(name, {name})]
        others = map(self._contributions.__getitem__, sorted(set(names) - set(changed)))
        return changed, np.sum([self._given[np.newaxis], *others], axis=0)

    @cached_property
    def _contributions(self) -> dict[str, Floats]:
        """What each state, loss and total adds to the outcomes in the base case."""
        each = {name: np.zeros((1, *self._given.shape)) for name in (*self._lines, *self._weights)}
        for name, outcomes in each.items():
            self._add(outcomes, [name], {})
        return each

    @cached_property
    def _given(self) -> Floats:
        given = np.zeros((len(self.arms), 4))
        given[:, QALYS] = given[:, SEVERITY_QALYS] = [arm.qalys_before for arm in self.group.arms]
        given[:, CARER_QALYS] = [arm.carer_qalys for arm in self.group.arms]
        given[:, COSTS] = [arm.costs for arm in self.group.arms]
        return given

    @cached_property
    def _uses(self) -> dict[str, list[tuple[int, Term]]]:
        uses: dict[str, list[tuple[int, Term]]] = {}
        for arm, own in self.terms.items():
            for term in own:
                uses.setdefault(term.item.parameter, []).append((self.arms[arm], term))
        return uses

    def _matrix(self, name: str) -> Floats:
        """Return what one unit of a value, at each moment, adds to each outcome of each arm."""
        matrix = np.zeros((*self._given.shape, self.timeline.time.size))
        for arm, term in self._uses[name]:
            axes, factors = _counted(term)
            matrix[arm, axes] += term.years * factors
        return matrix.reshape(self._given.size, -1)

    @cached_property
    def _weights(self) -> dict[str, tuple[np.ndarray, Floats]]:
        """The matrices of the values that must be worked out afresh at every moment."""
        weights = {}
        for name in self._uses:
            if not self.utilities.is_linear(name):
                cells = np.flatnonzero((matrix := self._matrix(name)).any(axis=1))
                weights[name] = cells, matrix[cells]
        return weights

    @cached_property
    def _lines(self) -> dict[str, tuple[float, Floats, Floats]]:
        """The base value, intercept and slope of each input that outcomes are linear in.

        Most are, and the sum over the cycles is then taken once for all draws and searches.
        """
        lines = {}
        for name in filter(self.utilities.is_linear, self._uses):
            ends = self.utilities.curves({name: np.array([0.0, 1.0])}, [name])[name]
            at_0, at_1 = np.einsum("nm,km->nk", ends, self._matrix(name))
            lines[name] = self.utilities.items[name].mean, at_0, at_1 - at_0
        for index, arm in enumerate(self.group.arms):
            if arm.total:
                slope = np.zeros_like(self._given)
                slope[index, [QALYS, SEVERITY_QALYS]] = 1, arm.severity_ratio
                lines[arm.parameter] = arm.total.mean, np.zeros(slope.size), slope.ravel()
        return lines


def quietly(plan: Plan, group: Group) -> Calculation:
    """Repeat a calculation whose warnings have been raised already."""
    with collected_warnings():
        return Calculation(plan, group)


def _counted(term: Term) -> tuple[list[int], Floats]:
    """Return the outcomes that a term counts in, and its factors for each. Carers count apart."""
    if isinstance(term.item, Disutility) and term.item.carer:
        return [CARER_QALYS], term.factors[[DISCOUNTED]]
    return [QALYS, SEVERITY_QALYS], term.factors[[DISCOUNTED, SEVERITY]]
