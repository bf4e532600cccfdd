"""Period life tables: the bundled ones, and users' own."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from pyutil.common.arguments import Range
from pyutil.common.results import Result, records
from pyutil.common.sex import SEXES
from pyutil.errors import InputError, choose, choose_name, listed, located, warn
from pyutil.population.by_sex import complete_column, side_by_side, whole_ages
from pyutil.tables import Source, cite, load_table

_PROBABILITY = Range(0, 1, advice="It is the probability of dying within the year.")
#: The bundled files, each with what holds for all of its rows.
_FILES = {"death_probabilities": {"source": "ons"}, "death_probabilities_abroad": {"release": ""}}
_OTHER_NAMES = {"UK": "United Kingdom", "United States": "USA"}
_USUAL_PERIOD = "2017-2019"
# Appendix 1 of TSD 23 runs to this age.
_USUAL_LAST_AGE = 100


class _Edition(NamedTuple):
    country: str
    period: str
    release: str
    source: str


@dataclass(frozen=True, eq=False, repr=False)
class LifeTable(Result):
    """The probability of dying within a year, by single year of age and sex.

    Attributes
    ----------
    name
        The country, period and release, or the name of the user's file.
    qx
        One row per age, in a column `age`, with a column `male`, `female` or both.
    notes
        What was done to the figures, such as converting rates.
    """

    name: str
    qx: pd.DataFrame
    notes: tuple[str, ...] = ()
    sources: tuple[Source, ...] = ()

    @classmethod
    def from_frame(
        cls, frame: pd.DataFrame, *, name: str = "the user's own", notes: Iterable[str] = ()
    ) -> Self:
        """Check a frame with the columns `sex`, `age` and `qx`, and make a life table of it."""
        with located("Life table"):
            qx = complete_column(frame, "qx", _PROBABILITY)
            wide = side_by_side(frame, whole_ages(frame, "age"), qx)
            ages = wide["age"].to_numpy()
            if (gaps := np.flatnonzero(np.diff(ages) > 1)).size:
                before, after = ages[gaps[0]], ages[gaps[0] + 1]
                kind = "The table is abridged" if gaps.size > ages.size / 2 else "There is a gap"
                raise InputError(
                    f"{kind}: age {before + 1:g} is missing, between {before:g} and {after:g}. "
                    "Every single year of age is needed."
                )
        if ages[-1] < _USUAL_LAST_AGE:
            warn(f"The life table ends at age {ages[-1]:g}, so no later years of life are counted.")
        return cls(name, wide.astype({"age": int}), tuple(notes))

    @property
    def title(self) -> str:
        """One line that says what this is."""
        return f"Life table: {self.name}"

    @property
    def first_age(self) -> int:
        """The youngest age in the table."""
        return int(self.qx["age"].iloc[0])

    @property
    def last_age(self) -> int:
        """The oldest age in the table. Life is counted to the end of this year of age."""
        return int(self.qx["age"].iloc[-1])

    def to_frame(self) -> pd.DataFrame:
        """Return one row for each sex and age, with the columns `sex`, `age` and `qx`."""
        return self.qx.melt("age", var_name="sex", value_name="qx")[["sex", "age", "qx"]]

    def describe(self) -> list[str]:
        """Say what was done to the figures."""
        return list(self.notes)

    def _display_frame(self) -> pd.DataFrame:
        return self.qx


def life_table(
    country: str = "England", period: str | None = None, release: str | None = None
) -> LifeTable:
    """Return one of the bundled national life tables.

    The default is the table that TSD 23 recommends, and will not change.

    Parameters
    ----------
    country
        A country of the UK, "England and Wales", "United Kingdom", "Norway", "Canada" or "USA".
        See `life_tables`.
    period
        The years that the table covers. By default, 2017-2019 in the UK, and elsewhere the
        earliest that is held.
    release
        The date or year of publication, since ONS revises old periods. By default, the
        earliest that is held.

    Returns
    -------
    LifeTable
    """
    countries = {each.country: each.country for each in _bundled()} | _OTHER_NAMES
    country = choose("country", country, countries)
    held = [each for each in _bundled() if each.country == country]
    periods = [each.period for each in held]
    if period is None:
        period = _USUAL_PERIOD if held[0].source == "ons" else min(periods)
    period = choose_name(f"period for {country}", standard_period(period), periods)
    releases = sorted(each.release for each in held if each.period == period)
    matching = [date for date in releases if release is None or str(release) in (date, date[:4])]
    if not matching:
        others = f"Choose from {listed(releases, 'or')}." if any(releases) else "Leave it out."
        raise InputError(f'There is no release "{release}" of {country} {period}. {others}')
    edition = next(each for each in held if (each.period, each.release) == (period, matching[0]))
    qx = pd.DataFrame({name: _bundled()[edition][name] for name in ("age", *SEXES)})
    (source,) = cite(edition.source)
    name = f"ONS {country} {period}, released {matching[0]}" if matching[0] else source.title
    return LifeTable(name, qx, sources=(source,))


def life_tables() -> pd.DataFrame:
    """List the bundled life tables.

    Returns
    -------
    DataFrame
        The `country`, `period` and `release` of each, as `life_table` takes them. Only ONS's
        tables have a release.
    """
    return pd.DataFrame(list(_bundled())).drop(columns="source")


def as_life_table(table: LifeTable | pd.DataFrame | None) -> LifeTable:
    """Resolve a `life_table` argument."""
    if table is None:
        return _default()
    if isinstance(table, pd.DataFrame):
        return LifeTable.from_frame(table)
    if not isinstance(table, LifeTable):
        raise InputError(
            f"life_table is {table!r}, but must come from life_table() or read_life_table(), "
            "or be a data frame with the columns sex, age and qx."
        )
    return table


def standard_period(period: object) -> str:
    """Spell 2017-19 and "2017 to 2019" as 2017-2019."""
    years = re.fullmatch(r"\s*(\d{4})\D+(\d{2}|\d{4})\s*", str(period))
    if not years:
        return str(period)
    first, last = int(years[1]), int(years[2])
    return f"{first}-{last if last > 99 else first + (last - first) % 100}"


@cache
def _bundled() -> dict[_Edition, dict[str, np.ndarray]]:
    """Return each edition's ages, and each sex's probabilities at them."""
    editions: dict[_Edition, dict[str, np.ndarray]] = {}
    for file, shared in _FILES.items():
        for row in records(load_table(f"population/{file}")):
            edition = _Edition(*((shared | row)[name] for name in _Edition._fields))
            qx = {int(age): q for age, q in row.items() if age.isdigit() and not math.isnan(q)}
            own = editions.setdefault(edition, {"age": np.array(list(qx))})
            own[row["sex"]] = np.array(list(qx.values()), dtype=float)
    return editions


@cache
def _default() -> LifeTable:
    return life_table()
