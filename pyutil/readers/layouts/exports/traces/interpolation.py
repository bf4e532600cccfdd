"""Find each cycle's row in curves or a trace that have times of their own."""

from collections.abc import Callable, Hashable

import numpy as np
import pandas as pd

from pyutil.common.arguments import Floats, as_floats
from pyutil.common.cycles import MOST_CYCLES, Clock
from pyutil.errors import InputError, name_key, warn
from pyutil.readers.layouts.exports import clocks
from pyutil.readers.layouts.exports.columns import heading_for, is_remarks, row_names
from pyutil.readers.layouts.exports.traces.curves import is_curve
from pyutil.readers.layouts.exports.traces.states import Expected

# A time that is a whole number of cycles must fall in that cycle, whatever the division leaves.
_MOMENT = 1e-9


def _step(wanted: Floats, times: Floats, values: Floats) -> Floats:
    return np.asarray(values[np.searchsorted(times, wanted + _MOMENT, side="right") - 1])


#: Each method's values at some times, from those at others, and the words for it.
INTERPOLATIONS: dict[str, tuple[Callable[[Floats, Floats, Floats], Floats], str]] = {
    "step": (_step, "by carrying the last value forward"),
    "linear": (np.interp, "along a straight line between the nearest two times"),
}


def at_cycles(table: pd.DataFrame, expected: Expected) -> pd.DataFrame:
    """Give each cycle a row, as far as the table goes. A blank is a time that a curve lacks."""
    timed = clocks.clock_columns(table, expected.names)
    own = [label for label in timed if label not in row_names(table)]
    if not (expected.interpolate and own and len(table)):
        return table
    clock, draw = own[0], heading_for("draw", table, expected.names)
    if name_key(clock) in clocks.UNITLESS:
        raise InputError(
            f'The unit of "{clock}" is not known. Give it, as in columns = {{ months = '
            f'"{clock}" }}, with years, months, weeks or days.'
        )
    clocks.require_one_time(table, own, expected.clock)
    times = _elapsed(clocks.times(table, clock), clock, expected)
    labels = [x for x in table.columns if x not in (*timed, draw) and not is_remarks(table[x])]
    columns = {label: as_floats(f'"{label}"', table[label]) for label in labels}
    is_by_draw = draw is not None and not table[draw].is_unique
    draws = table.groupby(table[draw], observed=True).indices if is_by_draw else {1: slice(None)}
    series = {
        name: {x: _known(x, times[rows], own[rows], expected) for x, own in columns.items()}
        for name, rows in draws.items()
    }
    known = [each for own in series.values() for each in own.values()]
    last = _last_cycle(known, expected.clock)
    cycles = np.arange(expected.first_cycle or 0, last + 1, dtype=float)
    years = expected.clock.years(cycles)
    method, words = INTERPOLATIONS[expected.interpolate]
    warn(
        f'Each cycle was read from the times under "{clock}" {words}, as far as '
        f"{expected.clock.years(last):.3g} years. Nothing was extrapolated."
    )
    filled = pd.concat(
        pd.DataFrame(
            {"draw": name, "cycle": cycles} | {x: method(years, *each) for x, each in own.items()}
        )
        for name, own in series.items()
    )
    return filled.set_axis([f"for cycle {cycle:g}" for cycle in filled["cycle"]])


def _elapsed(shown: Floats, label: Hashable, expected: Expected) -> Floats:
    """Return the years since the trace's start, at the times that a clock shows."""

    def in_years(values: Floats) -> Floats:
        return clocks.in_years(pd.DataFrame({label: values}), label, expected.clock)

    unit = in_years(np.ones(1))[0]
    origin = shown.min() - expected.clock.years(expected.first_cycle or 0) / unit
    if name_key(label) in clocks.AGES:
        if doubt := expected.other_age(shown.min()):
            warn(doubt)
        return in_years(shown - (origin if doubt or expected.age is None else expected.age))
    if expected.start and origin > _MOMENT:
        # The table may show the start, even where that row is not counted.
        origin = min(origin, shown.min(), key=lambda each: abs(each * unit - expected.start))
        if np.isclose(origin * unit, expected.start, rtol=0.02):
            warn(
                f'"{label}" begins at trace_start, so it is taken to count from the model\'s start.'
            )
            return in_years(shown - origin)
    return in_years(shown)


def _known(
    label: Hashable, times: Floats, values: Floats, expected: Expected
) -> tuple[Floats, Floats]:
    """Return a column's times, in years and in order, and its values at them."""
    rows = np.flatnonzero(~np.isnan(values))
    rows = rows[np.argsort(times[rows], kind="stable")]
    times, values = times[rows], values[rows]
    if not rows.size:
        raise InputError(f'The column "{label}" has no values.')
    # A digitised step has two rows for one time, but two arms or strata have the same times twice.
    if (np.diff(times) == 0).any() and (np.diff(rows) < 0).any():
        raise InputError(
            f'"{label}" has several series. Name the column of the arms, as in columns = '
            '{ arm = "HEADING" }, or choose one with where.'
        )
    if times[0] <= expected.clock.years(expected.first_cycle or 0) + _MOMENT:
        return times, values
    if not is_curve(label):
        raise InputError(f'"{label}" has no value at the start, and pyutil does not extrapolate.')
    # A summary of a survival fit starts at the first event.
    return np.r_[0, times], np.r_[1 if values[0] < 2 else expected.cohort_size or 100, values]


def _last_cycle(known: list[tuple[Floats, Floats]], clock: Clock) -> int:
    """Return the last cycle that every column reaches. A curve that has fallen to 0 stays there."""
    unfinished = [float(clock.cycles(times[-1])) for times, values in known if values[-1]]
    longest = float(clock.cycles(max((times[-1] for times, _ in known), default=0)))
    last = int(min(unfinished) + _MOMENT if unfinished else np.ceil(longest - _MOMENT))
    if last >= MOST_CYCLES:
        raise InputError(f"These times make {last:,} cycles, but at most {MOST_CYCLES:,} may be.")
    return last
