"""Write rows of figures as a table: each column is a heading and a way to write its cell."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import pandas as pd

from pyutil.reports.document.parts import Heading, Inline, Table

Row = Mapping[Any, Any]


class Column(NamedTuple):
    """A heading, and how to write its cell from a row."""

    heading: str
    cell: Callable[[Row], str]
    numeric: bool = True


def table(
    caption: str,
    rows: Iterable[Row],
    *columns: Column,
    by: Callable[[Row], str] = lambda row: "",
    note: str | Sequence[Inline] = (),
    totals: bool = False,
) -> list[Table]:
    """Return a table without its empty columns, or none if it has no rows.

    `by` gives each row's subheading.
    """
    rows = list(rows)
    cells = {column: [column.cell(row) for row in rows] for column in columns}
    filled = {column: texts for column, texts in cells.items() if any(texts)}
    runs: dict[str, list[list[str]]] = {}
    for row, *texts in zip(rows, *filled.values(), strict=True):
        runs.setdefault(by(row), []).append(texts)
    headings = [Heading(column.heading, column.numeric) for column in filled]
    parts = [note] if isinstance(note, str) and note else note
    return [Table(caption, headings, runs, parts, totals)] if filled else []


def grouped(key: str, rows: Iterable[Row]) -> dict[str, list[Row]]:
    """Gather rows by their value of a key, in the order in which the values first appear."""
    runs: dict[str, list[Row]] = {}
    for row in rows:
        runs.setdefault(row[key], []).append(row)
    return runs


def written(value: float, form: str = ".3f") -> str:
    """Write a number with a true minus sign, and never as minus zero."""
    return format(value, f"z,{form}").replace("-", "\N{MINUS SIGN}")


def column(heading: str, key: str, write: Callable[[Any], str], numeric: bool = True) -> Column:
    """Make a column that writes one value of each row, and is blank where that is missing."""
    return Column(heading, lambda row: "" if pd.isna(row.get(key)) else write(row[key]), numeric)


def text(heading: str, key: str) -> Column:
    """Make a column of text."""
    return column(heading, key, str, numeric=False)


def number(heading: str, key: str, form: str = ".3f") -> Column:
    """Make a column of numbers."""
    return column(heading, key, lambda value: written(value, form))


def interval(heading: str, low: str, high: str, form: str = ".3f") -> Column:
    """Make a column of ranges."""
    ends = number("", low, form).cell, number("", high, form).cell
    return Column(heading, lambda row: " to ".join(filter(None, (end(row) for end in ends))))
