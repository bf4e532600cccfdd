"""Check a state-occupancy trace exported from the user's own model."""

from collections.abc import Collection, Hashable

import numpy as np
import pandas as pd

from pyutil.arguments import Floats, as_floats, require_complete
from pyutil.cycles import DAYS_A_YEAR, MOST_CYCLES
from pyutil.errors import InputError, listed, name_key, suggestion, warn

_DEAD = {"dead", "death", "died"}
_CYCLE = {"cycle", "cycles", "markovcycle", "modeltime", "unnamed0", "column1", ""}
#: Columns that tell the time, and the years that one of their units lasts.
_CLOCKS = {
    **dict.fromkeys(["time", "timeyears", "year", "years", "age"], 1.0),
    **dict.fromkeys(["month", "months", "timemonths"], 1 / 12),
    **dict.fromkeys(["week", "weeks", "timeweeks"], 7 / DAYS_A_YEAR),
    **dict.fromkeys(["day", "days", "timedays"], 1 / DAYS_A_YEAR),
}
#: Names that mean something else in a trace or in the table of utilities by cycle.
RESERVED = _DEAD | _CYCLE | set(_CLOCKS) | {"group", "baseline", "draw", "timestart"}
# A spreadsheet saves shares as it shows them, so a row may miss 1 by their rounding.
_ROUNDING = 0.002


def checked_trace(
    table: pd.DataFrame, states: Collection[str], needed: Collection[str], cycle_length: float
) -> pd.DataFrame:
    """Return the share of the cohort in each living state, one row a cycle.

    A state in `needed` may be left out only if a column of the dead shows that nobody is missing.
    """
    if not 1 < len(table) <= MOST_CYCLES:
        raise InputError(f"The trace has {len(table):,} rows, but needs 2 to {MOST_CYCLES:,}.")
    names = {name_key(state): state for state in states}
    living, dead = _columns(table, names, cycle_length)
    if not dead and (absent := [state for state in needed if state not in living]):
        raise InputError(
            f"The trace has no column for {listed(absent)}. Add one, of zeros if need be, "
            'or add a column "dead" so that each row sums to 1.'
        )
    alive = np.sum([np.zeros(len(table)), *living.values()], axis=0)
    total = alive + np.sum(dead, axis=0)
    wrong = np.abs(total - 1) > _ROUNDING if dead else total > 1 + _ROUNDING
    if wrong.any():
        raise InputError(
            f"row {table.index[wrong][0]}: occupancy sums to {total[wrong][0]:.6g}, but must "
            f"{'sum to' if dead else 'not be above'} 1. Each person is in one state at a time."
        )
    if alive[0] < 0.9:
        warn(f"Only {alive[0]:.0%} of the cohort is alive in the first row, which is its start.")
    if (rising := np.diff(alive) > 2 * _ROUNDING).any():
        raise InputError(
            f"row {table.index[1:][rising][0]}: more are alive than in the row before. "
            "Is a state missing, or are the rows out of order?"
        )
    # Rows after the last death add nothing, and would run past the life table.
    rows = np.flatnonzero(alive).max(initial=0) + 2
    return pd.DataFrame({state: living[state] for state in states if state in living})[:rows]


def _columns(
    table: pd.DataFrame, names: dict[str, str], cycle_length: float
) -> tuple[dict[str, Floats], list[Floats]]:
    known = _DEAD | _CYCLE | set(_CLOCKS) | set(names)
    if unknown := [label for label in table.columns if name_key(label) not in known]:
        raise InputError(
            f"The trace's columns must be the states, but it has {listed(unknown)}. "
            f"{suggestion(unknown[0], names.values())}"
        )
    living: dict[str, Floats] = {}
    dead = []
    for label in table.columns:
        key = name_key(label)
        if key in _DEAD:
            dead.append(_shares(table, label))
        elif key in names:
            if names[key] in living:
                raise InputError(f'The trace has two columns for "{names[key]}".')
            living[names[key]] = _shares(table, label)
        else:
            _check_clock(table, label, cycle_length / _CLOCKS[key] if key in _CLOCKS else 1)
    return living, dead


def _numbers(table: pd.DataFrame, label: Hashable) -> Floats:
    values = as_floats(f'"{label}"', table[label])
    require_complete(f'"{label}"', table, values)
    return values


def _shares(table: pd.DataFrame, label: Hashable) -> Floats:
    values = _numbers(table, label)
    # One minus the other states can come out a rounding error below 0.
    if (bad := (values < -1e-9) | (values > 1 + 1e-9)).any():
        raise InputError(
            f'row {table.index[bad][0]}, column "{label}": occupancy is {values[bad][0]:.10g}, but '
            "must lie between 0 and 1. Give shares of the cohort, not numbers of people."
        )
    return values


def _check_clock(table: pd.DataFrame, label: Hashable, step: float) -> None:
    """Refuse a trace whose rows are not one cycle apart."""
    values = _numbers(table, label)
    expected = step * np.arange(len(values))
    # Allow for 52 weeks to the year, and for a column of completed years or of rounded ages.
    whole = step % 1 != 0 and (values % 1 == 0).all()
    slack = 0.02 * expected + (1 if whole else step / 2)
    repeated_or_skipped = step == 1 and (np.diff(values) != 1).any()
    if repeated_or_skipped or (np.abs(values - values[0] - expected) > slack).any():
        raise InputError(
            f'The column "{label}" runs from {values[0]:g} to {values[-1]:g} in {len(values):,} '
            f"rows, but should rise by {step:.4g} in each. Check cycle_length, and that no row is "
            "missing."
        )
