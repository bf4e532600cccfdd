"""The one rule of discounting: for the population's QALYs, patients' QALYs and an appraisal."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from pyutil.common.arguments import DISCOUNT_RATE, Floats, column, whole_number
from pyutil.common.results import Result
from pyutil.errors import InputError, choose
from pyutil.tables import Source, cite, load_table

# Twelve monthly cycles must make a whole year, whatever their sum leaves.
_MOMENT = 1e-9

#: The factor at `t` years and a yearly rate `r`.
CONVENTIONS: dict[str, Callable[[Floats, Floats], Floats]] = {
    "discrete": lambda t, r: (1 + r) ** -t,
    "continuous": lambda t, r: np.exp(-r * t),
    "stepped": lambda t, r: (1 + r) ** -np.floor(t + _MOMENT),
}
#: As "discrete", except that nothing in the first year is discounted.
AFTER_FIRST_YEAR = "after-first-year"
METHODS = (*CONVENTIONS, AFTER_FIRST_YEAR)


@dataclass(frozen=True, eq=False, repr=False)
class DiscountSchedule(Result):
    """Yearly discount rates that change as time passes. The steps compound.

    Attributes
    ----------
    name
        The name of the bundled schedule, or "the user's own".
    years
        The years that have passed when each rate starts to apply. The first is 0.
    rates
        The yearly rates. The last applies for ever.
    """

    name: str
    years: tuple[int, ...]
    rates: tuple[float, ...]
    sources: tuple[Source, ...] = ()

    @property
    def title(self) -> str:
        """One line that says what this is."""
        return f"Discount schedule: {self.name}"

    def to_frame(self) -> pd.DataFrame:
        """Return one row per step, with the columns `from_year` and `rate`."""
        return pd.DataFrame({"from_year": self.years, "rate": self.rates})


#: A schedule, the name of a bundled one, or a mapping of starting years to rates.
Schedule: TypeAlias = DiscountSchedule | str | Mapping[Any, float]


def discount_schedule(source: Schedule | pd.DataFrame) -> DiscountSchedule:
    """Return a stepped schedule of discount rates, to be given as a `discount_rate`.

    Parameters
    ----------
    source
        "green-book", "green-book-health", "norway" or "denmark". For your own, give each rate
        under the number of years after which it applies, as in `{0: 0.035, 30: 0.03}`, or a
        frame with the columns `from_year` and `rate`.

    Returns
    -------
    DiscountSchedule
    """
    if isinstance(source, DiscountSchedule):
        return source
    if isinstance(source, pd.DataFrame):
        steps = list(zip(column(source, "from_year"), column(source, "rate"), strict=True))
    elif isinstance(source, Mapping):
        steps = list(source.items())
    else:
        return choose("discount schedule", source, _bundled())
    rates = {_year(year): DISCOUNT_RATE.scalar("A schedule's rate", rate) for year, rate in steps}
    if len(rates) < len(steps):
        raise InputError("The discount schedule gives two rates for one starting year.")
    if 0 not in rates:
        raise InputError("A discount schedule must give the rate from year 0.")
    years = tuple(sorted(rates))
    return DiscountSchedule("the user's own", years, tuple(rates[year] for year in years))


def discount_factor(
    years: Floats | float, rate: Floats | float | Schedule, convention: str = "discrete"
) -> Floats:
    """Return what a QALY that falls so many years from now is worth today."""
    if convention == AFTER_FIRST_YEAR:
        return np.where(np.asarray(years) + _MOMENT < 1, 1.0, discount_factor(years, rate))
    factor, years = CONVENTIONS[convention], np.asarray(years, float)
    if not isinstance(rate, DiscountSchedule | str | Mapping):
        return factor(years, np.asarray(rate, float))
    schedule = discount_schedule(rate)
    starts, rates = np.array(schedule.years, float), np.array(schedule.rates)
    at_starts = np.cumprod([1, *factor(np.diff(starts), rates[:-1])])
    step = np.searchsorted(starts[1:], years, side="right")
    return np.asarray(at_starts[step] * factor(years - starts[step], rates[step]))


def rate_or_schedule(name: str, value: Floats | float | Schedule) -> float | DiscountSchedule:
    """Check an argument that is one rate or a schedule."""
    if isinstance(value, DiscountSchedule | str | Mapping):
        return discount_schedule(value)
    return DISCOUNT_RATE.scalar(name, value)


def rate_in_words(rate: float | Schedule) -> str:
    """Write "3.5% a year", or "4% a year, 3% after 40 years, 2% after 75 years"."""
    if not isinstance(rate, DiscountSchedule | str | Mapping):
        return f"{100 * rate:g}% a year"
    schedule = discount_schedule(rate)
    steps = zip(schedule.years[1:], schedule.rates[1:], strict=True)
    later = (f"{100 * each:g}% after {year} years" for year, each in steps)
    return ", ".join([rate_in_words(schedule.rates[0]), *later])


def _year(key: Any) -> int:
    """Read a starting year. The keys of a TOML table and the names in R are text."""
    year = int(key) if isinstance(key, str) and key.strip().isdecimal() else key
    return whole_number("A schedule's starting year", year)


@cache
def _bundled() -> dict[str, DiscountSchedule]:
    steps = load_table("population/discount_schedules").groupby("schedule", sort=False)
    return {
        str(name): DiscountSchedule(
            str(name), tuple(rows["from_year"]), tuple(rows["rate"]), cite(f"discounting-{name}")
        )
        for name, rows in steps
    }
