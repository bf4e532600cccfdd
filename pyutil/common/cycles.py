"""A model's cycles: their length, their number and when each falls."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np

from pyutil.common.arguments import Floats, Range, whole_number
from pyutil.errors import InputError, choose

DAYS_A_YEAR = 365.25
#: More than a century of daily cycles.
MOST_CYCLES = 50_000
#: How far into a cycle its age and discount factor are taken.
TIMINGS = {"start": 0.0, "middle": 0.5, "end": 1.0}

_YEARS = {"day": 1 / DAYS_A_YEAR, "week": 7 / DAYS_A_YEAR, "month": 1 / 12, "year": 1.0}
_DURATION = re.compile(
    r"(?P<count>\d*\.?\d+)?(\s*/\s*(?P<divisor>[1-9]\d*\.?\d*))?"
    rf"[\s-]*((?P<unit>{'|'.join(_YEARS)})(s|ly)?)?"
)
_SPAN = Range(0, 120, advice='It is in years, unless it names a unit, as "28 days" does.')
_CYCLE = Range(0, 5, advice=_SPAN.advice)


def years(name: str, duration: float | str, allowed: Range = _SPAN) -> float:
    """Convert a duration such as 0.5, "1/52", "month" or "3 weeks" to years."""
    if isinstance(duration, str):
        parts = _DURATION.fullmatch(duration.strip().lower())
        if not parts or not (parts["count"] or parts["unit"]):
            raise InputError(
                f'{name} is "{duration}". Write it in years, as 0.25 or "1/52", or in days, weeks '
                'or months, as "3 weeks".'
            )
        unit = _YEARS[parts["unit"] or "year"]
        if parts["unit"]:
            allowed = replace(allowed, advice="That is in years.")
        duration = float(parts["count"] or 1) / float(parts["divisor"] or 1) * unit
    length = allowed.scalar(name, duration)
    if length == 0:
        raise InputError(f"{name} is 0, but must be longer.")
    return length


def cycle_years(cycle_length: float | str) -> float:
    """Return the length of one cycle in years."""
    return years("cycle_length", cycle_length, _CYCLE)


@dataclass(frozen=True)
class Clock:
    """When a model's cycles begin. Their length may change, as from a week to a year."""

    #: The first cycle's length in years.
    length: float
    #: The cycle from which each later length applies, and that length.
    changes: tuple[tuple[float, float], ...] = ()

    def years(self, cycles: Floats | float) -> Floats:
        """Return the years that so many cycles last."""
        total, before = np.multiply(cycles, self.length), self.length
        for cycle, length in self.changes:
            total = total + np.maximum(np.subtract(cycles, cycle), 0) * (length - before)
            before = length
        return np.asarray(total)

    def cycles(self, years: Floats | float) -> Floats:
        """Return the cycles, with any part of one, that so many years hold."""
        total, before = np.divide(years, self.length), self.length
        for cycle, length in self.changes:
            total = total + np.maximum(years - self.years(cycle), 0) * (1 / length - 1 / before)
            before = length
        return np.asarray(total)

    def lengths(self, count: int) -> Floats:
        """Return the length of each of the first so many cycles."""
        lengths = np.full(count, self.length, dtype=float)
        for cycle, length in self.changes:
            lengths[int(cycle) :] = length
        return lengths

    @property
    def slack(self) -> float:
        """The part of a cycle by which it may start before a set time, and be taken to start at it.

        After 52 weeks, yearly cycles start a day before each whole year.
        """
        return 0.02 if self.changes else 0.0

    def within(self, horizon: float) -> int:
        """Count the cycles that start before the horizon."""
        cycles = float(self.cycles(horizon))
        return cycles_within(cycles - self.slack * (cycles > 1), 1)

    def in_words(self) -> str:
        """Write "1 week", or "1 week, then 1 year after 52 weeks"."""
        later = (f"{in_words(x)} after {in_words(float(self.years(n)))}" for n, x in self.changes)
        return ", then ".join([in_words(self.length), *later])


def clock_of(cycle_length: float | str | Mapping[str, Any]) -> Clock:
    """Read one length of cycle, or each length under the time from which it applies."""
    if not isinstance(cycle_length, Mapping):
        return Clock(_length(cycle_length))
    steps = sorted((_time(time), _length(each), time) for time, each in cycle_length.items())
    if not steps or steps[0][0]:
        raise InputError('Give the length from time 0, as in { 0 = "week", "52 weeks" = "year" }.')
    clock = Clock(steps[0][1])
    for (began, before, _), (time, length, written) in pairwise(steps):
        count = (time - began) / before
        if not math.isclose(count, round(count), abs_tol=0.01) or not round(count):
            nearest = in_words(began + max(round(count), 1) * before)
            raise InputError(
                f'The length changes at "{written}", after {count:.4g} cycles of '
                f'{in_words(before)}, but must change where a cycle ends, such as at "{nearest}".'
            )
        cycle = round(count) + (clock.changes[-1][0] if clock.changes else 0.0)
        clock = replace(clock, changes=(*clock.changes, (cycle, length)))
    return clock


def _time(written: str) -> float:
    return 0.0 if re.fullmatch(r"[0.]+( \w+)?", written) else years("A time", written)


def _length(given: object) -> float:
    if isinstance(given, bool) or not isinstance(given, float | int | str):
        raise InputError('A length must be a number of years, or text such as "3 weeks".')
    return cycle_years(given)


def in_words(length: float) -> str:
    """Write a length of time in the largest unit of which it is a whole number."""
    for unit, size in reversed(_YEARS.items()):
        count = round(length / size)
        if math.isclose(count * size, length):
            return f"{count} {unit}{'s' * (count != 1)}"
    return f"{length:.4g} years"


def cycles_within(horizon: float, length: float) -> int:
    """Count the cycles that start before the horizon."""
    return whole_number(
        "The number of cycles", math.ceil(horizon / length - 1e-9), low=1, high=MOST_CYCLES
    )


def cycle_times(length: float, count: int, timing: str = "start") -> Floats:
    """Return the years from the model's start to the chosen point of each cycle."""
    return (np.arange(count, dtype=np.float64) + choose("timing", timing, TIMINGS)) * length
