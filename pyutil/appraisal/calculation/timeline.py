"""When each cycle falls, and what it counts for."""

import numpy as np

from pyutil.appraisal.counting import closes, counting_of
from pyutil.appraisal.plan import Events, Group, Plan
from pyutil.common.arguments import AGE, Floats
from pyutil.common.cycles import TIMINGS as MOMENTS
from pyutil.common.discounting import discount_factor

#: The rows of `Timeline.factors`.
DISCOUNTED, SEVERITY, UNDISCOUNTED = range(3)
#: The columns of every array after the first, which is the model's start.
CYCLES = slice(1, None)

_CELLS_AT_ONCE = 2**20


class Timeline:
    """One group's moments: the model's start, at which one-off losses fall, and then each cycle."""

    def __init__(self, plan: Plan, group: Group) -> None:
        self.plan, self.group = plan, group
        self.counting = counting_of(plan.timing, plan.cycle_weights)
        #: How far into each cycle it is aged and discounted.
        self.offset = MOMENTS.get(plan.discount_at or "", self.counting.offset)
        self.cycles = self._count_cycles()
        cycle, clock = np.arange(self.cycles, dtype=float), plan.clock
        #: The years into the trace at which each moment begins, and the years into the model at
        #: which it is aged and discounted.
        self.start = np.r_[0, clock.years(cycle)]
        self.time = np.r_[0, plan.trace_start + clock.years(cycle + self.offset)]
        #: The length of each moment's cycle.
        self.lengths = np.r_[clock.length, clock.lengths(self.cycles)]
        #: The latest set time that each moment has reached.
        self.reached = self.start + clock.slack * self.lengths
        self.baseline = self.norm_after(self.time)
        self.discounts = np.stack(
            [
                discount_factor(self.time, plan.discount_rate, plan.discount_method),
                discount_factor(self.time, plan.rules.discount_rate, plan.discount_method),
                np.ones_like(self.time),
            ]
        )
        self._factors: dict[int | None, Floats] = {}

    def norm_after(self, years: Floats) -> Floats:
        """Return the general population's utility when the group is so many years older."""
        norms, patients = self.plan.norms, self.group.patients
        if patients is None:
            ages = np.minimum(self.group.age + years, AGE.high)
            return np.asarray(norms.utility(age=ages, prop_female=self.group.prop_female))
        ages, female, shares = people(self.group)
        total, size = np.zeros(years.size), max(_CELLS_AT_ONCE // years.size, 1)
        for part in (slice(first, first + size) for first in range(0, ages.size, size)):
            older = np.minimum(ages[part, None] + years, AGE.high)
            total += shares[part] @ norms.utility(age=older, prop_female=female[part, None])
        return total

    def years_lived(self, rows: Floats) -> Floats:
        """Return the years for each patient that count at each moment, from a share by row."""
        if offset := self.counting.offset:
            rows = (1 - offset) * rows[..., :-1] + offset * rows[..., 1:]
        return np.asarray(self.padded(rows) * self.lengths)

    def arrivals(self, rows: Floats) -> Floats:
        """Return the moves that count at each moment, from those made since the row before."""
        return self.padded(rows[..., 1:] if self.counting.offset else rows)

    def padded(self, by_cycle: Floats) -> Floats:
        """Return amounts by cycle as amounts by moment."""
        padded = np.zeros((*by_cycle.shape[:-1], self.time.size))
        padded[..., 1 : 1 + by_cycle.shape[-1]] = by_cycle
        return padded

    def given(self, values: tuple[float, ...]) -> Floats:
        """Return a state's `by_cycle` at each moment. With own weights, it has one for each row."""
        first = int(self.counting.offset) if self.plan.cycle_weights else 0
        return np.asarray(np.take(values, first + np.r_[0, : self.cycles], mode="clip"))

    def factors(self, rows: int | None) -> Floats:
        """Return what a QALY at each moment counts for in each of the three totals.

        Amounts that are spread over a trace's `rows` take their weights. Other amounts take none.
        The shortfall looks past the horizon.
        """
        if rows not in self._factors:
            self._factors[rows] = np.asarray(self._weights(rows) * self.discounts)
        return self._factors[rows]

    def covered(self, rows: int) -> int:
        """Count the cycles that a trace covers. Its last row may only close the one before."""
        return rows - bool(self.counting.offset or self.counting.is_centred)

    def window(self, events: Events, rows: int) -> Floats:
        """Return the part of each moment that lies between some events' limits, for each total."""
        # The edges of the time that each moment stands for, in cycles.
        in_horizon = lifetime = np.arange(self.cycles + 1.0)
        if events.kind == "transition" and not self.counting.offset:
            # The moves into a row were made in the cycle before it.
            in_horizon = lifetime = lifetime - 1
        elif self.counting.is_centred:
            lifetime = np.clip(lifetime - 0.5, 0, rows - 1)
            in_horizon = np.minimum(lifetime, self._horizon(rows))
        return self._by_total(self._inside(events, in_horizon), self._inside(events, lifetime))

    def _inside(self, events: Events, edges: Floats) -> Floats:
        """Return the part of the time from each edge to the next in which some events happen."""
        years = self.plan.clock.years(edges)
        # Events that are not delayed take in any moves into the first row.
        inside, whole = np.diff(years.clip(events.after or -np.inf, events.until)), np.diff(years)
        return np.asarray(np.divide(inside, whole, out=np.zeros_like(whole), where=whole > 0))

    def _weights(self, rows: int | None) -> Floats:
        if not (rows and (rule := self.counting.weights)):
            lifetime = np.ones(self.cycles)
            return self._by_total(lifetime[: self._horizon(self.cycles)], lifetime)
        within = self._horizon(rows)
        in_horizon = rule(min(rows, within + 1))
        if within < rows and closes(own := self.plan.cycle_weights):
            in_horizon[-1] = own[-1]
        return self._by_total(in_horizon, rule(rows))

    def _by_total(self, in_horizon: Floats, lifetime: Floats) -> Floats:
        """Turn multipliers by cycle into each total's by moment. The start counts in full."""
        by_total = np.stack([self.padded(each) for each in (in_horizon, lifetime, in_horizon)])
        by_total[:, 0] = 1
        return by_total

    def _horizon(self, default: int) -> int:
        horizon = self.plan.horizon
        return default if horizon is None else self.plan.clock.within(horizon)

    def _count_cycles(self) -> int:
        # Where a cycle looks ahead to the next row, the last row only closes the one before it.
        closing = self.counting.offset > 0
        traced = [len(arm.trace) - closing for arm in self.group.arms if arm.trace is not None]
        to_100 = self.plan.clock.within(max(100 - self.group.age, self.plan.cycle_length))
        return max(self._horizon(0 if traced else to_100), *traced, 1)


def people(group: Group) -> tuple[Floats, Floats, Floats]:
    """Return each distinct age and sex in a group (1 for female), and its share of the group."""
    if group.patients is None:
        shares = np.array([1 - group.prop_female, group.prop_female])
        female = np.flatnonzero(shares)
        return np.full(female.size, group.age, float), female.astype(float), shares[female]
    patients = np.c_[group.patients["age"], group.patients["sex"].eq("female")].astype(float)
    distinct, counts = np.unique(patients, axis=0, return_counts=True)
    return distinct[:, 0], distinct[:, 1], counts / counts.sum()
