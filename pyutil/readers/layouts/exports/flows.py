"""Read the share of a cohort that makes one transition in each cycle."""

from collections.abc import Hashable
from itertools import permutations
from typing import Any

import numpy as np
import pandas as pd

from pyutil.common.arguments import Floats
from pyutil.common.cycles import Clock
from pyutil.errors import InputError, name_key, suggestion, warn
from pyutil.readers.layouts.exports.clocks import clock_columns, in_years
from pyutil.readers.layouts.exports.columns import (
    as_label,
    heading_for,
    matching,
    numbers,
    require_one_row_each,
    row_names,
)
from pyutil.readers.layouts.exports.dimensions import nameless_dimensions
from pyutil.readers.layouts.exports.traces.occupancy import ROUNDING, review_unit
from pyutil.readers.layouts.exports.traces.reading import Trace

#: Far less than a weekly cycle's moves, so that an array does not add up the wrong way round.
_BALANCE = 1e-5
#: Rounded times, such as weeks in hundredths of a year, lie within so much of a cycle.
_OFF_CYCLE = 0.3


def read_flow(
    table: pd.DataFrame, origin: str, destination: str, trace: Trace, clock: Clock, delay: float
) -> Floats:
    """Return, for each row of the trace, the share who moved since the row before.

    The trace starts `delay` years into the model.
    """
    if any(places[0] not in trace.order for places in nameless_dimensions(table).values()):
        table = _balanced(table, trace)
    clocks = [label for label in clock_columns(table) if label not in row_names(table)]
    start, end, value = (heading_for(role, table) for role in ("from", "to", "value"))
    # An array's third dimension has no name.
    spare = [x for x in table.columns if x not in (start, end, value, *row_names(table))]
    clocks = clocks or [x for x in spare if len(spare) == 1]
    if start is None or end is None or value is None or not clocks:
        raise InputError(
            "Flows need the columns from, to, cycle and value. Name any that has another "
            'heading, as in columns = { value = "HEADING" }.'
        )
    require_one_row_each(table, [start, end, clocks[0]])
    origins = _naming(table[start], origin, trace)
    destinations = _naming(table[end], destination, trace)
    # From "*" to "ill" does not count those who were ill already.
    origins = [x for x in origins if x not in destinations] or origins
    rows = table.loc[table[start].isin(origins) & table[end].isin(destinations)]
    review_unit("the flows", numbers(table, value), trace.cohort_size)
    zero = _zero(table, clocks[0], trace, clock, delay) if delay else 0.0
    cycles = np.round(clock.cycles(in_years(rows, clocks[0], clock) - zero)).astype(int)
    count = trace.rows
    if (outside := (cycles < 0) | (cycles >= count)).any():
        raise InputError(
            f"row {rows.index[outside][0]}: the trace has no cycle {cycles[outside][0]}. The flow "
            "of a cycle is that into the trace's row for the cycle, from the row before."
        )
    flow = np.bincount(cycles, numbers(rows, value) / trace.cohort_size, count)
    meanings = {name_key(heading): each for heading, each in trace.meanings.items()}
    ends = [meanings.get(name_key(as_label(each))) for each in destinations]
    names = {each.name for each in ends if each} if all(ends) else ()
    arrived = [trace.living[name].mean(axis=0) for name in names]
    most = sum(arrived) if arrived else 1
    if (impossible := (flow < -1e-9) | (flow > most + ROUNDING)).any():
        raise InputError(
            f'In cycle {impossible.argmax()}, the flow from "{origin}" to "{destination}" is '
            f"{flow[impossible][0]:.6g} of the cohort, which the trace does not allow. Flows are "
            "shares or counts as in the trace, not probabilities, and cycle 1 is the first."
        )
    if flow[0] > _BALANCE and origins != destinations:
        warn(
            f'The flows have moves from "{origin}" to "{destination}" in cycle 0, before the '
            "trace's first row. If those lead into its second row, number the cycles from 1."
        )
    return np.asarray(flow)


def _zero(table: pd.DataFrame, label: Hashable, trace: Trace, clock: Clock, delay: float) -> float:
    """Return the years that the flows' clock shows at the trace's start: none, or the delay."""
    years = in_years(table, label, clock)

    def fits(zero: float) -> bool:
        cycles = clock.cycles(years - zero)
        return bool((np.abs(cycles - cycles.round().clip(0, trace.rows - 1)) < _OFF_CYCLE).all())

    if not fits(delay):
        return 0.0
    if not fits(0):
        warn(
            f"In the flows, \"{label}\" is taken to count from the model's start, not the trace's."
        )
        return delay
    if clock.cycles(years.min()).round() > 1:
        warn(
            f'In the flows, "{label}" is taken to count from the trace\'s start, although it has '
            "no first cycle. If it includes trace_start, give the flows of every cycle."
        )
    return 0.0


def _balanced(table: pd.DataFrame, trace: Trace) -> pd.DataFrame:
    """Label an array in the one way that makes its moves in and out add up to the trace."""
    labels = [label for label in table.columns if label not in ("Freq", *row_names(table))]
    codes, places = zip(*(pd.factorize(table[label]) for label in labels), strict=True)
    cells = np.zeros([len(each) for each in places])
    cells[codes] = numbers(table, "Freq")
    nameless, rows = nameless_dimensions(table), trace.rows
    for axes in permutations(range(3)) if cells.ndim == 3 else ():
        moves = cells.transpose(axes)
        origins, destinations = (list(map(as_label, places[axis])) for axis in axes[:2])
        states = [*trace.order, "dead"][: len(origins)] if labels[axes[0]] in nameless else origins
        first = rows - moves.shape[2]
        if origins != destinations or len(states) != len(origins) or first not in (0, 1):
            continue
        net = (moves.sum(axis=0) - moves.sum(axis=1))[:, 1 - first :] / trace.cohort_size
        if _adds_up(dict(zip(states, net, strict=True)), trace):
            levels, names = [states, states, range(first, rows)], ["from", "to", "cycle"]
            index = pd.MultiIndex.from_product(levels, names=names)
            return pd.Series(moves.ravel(), index, name="value").reset_index()
    raise InputError(
        "The array's dimensions have no names, and in no order do its moves add up to the trace. "
        "It needs the states twice, in the trace's order, and the cycles. Flows are shares or "
        "counts as in the trace, not probabilities."
    )


def _adds_up(net: dict[str, Floats], trace: Trace) -> bool:
    """Tell whether each state's moves in, less its moves out, are the changes in its share."""
    gaps = {name: np.diff(shares.mean(axis=0)) for name, shares in trace.living.items()}
    for heading, meaning in trace.meanings.items():
        gaps[meaning.name] = gaps[meaning.name] - net.get(heading, 0)
    # A trace that starts at cycle 1 has no change to show for that cycle.
    shown = slice(0 if trace.occupied[0] else 1, None)
    return all(np.abs(gap[shown]).max(initial=0) < _BALANCE for gap in gaps.values())


def _naming(column: "pd.Series[Any]", pattern: str, trace: Trace) -> list[Any]:
    """Return the values that a name means: its own, or the headings of that state's columns."""
    values = {as_label(value): value for value in column.dropna().unique()}
    found = [x for name in (pattern, *trace.meant_by(pattern)) for x in matching(name, values)]
    if not found:
        raise InputError(f'"{column.name}" never holds "{pattern}". {suggestion(pattern, values)}')
    return [values[str(name)] for name in dict.fromkeys(found)]
