"""What a check is, and how its two sides are compared. Only numbers that agree can pass."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pyutil.errors import PyutilError, collected_warnings, listed
from pyutil.validation import r

PASSED, FAILED, NOT_RUN = "passed", "failed", "not run"
#: Who wrote the R side.
THIRD_PARTY, OWN = "third party", "own reference"
#: For the same arithmetic in another order. Rounding alone leaves about 1e-14.
ARITHMETIC = 1e-10


class Pair(NamedTuple):
    """The same numbers from each language. Their difference is divided by `scale`."""

    case: str
    python: Any
    r: Any
    scale: Any = 1.0


@dataclass(frozen=True)
class Check:
    """One row of the report."""

    name: str
    against: str
    origin: str
    #: Computes both sides. Text among the pairs is a remark for the report.
    pairs: Callable[[], Iterable[Pair | str]]
    unit: str = "utility"
    tolerance: float = ARITHMETIC
    #: The R packages that it needs.
    needs: tuple[str, ...] = ()
    #: Why it cannot run, if that is known without R.
    obstacle: str = ""


class Outcome(NamedTuple):
    """What a check found. `cases` counts the numbers that both sides gave."""

    verdict: str
    cases: int = 0
    difference: float = np.nan
    note: str = ""


class MismatchError(PyutilError):
    """The two sides differ in their shape, their labels or where they are missing."""


def run(check: Check) -> Outcome:
    """Compute both sides of a check, and judge them."""
    if check.obstacle:
        return Outcome(NOT_RUN, note=check.obstacle)
    if absent := [package for package in check.needs if not r.version(package)]:
        return Outcome(NOT_RUN, note=f'In R, run install.packages("{absent[0]}").')
    try:
        # Many cases are meant to be awkward, such as a negative utility, and pyutil says so.
        with collected_warnings():
            return _judge(list(check.pairs()), check.tolerance)
    except PyutilError as error:
        return Outcome(FAILED, note=str(error))


def _judge(found: list[Pair | str], tolerance: float) -> Outcome:
    remarks = [each for each in found if isinstance(each, str)]
    gaps = [(each.case, differences(each)) for each in found if isinstance(each, Pair)]
    if not gaps:
        raise MismatchError(" ".join(["There was nothing to compare.", *remarks]))
    case, worst = max(gaps, key=lambda each: each[1].max())
    agrees = worst.max() <= tolerance
    if not agrees and any(other != case for other, _ in gaps):
        remarks.insert(0, f"The largest difference is in: {case}.")
    cases = sum(gap.size for _, gap in gaps)
    return Outcome(PASSED if agrees else FAILED, cases, float(worst.max()), " ".join(remarks))


def differences(pair: Pair) -> Any:
    """Return the size of the difference wherever both sides have a number."""
    ours, theirs = (np.atleast_1d(np.asarray(side, dtype=float)) for side in (pair.python, pair.r))
    if ours.shape != theirs.shape:
        raise MismatchError(f"{pair.case}: Python's shape is {ours.shape}, and R's {theirs.shape}.")
    for mine, other in zip(*(getattr(side, "axes", []) for side in pair[1:3]), strict=False):
        if list(mine) != list(other):
            raise MismatchError(f"{pair.case}: Python has {listed(mine)}, and R {listed(other)}.")
    if lone := int((np.isnan(ours) != np.isnan(theirs)).sum()):
        raise MismatchError(f"{pair.case}: {lone:,} of {ours.size:,} are missing on one side only.")
    if np.isnan(ours).all():
        raise MismatchError(f"{pair.case}: there was nothing to compare.")
    scale = np.asarray(pair.scale, dtype=float)
    if not np.all(np.isfinite(scale) & (scale > 0)):
        raise MismatchError(f"{pair.case}: there is no standard error to measure differences by.")
    with np.errstate(invalid="ignore"):  # Equal infinities agree, though their gap is NaN.
        gaps = np.where(ours == theirs, 0, np.abs(ours - theirs)) / scale
    return gaps[~np.isnan(ours)]


def grid(**values: Iterable[Any]) -> pd.DataFrame:
    """Lay out every combination of the values, one row each."""
    return pd.DataFrame(product(*values.values()), columns=list(values))


def arguments(cases: pd.DataFrame) -> dict[str, Any]:
    """Turn the columns of a grid into keyword arguments."""
    return {str(name): values.to_numpy() for name, values in cases.items()}
