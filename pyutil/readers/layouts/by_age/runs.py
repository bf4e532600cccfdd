"""Cut a table into runs of figures: one column, for one sex, period and measure."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from pyutil.common.sex import SEXES
from pyutil.errors import InputError, warn
from pyutil.readers.cells.grid import Integers
from pyutil.readers.layouts.by_age import headings
from pyutil.readers.layouts.by_age.ages import age_span, band_from_date
from pyutil.readers.layouts.by_age.blocks import Block, beside
from pyutil.readers.layouts.by_age.declared import KEYS, Declared
from pyutil.readers.layouts.by_age.headings import OTHER, measure_in, period_in, same, subject
from pyutil.readers.tables.missing import GAPS

#: More labels than this are places or codes, and not the names of measures.
_MOST_MEASURES = 30
#: A column of sexes has fewer codes than this.
_CODES = 6


@dataclass(frozen=True, eq=False)
class Run:
    """One column's figures in some rows of a block."""

    block: Block
    column: int
    rows: Integers
    #: "male", "female" or "both"; a code that is not understood; or None if there is no label.
    sex: str | None
    period: str | None
    #: The label in their rows that names the figures, if the measures are stacked.
    indicator: str
    headings: list[str]
    #: The measure that the user says they are and, once it is settled, that they are read as.
    measure: str | None = None
    is_declared: bool = False

    @property
    def names(self) -> list[str]:
        """All that names the figures, the nearest first."""
        return [self.indicator, *self.headings] if self.indicator else self.headings

    @property
    def name(self) -> str:
        """The name that tells these figures from their neighbours."""
        return next(filter(subject, self.names), self.block.name(self.column))

    @property
    def is_plain(self) -> bool:
        """Whether the headings name nothing but a sex, a period or a "value"."""
        return all(headings.PLAIN.fullmatch(subject(name)) for name in self.headings)

    def having(self, column: int, value: str) -> "Run":
        """Keep the rows that have a value in a column."""
        return replace(self, rows=self.rows[self.block.rows_with(column, value)[self.rows]])

    def ages(self) -> "pd.Series[Any]":
        """Return each row's age or band, as text."""
        block = self.block
        ages = block.texts(block.ages_of(self.column)).iloc[self.rows]
        if (end := beside(self.column, block.ends)) is not None:
            ages = ages.combine(block.texts(end).iloc[self.rows], _band)
        return ages.set_axis(pd.Index(block.body.rows[self.rows]))

    def figures(self, declared: Declared) -> pd.DataFrame:
        """Return the `age`, `age_from`, `age_to` and `value` of each row, by its number."""
        values = self.block.numbers(self.column, self.rows, declared.options.decimal)
        ages, any_words = self.ages(), bool(declared.columns.keys() & {"age", "age_from"})
        spans = [band_from_date(text) or age_span(text, any_words=any_words) for text in ages]
        known = np.array([span is not None for span in spans])
        # A row with no age and no figure is only a gap.
        for row, text in ages[~known & values.notna()].items():
            self._refuse_unless_summary(row, text, declared)
        bounds = np.array([span for span in spans if span], dtype=float).reshape(-1, 2)
        table = pd.DataFrame({"age": ages, "value": values})[known]
        return table.assign(age_from=bounds[:, 0], age_to=bounds[:, 1])

    def outline(self, declared: Declared) -> "pd.Series[float]":
        """Return the usual figure at each age, for a message to judge by. It may be empty."""
        with suppress(InputError, TypeError):
            return self.figures(declared).groupby("age_from")["value"].median().astype(float)
        return pd.Series(index=pd.Index([], dtype=float), dtype=float)

    def _refuse_unless_summary(self, row: object, text: str, declared: Declared) -> None:
        if headings.sex_in(text) == headings.POOLED:
            file = self.block.body.file
            warn(f'{file}, row {row} was left out: "{text}" was taken for a summary of all ages.')
            return
        advice = "Correct it, or give the cells that hold the table as cell_range."
        if age_span(text, any_words=True):
            heading = self.block.name(self.block.ages_of(self.column))
            advice = f"To pass over the words, give {declared.advice('columns', {'age': heading})}."
        raise InputError(
            f'row {row}: the age is "{text}", but must be whole years, such as 62, 18-24 or 75+. '
            f"{advice}"
        )


