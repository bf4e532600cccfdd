"""Hold probabilities of death against what else a life table prints, and against human life."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from pyutil.common.arguments import Floats

#: From here so few are alive that a published table may have wild rates, or none.
OLDEST_OLD = 100
#: The numbers of people for which figures are published.
SCALES = (1, 100, 1000, 10_000, 100_000, 1_000_000)

#: Offices turn rates into probabilities by formulas that differ by less than this share.
_FORMULAS_DIFFER = 0.03
#: They also count the years lived in the year of death, or in its age group, in their own ways.
_YEARS_DIFFER, _YEARS_DIFFER_IN_GROUPS = 0.12, 0.5
#: No difference so small matters, however many decimals the survivors have.
_NEGLIGIBLE = 2e-5
#: At these ages, populations' mortality is between these multiples of a typical one's.
_TELLING_AGES = (50, 90)
LOWEST_LEVEL, _HIGHEST_LEVEL = 0.2, 3.5


@dataclass(frozen=True)
class Checks:
    """A table's survivors, deaths and life expectancy at each age. NaN where it prints none."""

    age: Floats
    width: Floats
    lx: Floats
    dx: Floats
    ex: Floats

    @property
    def names(self) -> list[str]:
        """The columns that can check a probability."""
        usable = {"lx": np.isfinite(self.from_survivors()[0]), "ex": np.isfinite(self.ex)}
        young = self.age < OLDEST_OLD
        return [name for name, known in usable.items() if (known & young).sum() > 1]

    def from_survivors(self) -> tuple[Floats, Floats]:
        """Return the probability of death that the survivors imply, and its rounding error."""
        unit, dying = resolution(self.lx), self.lx - np.append(self.lx[1:], np.nan)
        # dx has one rounding error where the fall in lx has two, but deaths may be real counts.
        if (np.abs(self.dx - dying)[:-1] <= 2 * max(unit, resolution(self.dx), 1e-6)).all():
            dying = np.where(np.isnan(self.dx), dying, self.dx)
        alive = np.where(self.lx > 0, self.lx, np.nan)
        return dying / alive, unit / alive

    def is_coarse(self, qx: Floats, rounding: float) -> bool:
        """Tell whether probabilities have too few decimals to show the deaths of the young."""
        return rounding >= 0.001 and bool((qx[self.age < 60] < 5 * rounding).any())

    def sharpened(self, qx: Floats, rounding: float) -> Floats:
        """Replace coarse probabilities wherever the survivors give them more exactly."""
        implied, error = self.from_survivors()
        is_better = self.is_coarse(qx, rounding) & (error < rounding) & (implied >= 0)
        return np.where(is_better, implied, qx)

    def disagreement(self, qx: Floats, rounding: float) -> str | None:
        """Say where the probabilities contradict the table's other columns, if they do."""
        implied, error = self.from_survivors()
        young = self.age < OLDEST_OLD
        excess = np.abs(qx - implied) - 1.5 * error - rounding - _FORMULAS_DIFFER * implied
        excess -= _NEGLIGIBLE
        # The last row may be open, and infants' rates follow a formula of their own.
        if (bad := young & (excess > 0) & (self.age > 0) & (self.age < self.age[-1])).any():
            at = np.argmax(np.where(bad, excess, 0))
            return (
                f"at age {self.age[at]:g} the probability of death is {qx[at]:.5g}, "
                f"but the survivors (lx) imply {implied[at]:.5g}"
            )
        qx = self.sharpened(qx, rounding)
        allowed = _YEARS_DIFFER_IN_GROUPS if (self.width > 1).any() else _YEARS_DIFFER
        # Some tables count whole years lived only, which is half a year less.
        gaps = [np.where(young, self._expectancy(qx, e) - e, 0) for e in (self.ex, self.ex + 0.5)]
        if all((np.abs(gap) > allowed + resolution(self.ex)).any() for gap in gaps):
            at = np.nanargmax(np.abs(gaps[0]))
            return (
                f"at age {self.age[at]:g} the figures give a life expectancy of "
                f"{self.ex[at] + gaps[0][at]:.2f}, but the table prints {self.ex[at]:g}"
            )
        return None

    def _expectancy(self, qx: Floats, printed: Floats) -> Floats:
        """Work life expectancy back from the last that is printed."""
        ex = np.full(qx.size, np.nan)
        for x in reversed(range(qx.size)):
            later = ex[x + 1] if x + 1 < qx.size else np.nan
            worked = self.width[x] * (1 - qx[x] / 2) + (1 - qx[x]) * later
            ex[x] = printed[x] if np.isnan(worked) else worked
        return ex


def resolution(values: Floats) -> float:
    """Return the last decimal place that a column is printed to, such as 0.01."""
    known = values[np.isfinite(values)]
    places = (n for n in range(13) if np.allclose(known.round(n), known, rtol=1e-12, atol=0))
    return 10.0 ** -next(places, 16)


def level(age: Floats, width: Floats | int, values: Floats) -> float:
    """Return how many times higher figures are than a typical population's yearly mortality."""
    typical = np.minimum(3e-4 + 3e-5 * np.exp(0.095 * (age + (width - 1) / 2)), 0.6)
    known = values > 0
    telling = known & (age >= _TELLING_AGES[0]) & (age < _TELLING_AGES[1])
    ratios = (values / typical)[telling if telling.any() else known]
    return float(np.median(ratios)) if ratios.size else 1.0


def likeliest_scale(age: Floats, width: Floats | int, values: Floats) -> int:
    """Return the number of people that brings figures nearest to a typical population's."""
    times = level(age, width, values)
    return min(SCALES, key=lambda scale: abs(np.log(times / scale)))


def doubts(qx: pd.DataFrame) -> Iterator[str]:
    """Say where a finished table, by age and with a column for each sex, is unlike human life."""
    telling = qx.loc[_TELLING_AGES[0] : _TELLING_AGES[1] - 1].dropna()
    if telling.empty:
        return
    age = telling.index.to_numpy(float)
    levels = {sex: level(age, 1, telling[sex].to_numpy()) for sex in qx}
    if unusual := [each for each in levels.values() if not LOWEST_LEVEL < each < _HIGHEST_LEVEL]:
        yield (
            f"The figures are far from any population's mortality: at ages {age[0]:g} to "
            f"{age[-1]:g} they are {unusual[0]:.2g} times a typical one's. Check that they are for "
            "one year and for all causes, and give their scale as per if they have one."
        )
    if levels.get("female", 0) > 1.05 * levels.get("male", np.inf):
        yield "Women's mortality is higher than men's. Check that the sexes are not swapped."
    if (spared := qx.loc[70:94].eq(0).any(axis=1)).any():
        yield f"Nobody dies at age {spared.idxmax():g}. Check that 0 does not stand for no figure."


def shape(figures: "pd.Series[float]") -> str | None:
    """Return the measure that figures by age look like: "qx" stands for rates too."""
    adult = figures[figures > 0].loc[30 : OLDEST_OLD - 1]
    if len(adult) < 4:
        return None
    yearly_rise = np.polyfit(adult.index, np.log(adult), 1)[0]
    if yearly_rise > 0.04 and adult.iloc[-1] > adult.max() / 2:
        return "qx"
    if yearly_rise < 0 and figures.max() <= 1 and adult.min() > 0.4:
        return "px"
    if yearly_rise < 0 and adult.is_monotonic_decreasing:
        return "ex" if 1 < figures.max() < 95 else "lx"
    return None
