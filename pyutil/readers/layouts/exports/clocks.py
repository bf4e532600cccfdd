"""The columns of an export that tell the time, and the check that its rows are a cycle apart."""

from collections.abc import Collection, Hashable

import numpy as np
import pandas as pd

from pyutil.common.arguments import Floats
from pyutil.common.cycles import DAYS_A_YEAR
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


def per_cycle(label: Hashable, cycle_length: float) -> float:
    """Return how far a clock moves in one cycle."""
    return cycle_length / _UNITS.get(name_key(label), cycle_length)


def step_of(values: Floats, label: Hashable, cycle_length: float) -> float:
    """Return how far a clock moves in one cycle, in the unit that its first step shows."""
    usual, first = per_cycle(label, cycle_length), values[1] - values[0]
    is_row_names = name_key(label) in ROW_NAMES
    if np.isclose(first, usual, rtol=0.02) or not (is_row_names or name_key(label) in UNITLESS):
        return usual
    for unit in ("years", "months", "weeks", "days"):
        if np.isclose(first, step := per_cycle(unit, cycle_length), rtol=0.02):
            if not is_row_names:
                warn(f'"{label}" rises by {first:.4g} in a cycle, so it is taken to be in {unit}.')
            return step
    return usual


def require_regular(values: Floats, label: Hashable, step: float) -> None:
    """Refuse rows that are not one cycle apart."""
    expected = step * np.arange(len(values))
    # Allow for 52 weeks to the year, and for a column of completed years or of rounded ages.
    whole = step % 1 != 0 and (values % 1 == 0).all()
    slack = 0.02 * expected + (1 if whole else step / 2)
    repeated_or_skipped = step == 1 and (np.diff(values).round() != 1).any()
    if repeated_or_skipped or (np.abs(values - values[0] - expected) > slack).any():
        advice = ' For times that are not the cycles, set interpolate = "step" or "linear".'
        if name_key(label) in ROW_NAMES:
            advice = ""
        elif (np.diff(values) == 1).all():
            advice = f' If it counts cycles, say so with columns = {{ cycle = "{label}" }}.'
        raise InputError(
            f'The column "{label}" runs from {values[0]:g} to {values[-1]:g} in {len(values):,} '
            f"rows, but should rise by {step:.4g} in each. Check cycle_length, and that no row is "
            f"missing.{advice}"
        )
