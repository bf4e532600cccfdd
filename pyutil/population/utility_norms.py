"""Population norms: the general population's mean utility by age and sex."""

from dataclasses import dataclass, replace
from functools import cache
from typing import Self

import numpy as np
import pandas as pd

from pyutil.common.arguments import (
    AGE,
    PROPORTION,
    UTILITY,
    Floats,
    Layout,
    Numbers,
    Range,
    Shaped,
    column,
)
from pyutil.common.results import Result
from pyutil.common.scale import FLOOR
from pyutil.common.sex import SEXES
from pyutil.errors import InputError, choose, located, name_key, warn
from pyutil.population.by_sex import TABLE_AGE, complete_column, mix, side_by_side, whole_ages
from pyutil.population.norm_forms import FORMS
from pyutil.tables import Source, cite, load_table
from pyutil.tables.register import register

DEFAULT_NORMS = "dsu-2022"

_NORM = Range(0.01, 1, advice=UTILITY.advice)
_EQUATIONS = {"ara-brazier-2010": "quadratic", "dsu-2022-model": "mixture"}
# Surveys start at 16 or 18, and TSD 23 gives children the youngest adults' norm.
_YOUNGEST_SURVEYED, ADULT = 16, 18


@dataclass(frozen=True, eq=False, repr=False)
class Norms(Result):
    """The general population's mean utility by age and sex.

    Norms by single year are interpolated linearly, and banded norms are steps. Younger people
    than the norms cover take the first value; older ones take the last, with a warning.

    Attributes
    ----------
    name
        The name of the bundled set, or of the user's file.
    form
        "single years", "age bands", or the kind of equation.
    table
        The published figures: utilities by age, or an equation's coefficients.
    first_age, last_age
        The years of age that the figures cover. `last_age` is None if the last band is open.
    value_set, floor
        The value set that the norms are measured on, and its lowest value.
    """

    name: str
    form: str
    table: pd.DataFrame
    first_age: float
    last_age: float | None = None
    value_set: str | None = None
    floor: float | None = None
    sources: tuple[Source, ...] = ()

    @classmethod
    def from_frame(
        cls,
        frame: pd.DataFrame,
        *,
        name: str = "the user's own",
        floor: float | None = None,
        value_set: str | None = None,
    ) -> Self:
        """Check a frame of `utility` by `age`, or by `age_from` and `age_to`, and maybe `sex`."""
        columns = set(map(name_key, frame.columns))
        if not columns & {"sex", "gender"}:
            frame = pd.concat([frame.assign(sex=sex) for sex in SEXES])
        banded = "agefrom" in columns
        with located("Norms"):
            ages = whole_ages(frame, "age_from" if banded else "age")
            table = side_by_side(frame, ages, complete_column(frame, "utility", _NORM))
            last_age = _end_of_bands(frame, ages) if banded else _end_of_years(ages)
        floor = None if floor is None else FLOOR.scalar("floor", floor)
        form = "age bands" if banded else "single years"
        return cls(name, form, table, float(ages.min()), last_age, value_set, floor)

    @property
    def title(self) -> str:
        """One line that says what this is."""
        return f"Norms: {self.label}"

    @property
    def label(self) -> str:
        """The name and the value set, as every output gives them."""
        return f"{self.name} ({self.value_set or 'value set not stated'})"

    def utility(self, *, age: Numbers, prop_female: Numbers) -> Shaped:
        """Return the population's mean utility.

        Parameters
        ----------
        age
            Age in years, which need not be whole.
        prop_female
            The proportion who are female, from 0 to 1.

        Returns
        -------
        float, array or Series
            The form follows the arguments.
        """
        ages, female = AGE.array("age", age), PROPORTION.array("prop_female", prop_female)
        return Layout.of(age=age, prop_female=prop_female).restore(self._mixed(ages, female))

    def to_frame(self) -> pd.DataFrame:
        """Return one row for each sex and age, or age band, as `norms` takes them."""
        table = self.table
        if "age" not in table:
            ages = np.arange(self.first_age, 101)
            table = pd.DataFrame({"age": ages, **{sex: self._of_sex(sex, ages) for sex in SEXES}})
        naming = ["age"]
        if self.form == "age bands":
            end = np.nan if self.last_age is None else self.last_age
            table = table.assign(age_from=table["age"], age_to=[*(table["age"][1:] - 1), end])
            naming = ["age_from", "age_to"]
        sexes = [sex for sex in SEXES if sex in table]
        return table.melt(naming, sexes, "sex", "utility")[["sex", *naming, "utility"]]

    def describe(self) -> list[str]:
        """Say what the norms are and where they came from."""
        floor = "not stated" if self.floor is None else f"{self.floor:g}"
        return [*(source.title for source in self.sources), f"Floor: {floor}"]

    def _mixed(self, age: Floats, prop_female: Floats) -> Floats:
        self._require_cover(age)
        owner = f'The set of norms "{self.name}"'
        return mix(lambda sex: self._of_sex(sex, age), prop_female, list(self.table), owner)

    def _of_sex(self, sex: str, age: Floats) -> Floats:
        return FORMS[self.form](self.table, sex, np.maximum(age, self.first_age))

    def _require_cover(self, age: Floats) -> None:
        """Announce any age for which a figure is borrowed, and refuse one that has none."""
        if self.first_age > ADULT and (age < self.first_age).any():
            warn(
                f'The norms "{self.name}" start at age {self.first_age:g}. '
                "Younger ages take their first value."
            )
        if self.last_age is not None and (age > self.last_age + 1).any():
            warn(
                f'The norms "{self.name}" end at age {self.last_age:g}. '
                "Older ages take their last value."
            )
        if self.form == "age bands" and np.isnan(self.table.to_numpy()[-1]).any():
            start = self.table["age"].iloc[-1]
            if (age >= start).any():
                raise InputError(f'The norms "{self.name}" have no figure from age {start:g}.')


