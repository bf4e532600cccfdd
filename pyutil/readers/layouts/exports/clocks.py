"""The columns of an export that tell the time, and the check that its rows are a cycle apart."""

from collections.abc import Collection, Hashable

import numpy as np
import pandas as pd

from pyutil.common.arguments import Floats
from pyutil.common.cycles import DAYS_A_YEAR, Clock
from pyutil.errors import InputError, name_key, warn
from pyutil.readers.layouts.exports.columns import ROW_NAMES, numbers

_CYCLES = ["cycle", "cycles", "cyclenumber", "markovcycle", "modeltime"]
AGES = ("age", "ageyears", "meanage")
#: The years that one unit of each clock lasts.
_UNITS = {
    **dict.fromkeys(["time", "timeyears", "year", "years", *AGES], 1.0),
    **dict.fromkeys(["month", "months", "timemonths"], 1 / 12),
    **dict.fromkeys(["week", "weeks", "timeweeks"], 7 / DAYS_A_YEAR),
    **dict.fromkeys(["day", "days", "timedays"], 1 / DAYS_A_YEAR),
}
#: No state may have one of these names.
CLOCKS = {*_CYCLES, *_UNITS, *ROW_NAMES}
# These are clocks only where no state has the name.
_CYCLES += ["tcyc", "modelcycle", "cycleno", "cyclenum"]
_UNITS |= {"t": 1.0, "evaltime": 1.0} | {
    f"{word}{spelling}": _UNITS[spellings[0]]
    for spellings in map(str.split, ("years year yrs yr", "months mths", "weeks wks", "days"))
    for spelling in spellings
    for word in ("t", "time", "timein")
}
#: These are in years, unless their steps show another unit.
UNITLESS = ("time", "t", "evaltime")
_USUAL_UNITS = ("years", "months", "weeks", "days")
#: TreeAge's "stage" is a cycle, but gives way to any other clock since a disease has stages too.
_ORDER = [*_CYCLES, *_UNITS, "stage", *ROW_NAMES]


def clock_columns(table: pd.DataFrame, states: Collection[str] = ()) -> list[Hashable]:
    """List the columns that tell the time: cycles first, and R's row names last."""
    taken = set(map(name_key, states))
    keys: dict[Hashable, str] = {label: name_key(label) for label in table.columns}
    clocks = [label for label, key in keys.items() if key in _ORDER and key not in taken]
    return sorted(clocks, key=lambda label: _ORDER.index(keys[label]))


def is_clock(word: str) -> bool:
    """Tell whether a word such as "cycle" or "month" names a unit of time."""
    return name_key(word) in (*_CYCLES, *_UNITS)


def times(table: pd.DataFrame, label: Hashable) -> Floats:
    """Read a clock. R's row names give the cycles as text, such as "cycle 0"."""
    if table[label].dtype.kind == "O":
        codes, names = pd.factorize(table[label], use_na_sentinel=False)
        numbered = names.astype(str).str.extract(r"^(?:[A-Za-z][A-Za-z _.]*)?(\d+\.?\d*)$")[0]
        if numbered.notna().all():
            return numbered.to_numpy(dtype=float)[codes]
    return numbers(table, label)


def in_years(table: pd.DataFrame, label: Hashable, clock: Clock) -> Floats:
    """Read a clock as years, whether it counts cycles or a unit of time."""
    values, unit = times(table, label), _UNITS.get(name_key(label))
    return values * unit if unit else clock.years(values)


def first_cycle(values: Floats, label: Hashable, clock: Clock, first: int) -> int:
    """Refuse rows that are not the cycles, and return the cycle at which they seem to start.

    `values` has a row for each draw, and `first` is the cycle at which they are said to start.
    """
    cycles = first + np.arange(values.shape[1], dtype=float)
    unit = _unit_of(values[0], label, clock.lengths(first + 1)[first])
    expected = clock.years(cycles) / unit if unit else cycles
    steps = np.diff(expected).round(9)
    for each in values[[0, *np.flatnonzero((values != values[0]).any(axis=1))]]:
        repeated_or_skipped = (steps == 1) & (np.diff(each).round() != 1)
        if repeated_or_skipped.any() or not _keep_time(each, expected):
            raise _irregular(each, label, steps)
    return round(float(clock.cycles(values[0, 0] * unit)) if unit else values[0, 0])


def require_one_time(table: pd.DataFrame, labels: list[Hashable], clock: Clock) -> None:
    """Refuse a count of cycles beside times that do not keep up with it."""
    if name_key(labels[0]) in _UNITS:
        return
    years = in_years(table, labels[0], clock)
    for label in (x for x in labels if name_key(x) in _UNITS and table[x].dtype.kind in "iuf"):
        key, values = name_key(label), table[label].to_numpy(float, na_value=np.nan)
        units = [_UNITS[x] for x in (_USUAL_UNITS if key in UNITLESS else [key])]
        if np.ptp(values) and not any(_keep_time(values, years / unit) for unit in units):
            raise InputError(
                f'"{labels[0]}" and "{label}" tell different times for cycles of '
                f"{clock.in_words()}. Check cycle_length, or leave one out with ignore."
            )


def _unit_of(values: Floats, label: Hashable, length: float) -> float | None:
    """Return a clock's unit in years, as its first step shows it. A count of cycles has none."""
    key, step = name_key(label), values[1] - values[0]
    usual = _UNITS.get(key)
    if np.isclose(step, length / (usual or length), rtol=0.02) or key not in ROW_NAMES + UNITLESS:
        return usual
    for unit in _USUAL_UNITS:
        if np.isclose(step, length / _UNITS[unit], rtol=0.02):
            if key not in ROW_NAMES:
                warn(f'"{label}" rises by {step:.4g} in a cycle, so it is taken to be in {unit}.')
            return _UNITS[unit]
    return usual


def _keep_time(values: Floats, expected: Floats) -> bool:
    """Tell whether a clock moves as it should, from wherever it starts."""
    elapsed, steps = expected - expected[0], np.abs(np.diff(expected, prepend=expected[1:2]))
    # Allow for 52 weeks to the year, and for a column of completed years or of rounded ages.
    whole = (steps.round(9) % 1 != 0).any() and (values % 1 == 0).all()
    slack = 0.02 * np.abs(elapsed) + (1 if whole else steps / 2)
    return not (np.abs(values - values[0] - elapsed) > slack).any()


def _irregular(values: Floats, label: Hashable, steps: Floats) -> InputError:
    advice = (
        ' If the cycles change in length, give each, as in cycle_length = { 0 = "week", "52 weeks" '
        '= "year" }. For times that are not the cycles, set interpolate = "step" or "linear".'
    )
    if name_key(label) in ROW_NAMES:
        advice = ""
    elif (np.diff(values) == 1).all():
        advice = f' If it counts cycles, say so with columns = {{ cycle = "{label}" }}.'
    should = f"by {steps[0]:.4g} in each"
    if not np.allclose(steps, steps[0]):
        should = f"with each cycle's length, by {steps.sum():.4g} in all"
    return InputError(
        f'The column "{label}" runs from {values[0]:g} to {values[-1]:g} in {len(values):,} '
        f"rows, but should rise {should}. Check cycle_length, and that no row is missing.{advice}"
    )
