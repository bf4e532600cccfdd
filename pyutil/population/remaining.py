"""Appendix 1's sum, taken so that one pass gives it for every starting age."""

import numpy as np

from pyutil.common.arguments import Floats
from pyutil.common.discounting import DiscountSchedule, discount_factor

# Each distinct case needs a column of about a hundred ages; this many columns stay in cache.
_CASES_AT_ONCE = 4096


def remaining(
    qx: Floats,
    utility: Floats,
    start: Floats,
    *,
    rate: Floats | DiscountSchedule,
    offset: float,
    mortality_ratio: Floats,
) -> Floats:
    """Return the discounted QALYs left at `start` years into a life table.

    Each year's QALYs fall `offset` years into it. A start between two whole ages is
    interpolated linearly.
    """
    schedule = rate if isinstance(rate, DiscountSchedule) else None
    rates = np.array(0.0) if isinstance(rate, DiscountSchedule) else rate

    def from_each_age(rates: Floats, ratios: Floats) -> Floats:
        dying = with_ratio(qx[:, None], ratios)
        lived = (1 - dying / 2) * utility[:, None]
        if schedule is None:
            return _backwards(lived, 1 - dying, rates) * discount_factor(offset, rates)
        return _forwards(
            lived, 1 - dying, discount_factor(np.arange(qx.size, dtype=float) + offset, schedule)
        )

    if rates.size == mortality_ratio.size == 1:
        totals = from_each_age(rates.ravel(), mortality_ratio.ravel())[:, 0]
        row, fraction = _split(start)
        return np.asarray(totals[row] + fraction * np.diff(totals)[row])
    # A complex number lets np.unique find the distinct pairs of a rate and a ratio.
    starts, pairs = np.broadcast_arrays(start, rates + 1j * mortality_ratio)
    result = np.empty(starts.size)
    for first in range(0, starts.size, _CASES_AT_ONCE):
        part = slice(first, first + _CASES_AT_ONCE)
        distinct, which = np.unique(pairs.flat[part], return_inverse=True)
        ratios = distinct.imag if mortality_ratio.size > 1 or schedule else mortality_ratio.ravel()
        totals = from_each_age(distinct.real, ratios)
        row, fraction = _split(starts.flat[part])
        result[part] = totals[row, which] + fraction * (totals[row + 1, which] - totals[row, which])
    return result.reshape(starts.shape)


def with_ratio(qx: Floats, ratio: Floats | float) -> Floats:
    """Return the probability of death when the hazard is multiplied by `ratio`."""
    return np.where(ratio == 1, qx, 1 - (1 - qx) ** ratio)


def _backwards(lived: Floats, surviving: Floats, rates: Floats) -> Floats:
    """Q(x) = (1 - q/2) u + (1 - q) Q(x + 1) / (1 + r), with nothing after the last age."""
    totals = np.zeros((len(lived) + 1, rates.size))
    columns = totals, lived, surviving * discount_factor(1, rates)
    # A single case is several times quicker as numbers than as rows of one.
    qalys, lived, carried = (each[:, 0] for each in columns) if rates.size == 1 else columns
    for x in reversed(range(len(lived))):
        qalys[x] = lived[x] + carried[x] * qalys[x + 1]
    return totals


def _forwards(lived: Floats, surviving: Floats, factors: Floats) -> Floats:
    """Add one more year to every starting age at a time, since a schedule counts from the start."""
    ages = len(lived)
    totals, alive = np.zeros((ages + 1, lived.shape[1])), np.ones_like(lived)
    for year, factor in enumerate(factors):
        totals[: ages - year] += factor * alive * lived[year:]
        alive = (alive * surviving[year:])[:-1]
    return totals


def _split(start: Floats) -> tuple[np.ndarray, Floats]:
    # A missing start reads row 0, and its missing fraction makes the result missing.
    row = np.fmax(start, 0).astype(np.intp)
    return row, start - row
