"""A table by age: its rows, and what its headings say of each column."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from pyutil.common.arguments import Bools
from pyutil.readers.cells.grid import Cell, Column, Grid, Integers, spelt
from pyutil.readers.cells.numerals import is_number
from pyutil.readers.layouts.by_age.headings import contains, is_heading, same, segments
from pyutil.readers.tables.conventions import Conventions
from pyutil.readers.tables.missing import GAPS
from pyutil.readers.tables.values import interpret

_SAMPLE = 40


@dataclass(frozen=True, eq=False)
class Block:
    """Rows by age under one header."""

    titles: list[list[str]]
    header: list[list[str]]
    body: Grid
    #: The columns of ages, and of the last ages of bands.
    ages: list[int]
    ends: list[int]
    #: The labels that stand in rows of their own above these rows, such as "Females".
    sections: Sequence[str] = ()
    sheet: str = ""

    @property
    def columns(self) -> range:
        """Each column's position."""
        return range(len(self.header[0]))

    @property
    def is_one_of_many(self) -> bool:
        """Whether "Age" has a row to itself, as it does among a paper's other characteristics."""
        return sum(bool(text) for row in self.header for text in row) == 1

    @cached_property
    def title(self) -> str:
        """All the text above the header."""
        return " ".join([*(text for row in self.titles for text in row if text), *self.sections])

    @cached_property
    def title_parts(self) -> list[str]:
        """The phrases of the titles, the nearest to the table first."""
        lone = (row for row in reversed(self.titles) if row not in self._upper_rows)
        parts = (part for row in lone for text in row for part in reversed(segments(text)))
        return [*self.sections, *parts]

    def names(self, column: int) -> list[str]:
        """Return what the header says of a column, from the bottom up."""
        return [row[column] for row in reversed(self.header) if row[column] not in GAPS]

    def name(self, column: int) -> str:
        """Name a column in a message."""
        return next(iter(self.names(column) or self.headings(column)), str(column + 1))

    def headings(self, column: int, *, merged: bool = False) -> list[str]:
        """Return the cells over a column, from the bottom up. A merged cell runs to the right."""
        found = self.header[-1][column : column + 1]
        start = max((i + 1 for i in self.ages if i < column), default=0) if merged else column
        for row in reversed([*self._upper_rows, *self.header[:-1]]):
            found += [text for text in row[start : column + 1] if text][-1:]
        return [text for text in found if text not in GAPS]

    def headed(self, kind: re.Pattern[str]) -> list[int]:
        """Return the columns that have a heading of a kind."""
        return [i for i in self.columns if any(is_heading(kind, name) for name in self.names(i))]

    def named(self, name: str) -> list[int]:
        """Return the columns that a user means: by their heading, their number or some words."""
        over = {i: self.headings(i, merged=True) for i in self.columns}
        matches: list[Callable[[int], bool]] = [
            lambda i: name in over[i],
            lambda i: any(same(text, name) for text in over[i]),
            lambda i: name == str(i + 1),
            lambda i: not name.isdecimal() and any(contains(text, name) for text in over[i]),
        ]
        return next(filter(None, (list(filter(match, over)) for match in matches)), [])

    def label(self, column: int, read: Callable[[str], str | None]) -> str | None:
        """Return the nearest label above. Of several in a row, each covers what is to its right."""
        if own := next(filter(None, map(read, [*self.names(column), *self.sections])), None):
            return own
        # A label may also be centred over its own table, where empty columns part the tables.
        table = np.cumsum([not self.names(i) for i in self.columns])
        groups = self.header[:-1] if any(self.header[-1][1:]) else self.header
        for row in reversed([*self.titles, *groups]):
            labels = {i: label for i, text in enumerate(row) if text and (label := read(text))}
            if len(labels) == 1 and row in self.titles:
                return labels.popitem()[1]
            if label := self._centred(column, labels):
                return label
            over = [i for i in labels if table[i] == table[column] and self.names(i)]
            if len(over) == 1 and len(labels) > 1:
                return labels[over[0]]
            if labels:
                return labels.get(max((i for i in labels if i <= column), default=-1))
        return None

    def _centred(self, column: int, labels: dict[int, str]) -> str | None:
        """Return a column's label, if the same headings are repeated under each of several."""
        if len(labels) < 2:
            return None
        places, names = list(labels), self.header[-1]
        size, end = places[1] - places[0], max((i + 1 for i in self.columns if names[i]), default=0)
        start = end - size * len(places)
        group = names[start : start + size]
        is_regular = 0 <= start <= places[0] < start + size and all(group)
        if is_regular and start <= column < end and names[start:end] == group * len(places):
            return labels[places[(column - start) // size]]
        return None

    def ages_of(self, column: int) -> int:
        """Return a column's ages. Of neighbours, as "Age" and "Age interval", take the fullest."""
        neighbours = [beside(column, self.ages) or 0]
        while neighbours[-1] - 1 in self.ages:
            neighbours.append(neighbours[-1] - 1)

        def rank(i: int) -> tuple[bool, int, bool]:
            # R heads its row numbers "X". Brackets mark another age, as in "Age (midpoint)".
            return self.name(i) != "X", len(self.distinct(i)), "(" not in self.name(i)

        return max(neighbours, key=rank)

    def distinct(self, column: int) -> list[str]:
        """Return a column's distinct cells as text, without the gaps."""
        return [spelt(cell) for cell in self._columns[column].distinct if cell not in GAPS]

    @cached_property
    def label_columns(self) -> list[int]:
        """The columns of words, such as places or flags, other than the ages."""
        samples = {i: self.distinct(i)[:_SAMPLE] for i in self.columns if i not in self.ages}
        return [
            i
            for i, sample in samples.items()
            if 2 * sum(is_number(_estimate(text)) for text in sample) < len(sample)
        ]

    def texts(self, column: int, *, merged: bool = False) -> "pd.Series[Any]":
        """Return a column as text. A merged cell gives its label once, for the rows under it."""
        held = self._columns[column]
        texts = np.array(list(map(spelt, held.distinct)), dtype=object)[held.codes]
        if merged:
            last_filled = np.maximum.accumulate(np.where(texts == "", 0, np.arange(texts.size)))
            texts = texts[last_filled]
        return pd.Series(texts)

    def rows_with(self, column: int, value: str) -> Bools:
        """Tell which rows have a label in a column: as it is spelt or, failing that, nearly so."""
        if (column, value) not in self._rows_with:
            alike = [text for text in self.distinct(column) if same(text, value)]
            wanted = [value] if value in alike else alike
            found = self.texts(column, merged=True).isin(wanted).to_numpy()
            self._rows_with[column, value] = found
        return self._rows_with[column, value]

    def numbers(self, column: int, rows: Integers, decimal: str | None) -> "pd.Series[Any]":
        """Return a column's figures in some rows, indexed by their numbers in the file."""
        cells = self.body.take(rows).column(column, self.name(column))
        cells = replace(cells, distinct=list(map(_estimate, cells.distinct)))
        conventions = Conventions([cells, *self._columns], self.body.delimiter, decimal)
        return interpret(cells, conventions).series().set_axis(pd.Index(cells.rows))

    @cached_property
    def _rows_with(self) -> dict[tuple[int, str], Bools]:
        """What has been asked already, since each of a block's many runs asks the same."""
        return {}

    @cached_property
    def _columns(self) -> list[Column]:
        return [self.body.column(i, self.name(i)) for i in self.columns]

    @cached_property
    def _upper_rows(self) -> list[list[str]]:
        """The rows of headings that stand above the one that says "age"."""
        rows: list[list[str]] = []
        for row in reversed(self.titles):
            is_lone = not any(row[self.ages[0] + 1 :])
            if is_lone and self.is_one_of_many and not rows:
                continue
            # A sentence with a comma in it runs on into the next cell.
            if is_lone or (" " in row[0] and all(row[:2]) and not self.is_one_of_many):
                break
            rows.insert(0, row)
        return rows


def beside(column: int, candidates: list[int]) -> int | None:
    """Return the nearest of some columns on the left or, failing that, on the right."""
    return max((i for i in candidates if i < column), default=next(iter(candidates), None))


def _estimate(cell: Cell) -> Cell:
    """Drop the interval, deviation, footnote or flag that is printed after a figure."""
    if not isinstance(cell, str):
        return cell
    cell = re.sub(r"(?<=\d)·(?=\d)", ".", cell)  # The Lancet's decimal point.
    return re.sub(r"(?<=[\d%])\s*([(\[].*[)\]][a-z]?|±.*|(?<= )[bep]+)?[*†‡]*$", "", cell, count=1)
