"""Read the share of a cohort in each state and cycle, however the model wrote it."""

from collections.abc import Hashable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from pyutil.common.arguments import AGE, Bools, Floats
from pyutil.common.cycles import MOST_CYCLES
from pyutil.errors import InputError, name_key, warn
from pyutil.readers.layouts.exports import clocks
from pyutil.readers.layouts.exports.columns import ROW_NAMES, row_names, without
from pyutil.readers.layouts.exports.dimensions import without_margins
from pyutil.readers.layouts.exports.traces import curves
from pyutil.readers.layouts.exports.traces.interpolation import at_cycles
from pyutil.readers.layouts.exports.traces.nameless import with_states_named
from pyutil.readers.layouts.exports.traces.occupancy import Occupancy
from pyutil.readers.layouts.exports.traces.shapes import by_draw, widened
from pyutil.readers.layouts.exports.traces.states import Columns, Expected, Meaning


@dataclass(frozen=True)
class Trace:
    """Shares of a cohort, with one row per draw and one column per cycle from cycle 0."""

    living: dict[str, Floats]
    tracks: dict[str, Floats]
    #: What each living column stands for, under the file's heading for it.
    meanings: dict[str, Meaning]
    draws: "pd.Index[str]"
    cohort_size: float
    from_curves: bool
    #: The headings of the living and the dead, in the table's order.
    order: tuple[str, ...] = ()

    @property
    def occupied(self) -> Bools:
        """Whether anyone is alive at each cycle, in any draw."""
        return np.asarray(sum(shares.sum(axis=0) for shares in self.living.values()) != 0)

    @property
    def rows(self) -> int:
        """The number of rows in each draw."""
        return int(next(iter(self.living.values())).shape[1])

    def meant_by(self, pattern: str) -> dict[str, str]:
        """Return the heading and the name of each column that a state's name means."""
        return {x: each.name for x, each in self.meanings.items() if each.answers_to(pattern)}

    def first_rows(self, rows: slice) -> "Trace":
        """Return the trace with only some of its cycles."""
        living, tracks = ({k: v[:, rows] for k, v in x.items()} for x in (self.living, self.tracks))
        return replace(self, living=living, tracks=tracks)


def read_trace(table: pd.DataFrame, expected: Expected) -> Trace:
    """Check one arm's trace or survival curves, long or wide, in shares or in counts."""
    table = with_states_named(without(table, expected.ignore), expected)
    timed = clocks.clock_columns(table, expected.names)
    if timed and timed[0] not in row_names(table):
        # A first row such as "Start" may well be a cycle, so it is refused and not left out.
        table = without_margins(table, timed[0], above=False)
    table = at_cycles(without(widened(table, expected.names), expected.ignore), expected)
    table, draws = by_draw(table, expected.names)
    rows = table.index.to_numpy().reshape(len(draws), -1)
    if not 1 < rows.shape[1] <= MOST_CYCLES:
        raise InputError(f"The trace has {rows.shape[1]:,} rows, but needs 2 to {MOST_CYCLES:,}.")
    timed = clocks.clock_columns(table, expected.names)
    starts_at_one = _check_clocks(table, timed, len(draws), expected)
    columns = Columns(table.drop(columns=timed), rows.shape, expected)
    occupancy = Occupancy(columns.living, columns.dead, rows, expected.cohort_size)
    if columns.overall is None:
        columns.require_needed()
        living = occupancy.shares(from_start=not expected.first_cycle)
    else:
        living = curves.partitioned(
            occupancy.curves(), columns.overall, expected.crossing, expected.clock
        )
    alive = np.asarray(sum(living.values()))
    occupancy.require_no_revival(alive)
    _review_start(occupancy.dead_at_start(alive), starts_at_one, expected)
    if expected.first_cycle and max(shares[0, 0] for shares in living.values()) > 1 - 1e-12:
        warn(
            "first_cycle is 1, but everyone is in one state in the first row, as at a model's "
            "start. If that row is cycle 0, leave first_cycle out."
        )
    # The row for cycle 0 is never counted where the model did not write one.
    padding = ((0, 0), (expected.first_cycle or 0, 0))
    named: dict[str, Floats] = {}
    for label, shares in living.items():
        name = columns.meanings[label].name
        padded = np.pad(shares, padding) if expected.first_cycle else shares
        named[name] = named[name] + padded if name in named else padded
    tracks = {k: np.pad(occupancy.beside(k, v), padding) for k, v in columns.tracks.items()}
    meanings = {str(label): each for label, each in columns.meanings.items()}
    order = tuple(str(x) for x in columns.labels if x in columns.living or x in columns.dead)
    return Trace(named, tracks, meanings, draws, occupancy.size, columns.overall is not None, order)


def _check_clocks(
    table: pd.DataFrame, labels: list[Hashable], draws: int, expected: Expected
) -> Hashable | None:
    """Check each clock, and return one that starts at cycle 1 if none starts at 0."""
    starts: dict[int, Hashable] = {}
    for label in labels:
        is_row_names = name_key(label) in ROW_NAMES
        if is_row_names and len(labels) > 1:
            continue
        values = clocks.times(table, label).reshape(draws, -1)
        cycle = clocks.first_cycle(values, label, expected.clock, expected.first_cycle or 0)
        if name_key(label) in clocks.AGES:
            if doubt := expected.other_age(values[0, 0]):
                warn(doubt)
        # R numbers any table's rows from 1, and completed years stay at 0 for several cycles.
        elif values[0, 1] > values[0, 0] and not (is_row_names and values[0, 0] == 1):
            starts.setdefault(cycle, label)
    if expected.first_cycle and 0 in starts:
        raise InputError(f'first_cycle is 1, but the column "{starts[0]}" starts at 0.')
    if starts.keys().isdisjoint({0, 1}) and not expected.follows:
        for cycle, label in starts.items():
            _review_late_start(label, cycle, expected)
    return None if 0 in starts else starts.get(1)


def _review_late_start(label: Hashable, cycle: int, expected: Expected) -> None:
    # A calendar year says nothing of the model's start, and nor do the numbers of a sheet's rows.
    if name_key(label) not in ROW_NAMES and 0 < expected.clock.years(cycle) < AGE.high:
        warn(
            f'By "{label}", the first row is cycle {cycle:,}, but it is taken as cycle '
            f"{expected.first_cycle or 0}. If the trace follows another stage of the model, set "
            "trace_start. Otherwise, check that no rows are missing."
        )


def _review_start(dead: float, starts_at_one: Hashable | None, expected: Expected) -> None:
    if expected.first_cycle == 1 or (expected.first_cycle == 0 and expected.as_they_stand):
        return
    if dead and not expected.follows:
        sign = (
            f"Only {1 - dead:.{1 if dead >= 0.001 else 4}%} of the cohort is alive in the first row"
        )
    elif starts_at_one is not None and expected.first_cycle is None:
        sign = f'The column "{starts_at_one}" starts at cycle 1 in the first row'
    else:
        return
    warn(
        f"{sign}, which is taken as the model's start. If that row is the cohort after one cycle, "
        'set first_cycle = 1 and timing = "end". If it is the start, or the trace is already '
        'corrected, set first_cycle = 0, with timing = "start" for a corrected trace.'
    )
