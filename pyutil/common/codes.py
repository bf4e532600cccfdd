"""Compare a code, such as 2 for female or 9 for no answer, however it was stored."""

from collections.abc import Iterable
from typing import TypeAlias

import numpy as np

from pyutil.common.arguments import Floats, position
from pyutil.errors import warn

#: One code, or several.
Codes: TypeAlias = str | float | Iterable[str | float] | None
#: What surveys and data capture systems usually write for "no answer".
_USUAL_CODES = [
    *(-1, -2, -7, -8, -9),
    *(sign * (nines - less) for sign in (1, -1) for nines in (99, 999, 9999) for less in range(5)),
    *(88, 777, 888, 8888, 99999),
]


def spelt(code: object) -> str:
    """Spell 2, 2.0, "2.00" and " 2" alike."""
    text = str(code).strip()
    whole, point, decimals = text.partition(".")
    return whole if point and whole.lstrip("-").isdecimal() and not decimals.strip("0") else text


def spellings(codes: Codes) -> list[str]:
    """Spell one code, or each of several."""
    several = codes if isinstance(codes, Iterable) and not isinstance(codes, str) else [codes]
    return [spelt(code) for code in several if code is not None]


def question_codes(name: object, values: Floats, rows: object, gap: float | None = None) -> None:
    """Warn of a usual code for missing, such as 999, that lies far from all the other values.

    Far is by more than `gap` or, by default, by more than the others' own range.
    """
    if (
        not values.size
        or not np.isin([np.fmin.reduce(values), np.fmax.reduce(values)], _USUAL_CODES).any()
    ):
        return
    coded = np.isin(values, _USUAL_CODES)
    others = values[~coded & ~np.isnan(values)]
    if not others.size or (low := others.min()) == (high := others.max()):
        return
    gap = high - low if gap is None else gap
    if (far := coded & ((values < low - gap) | (values > high + gap))).any():
        warn(
            f"{name} is {values[far][0]:g}{position(rows, far)}, but otherwise lies between "
            f"{low:.4g} and {high:.4g}. If that is a code for a missing value, make it missing "
            "(--missing in the shell)."
        )


def question_utilities(name: object, values: Floats, rows: object) -> None:
    """Warn of -1 among utilities that come nowhere near it. It is a usual code for missing."""
    question_codes(name, np.where(np.abs(values) > 1, np.nan, values), rows, gap=0.25)
