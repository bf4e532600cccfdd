"""Compare a code, such as 2 for female or 9 for no answer, however it was stored."""

from collections.abc import Iterable
from typing import TypeAlias

import numpy as np

from pyutil.common.arguments import Bools, Floats, position
from pyutil.errors import warn

#: One code, or several.
Codes: TypeAlias = str | float | Iterable[str | float] | None
#: What surveys and data capture systems usually write for "no answer".
_USUAL_CODES = [
    *(-7, -8, -9, -95, -96, -97, -98, -99, -997, -998, -999, -9999),
    *(88, 97, 98, 99, 777, 888, 997, 998, 999, 8888, 9997, 9998, 9999, 99999),
]
#: Where real utilities reach -1, as in a valuation study, others lie below this.
_NEAR_FLOOR = -0.75


def spelt(code: object) -> str:
    """Spell 2, 2.0, "2.00" and " 2" alike."""
    text = str(code).strip()
    whole, point, decimals = text.partition(".")
    return whole if point and whole.lstrip("-").isdecimal() and not decimals.strip("0") else text


def spellings(codes: Codes) -> list[str]:
    """Spell one code, or each of several."""
    several = codes if isinstance(codes, Iterable) and not isinstance(codes, str) else [codes]
    return [spelt(code) for code in several if code is not None]


def warn_of_code(name: object, values: Floats, rows: object, coded: Bools, why: str) -> None:
    """Point out the first of the values that may stand for "missing", if there are any."""
    if coded.any():
        warn(
            f"{name} is {values[coded][0]:g}{position(rows, coded)}, {why}. If that is a code for "
            "a missing value, make it missing (--missing in the shell)."
        )


def question_codes(name: object, values: Floats, rows: object) -> None:
    """Warn of a usual code, such as 999, that is further from the rest than they are from 0."""
    ends = [np.fmin.reduce(values), np.fmax.reduce(values)]
    # The first rows nearly always show that both ends are ordinary, which spares a search.
    for some in np.append(values[:1000], ends), values:
        coded = np.isin(some, _USUAL_CODES)
        if not (others := some[~coded & ~np.isnan(some)]).size:
            continue
        low, high, size = others.min(), others.max(), np.abs(others).max()
        # Below positive values, such as ages, a negative code need only be beyond their range.
        least = min(2 * low - high, 0) if low > 0 else low - size
        if not (far := coded & ((some < least) | (some > high + size))).any():
            return
    if others.size:
        warn_of_code(name, values, rows, far, f"but otherwise lies from {low:.4g} to {high:.4g}")


def question_utilities(name: object, values: Floats, rows: object) -> None:
    """Warn of -1 among utilities that come nowhere near it."""
    if np.array_equal(np.unique(values[values < _NEAR_FLOOR]), [-1]):
        warn_of_code(name, values, rows, values == -1, "far below all the other values")
