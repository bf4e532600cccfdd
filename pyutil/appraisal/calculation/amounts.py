"""The years that an arm's patients spend in each state, and under each loss, at each moment."""

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from pyutil.appraisal.calculation.timeline import Timeline
from pyutil.appraisal.plan import DEATHS, Arm, Disutility, Events, Plan, State
from pyutil.common.arguments import Floats

# A time that is a whole number of cycles must fall in that cycle, whatever the division leaves.
_MOMENT = 1e-9


class Shares(NamedTuple):
    """A trace's columns. Each has one value a row, and may have a draw on an axis before that."""

    living: Mapping[str, Floats]
    tracks: Mapping[str, Floats]

    @classmethod
    def of(cls, arm: Arm) -> "Shares":
        """Return a traced arm's base case."""
        return cls(_columns(arm.trace), _columns(arm.tracks))

    @property
    def rows(self) -> int:
        """The number of rows, from cycle 0."""
        return int(max(share.shape[-1] for share in self.living.values()))

    @property
    def alive(self) -> Floats:
        """The share who are in any living state."""
        return np.asarray(sum(self.living.values()))

    def among(self, names: tuple[str, ...], plan: Plan) -> Floats:
        """Return the share who are in any of some columns, or who died since the row before."""
        if names == (DEATHS,):
            alive = self.among(tuple(self.living), plan)
            return np.asarray(np.maximum(-np.diff(alive, prepend=alive[..., :1]), 0))
        columns = {**self.living, **self.tracks}
        share = np.asarray(sum((columns[name] for name in names), np.zeros_like(self.alive)))
        if plan.first_cycle:
            # Of a cycle 0 that has no row, all that is known is that a new cohort is alive.
            is_everyone = set(names) == self.living.keys() and not plan.trace_start
            share[..., 0] = 1 if is_everyone else share[..., 1]
        return share


class Term(NamedTuple):
    """One line of an arm's QALYs."""

    #: The trace's column, or the disutility.
    label: str
    #: Whose value the years are multiplied by.
    item: State | Disutility
    #: For each patient, at each moment. Those under a loss are negative.
    years: Floats
    #: What each moment counts for in each total.
    factors: Floats


def terms(timeline: Timeline, arm: Arm, shares: Shares) -> Iterator[Term]:
    """Yield every line of a traced arm's QALYs."""
    plan, rows = timeline.plan, shares.rows
    states = {state.name: state for state in plan.states}
    for column, share in by_time_to_death(timeline, shares).items():
        years = timeline.years_lived(share)
        yield Term(column, states[arm.state_of(column)], years, timeline.factors(rows))
    losses = {loss.name: loss for loss in plan.disutilities}
    for name, events in arm.exposures.items():
        exposure, spread = EXPOSURES[events.kind]
        each = 1 if np.isnan(losses[name].years) else losses[name].years
        years = -events.number * each * exposure(timeline, events, shares)
        factors = timeline.factors(rows if spread else None)
        if spread and events.is_limited:
            factors = factors * timeline.window(events, rows)
        yield Term(name, losses[name], years, factors)


def by_time_to_death(timeline: Timeline, shares: Shares) -> Mapping[str, Floats]:
    """Move those who are near death out of the trace's states, from each in proportion."""
    plan = timeline.plan
    bands = sorted((s.dying_within, s.name) for s in plan.states if s.dying_within is not None)
    if not bands:
        return shares.living
    alive = shares.alive
    dying, longer, times = {}, alive, plan.clock.years(np.arange(alive.shape[-1], dtype=float))
    for within, name in bands:
        later = np.minimum(_at(alive, plan.clock.cycles(times + within)), alive)
        dying[name], longer = longer - later, later
    kept = np.divide(longer, alive, out=np.zeros_like(alive), where=alive > 0)
    return {column: share * kept for column, share in shares.living.items()} | dying


def _columns(table: pd.DataFrame | None) -> dict[str, Floats]:
    if table is None:
        return {}
    return dict(zip(map(str, table.columns.tolist()), table.to_numpy().T, strict=True))


def _at(by_row: Floats, positions: Floats) -> Floats:
    """Interpolate between rows. Past the last, nothing more is known to change."""
    last = by_row.shape[-1] - 1
    row = np.minimum(np.floor(positions + _MOMENT), last).astype(int)
    onward = np.clip(positions - row, 0, 1)
    following = by_row[..., np.minimum(row + 1, last)]
    return np.asarray((1 - onward) * by_row[..., row] + onward * following)


def _once(timeline: Timeline, events: Events, shares: Shares) -> Floats:
    if events.after:
        alive = shares.among(tuple(shares.living), timeline.plan)
        return _at_times(timeline, np.array([events.after]), alive)
    return np.append(1.0, np.zeros(timeline.cycles))


def _during(timeline: Timeline, events: Events, shares: Shares) -> Floats:
    return timeline.years_lived(shares.among(events.among, timeline.plan))


def _every(timeline: Timeline, events: Events, shares: Shares) -> Floats:
    end = min(events.until, float(timeline.plan.clock.years(timeline.cycles)))
    count = int(np.ceil((end - events.after) / events.every - _MOMENT))
    times = events.after + events.every * np.arange(max(count, 0), dtype=float)
    return _at_times(timeline, times, shares.among(events.among, timeline.plan))


def _on_transition(timeline: Timeline, events: Events, shares: Shares) -> Floats:
    return timeline.arrivals(shares.among(events.among, timeline.plan))


def _at_times(timeline: Timeline, times: Floats, by_row: Floats) -> Floats:
    """Count the share who are there at each of some times, in the cycle that holds the time."""
    positions = timeline.plan.clock.cycles(times)
    positions = positions[positions < timeline.covered(by_row.shape[-1]) - 1e-6]
    present = _at(by_row, positions)
    counted = np.zeros((*by_row.shape[:-1], timeline.time.size))
    np.add.at(counted.T, 1 + np.floor(positions + _MOMENT).astype(int), present.T)
    return counted


#: Each kind of event's exposure at each moment, and whether it is spread over the cycle.
EXPOSURES: dict[str, tuple[Callable[[Timeline, Events, Shares], Floats], bool]] = {
    "once": (_once, False),
    "during": (_during, True),
    "every": (_every, False),
    "transition": (_on_transition, True),
}
