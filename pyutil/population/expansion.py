"""Expand an abridged life table to single years of age, and go on past its open last group."""

import numpy as np

from pyutil.common.arguments import Floats

NOTE = (
    "Age groups were expanded to single years by a monotone cubic spline of cumulative deaths "
    "(Smith, Hyndman and Wood 2004), which keeps each group's probability of death."
)
#: An open last group is followed to the end of this year of age.
LAST_AGE = 110

#: The yearly rise in adults' log mortality: its usual value, and the range that is believed.
_USUAL_SLOPE, _SLOPES = 0.095, (0.05, 0.15)
#: Gompertz's law is fitted to so many ages, and holds for groups that open at this age or later.
_AGES_FITTED, _YOUNGEST_OPEN_AGE = 15, 70


def from_rates(mx: Floats, width: Floats) -> Floats:
    """Return the probability of dying within each age group, from its central death rate.

    In a single year deaths fall evenly, as ONS and TSD 23 assume. Wider groups take Greville's
    formula, which allows for mortality rising within the group.
    """
    correction = np.where(width > 1, width / 12 * (mx - _USUAL_SLOPE), 0)
    return np.minimum(width * mx / (1 + width * mx * (0.5 + correction)), 1)


def single_years(width: Floats, qx: Floats) -> Floats:
    """Return the probability of death in each single year, given that in each age group."""
    if (width == 1).all():
        return qx
    from scipy.interpolate import CubicHermiteSpline, CubicSpline

    # Infants' deaths would bend the spline, so it starts with the first wide group.
    first = int(np.argmax(width > 1))
    knots = np.append(0, np.cumsum(width[first:]))
    alive = np.cumprod(np.append(1, 1 - qx[first:]))
    # Hyman's filter: no slope may rise, nor fall over three times as fast as a chord beside it.
    chords = np.diff(alive) / np.diff(knots)
    steepest = 3 * np.maximum(np.append(chords[0], chords), np.append(chords, chords[-1]))
    slopes = np.clip(CubicSpline(knots, alive)(knots, 1), steepest, 0)
    lx = CubicHermiteSpline(knots, alive, slopes)(np.arange(knots[-1] + 1))
    surviving = np.divide(lx[1:], lx[:-1], out=np.zeros(lx.size - 1), where=lx[:-1] > 0)
    return np.append(qx[:first], np.clip(1 - surviving, 0, 1))


def at_birthdays(qx: Floats, first_age: float) -> Floats:
    """Return probabilities by age at the last birthday, from those by age at the year's end.

    Those run from half a year before each birthday, or from birth, to half a year after it. With
    deaths falling evenly, half of each comes before the birthday. The last has no successor.
    """
    reaching = 1 - qx / 2
    before = np.where(first_age + np.arange(qx.size) == 0, 1, reaching)
    return np.append(1 - (1 - qx[:-1]) * reaching[1:] / before[:-1], qx[-1])


def years_lived(qx: Floats) -> float:
    """Return life expectancy at the first of some single years, up to the end of the last."""
    alive = np.cumprod(np.append(1, 1 - qx))
    return float((alive[:-1] + alive[1:]).sum() / 2)


def can_extend(qx: Floats, open_age: float) -> bool:
    """Tell whether the ages before an open group show how mortality rises in old age."""
    enough = qx.size >= _AGES_FITTED and bool((qx[-_AGES_FITTED:] > 0).all())
    return enough and open_age >= _YOUNGEST_OPEN_AGE


def extended(qx: Floats, open_age: int, years_left: float) -> Floats:
    """Go on from an open group's first age by Gompertz's law, as fitted to the ages before it.

    Unless life expectancy at that age is NaN, the level of mortality is set to give it.
    """
    from scipy.optimize import brentq

    log_hazard = np.log(-np.log1p(-qx[-_AGES_FITTED:]))
    before = np.arange(-_AGES_FITTED, 0)
    slope = np.clip(np.polyfit(before, log_hazard, 1)[0], *_SLOPES)
    ahead = np.arange(max(LAST_AGE - open_age, 0) + 1)

    def tail(log_level: float) -> Floats:
        return np.asarray(-np.expm1(-np.exp(log_level + slope * ahead)))

    def surplus(log_level: float) -> float:
        return years_lived(tail(log_level)) - years_left

    log_level = float(np.mean(log_hazard - slope * before))
    if surplus(-10) > 0 > surplus(3):
        log_level = brentq(surplus, -10, 3)
    return np.append(qx, tail(log_level))