def norms(
    source: str | pd.DataFrame | Norms = DEFAULT_NORMS,
    *,
    floor: float | None = None,
    value_set: str | None = None,
) -> Norms:
    """Return a bundled set of population norms, or make one from a data frame.

    Parameters
    ----------
    source
        A name that `sources("norms")` lists, or a frame with the columns `utility`, either
        `age` or `age_from` and `age_to` (missing for an open band), and optionally `sex`.
    floor
        The lowest value of the norms' value set. The `mlt` and `bounded` methods need it.
    value_set
        The name of that value set, such as "EQ-5D-3L UK", to be shown in every output.

    Returns
    -------
    Norms
    """
    if isinstance(source, pd.DataFrame):
        return Norms.from_frame(source, floor=floor, value_set=value_set)
    found = source if isinstance(source, Norms) else choose("norms", source, bundled_norms())
    if floor is not None:
        found = replace(found, floor=FLOOR.scalar("floor", floor))
    # A copy, so that editing the table cannot change the bundled one.
    return replace(found, table=found.table.copy(), value_set=value_set or found.value_set)


@cache
def bundled_norms() -> dict[str, Norms]:
    """Return every bundled set of norms by name, with those on the UK's value sets first."""
    found = {}
    for layout in ("year", "formula", "band"):
        table = load_table(f"population/norms_by_{layout}")
        for name, rows in table.groupby(table.pop("norms"), sort=False):
            found[str(name)] = _published(str(name), layout, rows.reset_index(drop=True))
    listing = [name for name, source in register().items() if source.kind == "norms"]
    order = sorted(listing, key=lambda name: not str(found[name].value_set).endswith(" UK"))
    return {name: found[name] for name in order}


def _published(name: str, layout: str, table: pd.DataFrame) -> Norms:
    form = _EQUATIONS.get(name) or {"year": "single years", "band": "age bands"}[layout]
    first_age = _YOUNGEST_SURVEYED if layout == "formula" else float(table["age"].iloc[0])
    last_age = float(table["age"].iloc[-1]) if layout == "year" else None
    (source,) = cite(name)
    return Norms(name, form, table, first_age, last_age, source.value_set, source.floor, (source,))


def _end_of_years(ages: Floats) -> float:
    distinct = np.unique(ages)
    if (gaps := np.flatnonzero(np.diff(distinct) > 1)).size:
        raise InputError(
            f"Age {distinct[gaps[0]] + 1:g} is missing. Give every single year of age, "
            "or give bands in the columns age_from and age_to."
        )
    return float(distinct[-1])


def _end_of_bands(frame: pd.DataFrame, starts: Floats) -> float | None:
    """Check that each band ends where the next begins, and return the end of the last."""
    ends = TABLE_AGE.array("age_to", column(frame, "age_to"))
    bands = pd.DataFrame({"start": starts, "end": ends}).drop_duplicates().sort_values("start")
    starts, ends = bands["start"].to_numpy(), bands["end"].to_numpy()
    for start, end, following in zip(starts, ends, starts[1:], strict=False):
        # Bands are written both as 18-24, 25-34 and as 18-25, 25-35.
        if following == start or following - end not in (0, 1):
            ending = "is open" if np.isnan(end) else f"ends at {end:g}"
            raise InputError(
                f"The band from age {start:g} {ending}, but the next starts at {following:g}. "
                "Bands must follow on with no gap or overlap."
            )
    return None if np.isnan(ends[-1]) else float(ends[-1])