def runs_of(block: Block, declared: Declared) -> Iterator[Run]:
    """Return every run of figures in a block."""
    columns = {role: block.named(name) for role, name in declared.columns.items()}
    rest = [i for i in block.columns if i not in (*block.ages, *block.ends) and block.distinct(i)]
    labels = [i for i in rest if i in block.label_columns]
    sexes = (
        columns.get("sex")
        # "Sexe masculin" heads figures, and not codes.
        or [i for i in block.headed(headings.SEX) if i in labels or len(block.distinct(i)) < _CODES]
        or _all_of(block, labels, declared.sex_of_cell)
    )
    periods = columns.get("period") or _periods(block, rest, labels)
    labels = [i for i in labels if i not in (*sexes, *periods)]
    indicators = [i for i in labels if _names_measures(block, i, declared)][:1]
    declared = declared.among(block.header[-1])
    is_paired = {declared.sex_in(name, initials=True) for name in block.header[-1]} >= set(SEXES)
    groups: dict[tuple[int | None, ...], dict[Any, Integers]] = {}
    for column in rest:
        if column in (*sexes, *periods, *labels) or not block.headings(column):
            continue
        keys = tuple(beside(column, each) for each in (sexes, periods, indicators))
        if keys not in groups:
            groups[keys] = _grouped(block, keys)
        roles = [role for role, found in columns.items() if column in found]
        own_sex = next((role for role in roles if role in SEXES), None)
        own_sex = own_sex or _sex_of_column(block, column, declared, is_paired=is_paired)
        own_period = block.label(column, period_in) or period_in(block.sheet)
        over = _headings(block, column)
        for (sex, period, indicator), rows in groups[keys].items():
            named = [role for role, name in declared.columns.items() if same(name, indicator)]
            yield Run(
                block,
                column,
                rows,
                declared.sex_of_cell(sex) or sex or None if sexes else own_sex,
                period_in(period) or period or own_period,
                indicator,
                over,
                next((role for role in (*roles, *named) if role not in KEYS), None),
                is_declared=bool(roles or named),
            )


def _grouped(block: Block, keys: tuple[int | None, ...]) -> dict[Any, Integers]:
    labels = {n: "" if i is None else block.texts(i, merged=True) for n, i in enumerate(keys)}
    table = pd.DataFrame(labels, index=range(len(block.body)))
    return dict(table.groupby(list(labels), sort=False).indices)  # type: ignore[arg-type]


def _all_of(block: Block, columns: list[int], read: Callable[[str], str | None]) -> list[int]:
    """Return the columns in which every label is of a kind, such as a sex."""
    found = (i for i in columns if all(map(read, block.distinct(i))))
    # A column of flags may hold nothing but "b" or "f".
    return [i for i in found if not re.fullmatch("[A-Za-z]?", "".join(block.distinct(i)))]


def _periods(block: Block, columns: list[int], labels: list[int]) -> list[int]:
    """Return the columns of periods. "Years" may also be the unit of life expectancy."""
    dated = [i for i in columns if i in labels or all(map(period_in, block.distinct(i)))]
    return [i for i in block.headed(headings.PERIOD) if i in dated] or _all_of(
        block, labels, period_in
    )


def _names_measures(block: Block, column: int, declared: Declared) -> bool:
    """Tell whether a column says, row by row, which measure the figures are."""
    labels = block.distinct(column)
    return len(labels) <= _MOST_MEASURES and any(
        measure_in(label) not in (None, OTHER)
        or any(same(label, name) for role, name in declared.columns.items() if role not in KEYS)
        for label in labels
    )


def _sex_of_column(block: Block, column: int, declared: Declared, *, is_paired: bool) -> str | None:
    around = (
        block.label(column, declared.sex_in)
        or declared.sex_in(block.name(block.ages_of(column)))
        or declared.sex_in(block.sheet)
    )
    # Under "Women", an M with no F beside it is something else, such as a mean.
    initials = is_paired or around not in SEXES
    own = (declared.sex_in(name, initials=initials) for name in block.names(column))
    # Beside H for hombres, M is for mujeres, so H must not pass as a column of something else.
    unclear = "H" if "h" in headings.words(block.name(column)) else None
    return (
        next(filter(None, own), None)
        or unclear
        or around
        or declared.sex_in(block.sheet, initials=True)
    )


def _headings(block: Block, column: int) -> list[str]:
    """Return a column's own headings, and then the merged ones over it if it has no measure."""
    own = block.headings(column)
    merged = [] if any(map(measure_in, own)) else block.headings(column, merged=True)
    return list(dict.fromkeys([*own, *merged]))


def _band(first: str, last: str) -> str:
    return "" if not first else f"{first}+" if last in GAPS or last == "Inf" else f"{first}-{last}"
