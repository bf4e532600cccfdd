"""Lay out sheets as tables that grow a column at a time, each one step of the working."""

import re
import textwrap
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import chain, count
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pyutil.common.text import visible
from pyutil.reports.workbook.formulas import Formula, when
from pyutil.reports.workbook.xlsx import Style, Workbook, Worksheet, column_letters

DECIMALS, FINE, MONEY, PLAIN = "0.0000", "0.000000", "#,##0", "General"

_WIDTH, _TEXT_WIDTH, _WIDEST, _LONGEST_NAME = 15, 24, 60, 32
#: Excel refuses a name that looks like an address, such as U, AB12 or R1C1.
_ADDRESS = re.compile(r"[A-Z]{1,2}|[A-Z]{1,3}\d+|R\d*C\d*", re.IGNORECASE)
_HEADER = Style(bold=True, fill="E8ECEF", wrap=True, header=True)
_STYLES = {
    "title": Style(bold=True, size=14, colour="0B6E8A"),
    "heading": Style(bold=True, size=12),
    "note": Style(italic=True, colour="52606D"),
    "header": _HEADER,
    "later header": _HEADER._replace(align="left", indent=1),
    "column": _HEADER._replace(align="right"),
    "input": Style(colour="0000FF", fill="FFF9E5"),
    "pasted": Style(colour="52606D", fill="EEF1F4"),
    "text": Style(),
    "name": Style(wrap=True),
    "label": Style(align="left", indent=1),
}


class Given(NamedTuple):
    """A value, or a column of them, that is not a formula."""

    value: Any
    style: str


def given(value: Any) -> Given:
    """Mark an input, which a reviewer may change."""
    return Given(value, "input")


def pasted(value: Any) -> Given:
    """Mark a figure that pyutil calculated, and that does not follow the inputs."""
    return Given(value, "pasted")


class Book:
    """A workbook and its names."""

    def __init__(self) -> None:
        self.workbook = Workbook()
        self._names: set[str] = set()
        #: Each sheet's title, by its name.
        self.titles: dict[str, str] = {}

    def sheet(self, name: str) -> "Sheet":
        """Add a sheet."""
        return Sheet(self, Worksheet(self.workbook, name))

    def named(self, wanted: str, cells: Formula) -> Formula:
        """Give cells a name that is short, valid and not yet taken."""
        plain = unicodedata.normalize("NFKD", wanted).encode("ascii", "ignore").decode()
        stem = re.sub(r"[^0-9A-Za-z]+", "_", plain)[:_LONGEST_NAME].rstrip("_")
        name = next(
            name
            for name in chain([stem], (f"{stem}_{number}" for number in count(2)))
            if name.casefold() not in self._names and not _ADDRESS.fullmatch(name)
        )
        self._names.add(name.casefold())
        self.workbook.names[name] = next(cells.written("", 1))
        return Formula(name, cells.value)


class Sheet:
    """A worksheet that is filled from the top."""

    def __init__(self, book: Book, worksheet: Worksheet) -> None:
        self.book, self.worksheet, self.name = book, worksheet, worksheet.name
        #: The first row that is still free.
        self.row = 0

    def title(self, text: str, *notes: str) -> None:
        """Write the sheet's title and notes."""
        self.book.titles[self.name] = text
        self.lines("title", text)
        self.lines("note", *notes)

    def widen(self, col: int, width: int) -> None:
        """Make a column at least so many characters wide."""
        widths = self.worksheet.widths
        widths[col] = max(width, widths.get(col, 0))

    def heighten(self, row: int, text: str, width: int) -> None:
        """Make a row high enough for a text that wraps at so many characters."""
        heights = self.worksheet.heights
        if len(text) > width:
            lines = min(len(textwrap.wrap(text, width)), 12)
            heights[row] = max(15 * lines, heights.get(row, 15))

    def lines(self, style: str, *texts: str) -> None:
        """Write text down the first column, in lines that fit a screen."""
        for line in (line for text in texts for line in textwrap.wrap(text, 150)):
            self.put(self.row, 0, line, style)
            self.row += 1

    def table(self, heading: str, rows: int, *notes: str, frozen: int = 0) -> "Table":
        """Start a table after an empty row. Its first `frozen` columns stay in view."""
        self.row += 1
        self.lines("heading", heading)
        self.lines("note", *notes)
        table = Table(self, self.row + 1, rows)
        if frozen:
            self.worksheet.frozen = table.top, frozen
        self.row = table.top + rows
        return table

    def put(self, row: int, col: int, value: Any, style: str, number_format: str = PLAIN) -> None:
        """Write a constant. Text is always written as text, whatever it looks like."""
        look = _look(style, number_format)
        if isinstance(value, str):
            self.worksheet.put_texts(row, col, [visible(value)], look)
        elif value is not None:
            self.worksheet.put_numbers(row, col, [float(value)], look)

    def put_formula(
        self, row: int, col: int, formula: Formula, rows: int, number_format: str, style: str
    ) -> None:
        """Write a formula down so many rows."""
        texts, values = formula.written(self.name, rows), np.broadcast_to(formula.value, rows)
        self.worksheet.put_formulas(row, col, texts, values.tolist(), _look(style, number_format))


@dataclass(frozen=True)
class Column(Formula):
    """A table's column. In a formula, it stands for its cell in the same row."""

    prefix: str = ""
    letters: str = ""
    first_row: int = 0

    def at(self, index: int) -> Formula:
        """Return one of its cells."""
        return Formula(f"{self.prefix}${self.letters}${self.first_row + index}", self.value[index])

    def each(self) -> list[Formula]:
        """Return its cells one by one, to be shown elsewhere. A missing value is a blank."""
        cells = map(self.at, range(len(self.value)))
        return [replace(cell, value="") if pd.isna(cell.value) else cell for cell in cells]

    def cells(self, start: int = 0, stop: int | None = None) -> Formula:
        """Return a run of its cells: by default, all."""
        last = self.first_row + (len(self.value) if stop is None else stop) - 1
        return Formula(f"{self.at(start).text}:${self.letters}${last}", self.value[start:stop])

    def below(self, by: int, rows: int | None = None) -> Formula:
        """Return it moved up, so that so many rows each see the cell that far below their own."""
        rows = len(self.value) if rows is None else rows
        padded = np.r_[[0.0] * max(-by, 0), self.value[max(by, 0) :], np.zeros(rows)]
        return Formula(f"{self.prefix}{self.letters}@{self.first_row + by}", padded[:rows])


class Table:
    """Rows under a header, to which columns are added from the left."""

    def __init__(self, sheet: Sheet, top: int, rows: int) -> None:
        self.sheet, self.top, self.rows = sheet, top, rows
        self.width = 0

    def add(self, heading: str, content: Any, number_format: str = DECIMALS) -> Column:
        """Add a column: one formula for all its rows, or a value or a formula for each."""
        is_text = _is_text(content)
        self._head(heading, is_text=is_text)
        look = "text" if not is_text else "label" if self.width else "name"
        if look == "name":
            self._make_room(content)
        if isinstance(content, Formula):
            self.sheet.put_formula(self.top, self.width, content, self.rows, number_format, look)
            values: Any = np.broadcast_to(content.value, self.rows)
        else:
            cells, style = content if isinstance(content, Given) else (content, look)
            values = self._put_each(cells, style, number_format)
        self.width += 1
        return self.column(self.width - 1, values)

    def add_until(
        self, heading: str, goes_on: Formula, content: Formula, number_format: str = DECIMALS
    ) -> Column:
        """Add a column that is blank wherever a condition is not met."""
        self.add(heading, when(goes_on, content, ""), number_format)
        return self.column(self.width - 1, np.where(goes_on.value, content.value, np.nan))

    def column(self, col: int, values: Any) -> Column:
        """Refer to a column, which need not be written yet."""
        prefix, letters = f"<<{self.sheet.name}>>", column_letters(col)
        text = f"{prefix}{letters}@{self.top + 1}"
        # Among texts, numpy would make a text of each number.
        if isinstance(values, list) and any(isinstance(value, str) for value in values):
            values = np.array(values, object)
        return Column(
            text, np.asarray(values), prefix=prefix, letters=letters, first_row=self.top + 1
        )

    def put(
        self, row: int, cell: Any, style: str, number_format: str, col: int | None = None
    ) -> Any:
        """Write one cell, by default in the column that is added next, and return its value."""
        row, col = self.top + row, self.width if col is None else col
        if isinstance(cell, Formula):
            self.sheet.put_formula(row, col, cell, 1, number_format, style)
            return np.asarray(cell.value).item()
        if isinstance(cell, Given):
            style, cell = cell.style, cell.value
        self.sheet.put(row, col, cell, style, number_format)
        return np.nan if cell is None else cell

    def _put_each(self, cells: Any, style: str, number_format: str) -> Any:
        if isinstance(cells, np.ndarray | pd.Series) and cells.dtype.kind in "fi":
            look = _look(style, number_format)
            self.sheet.worksheet.put_numbers(self.top, self.width, cells.tolist(), look)
            return cells
        return [self.put(row, cell, style, number_format) for row, cell in enumerate(cells)]

    def _make_room(self, names: Sequence[str]) -> None:
        """Widen the first column for its names, and heighten the row of any that must wrap."""
        self.sheet.widen(0, min(max(map(len, names), default=0) + 3, _WIDEST))
        for row, name in enumerate(names, start=self.top):
            self.sheet.heighten(row, name, _WIDEST - 3)

    def _head(self, heading: str, *, is_text: bool) -> None:
        style = "column" if not is_text else "later header" if self.width else "header"
        self.sheet.put(self.top - 1, self.width, heading, style)
        self.sheet.widen(self.width, _TEXT_WIDTH if is_text else _WIDTH)
        if self.width:
            self.sheet.heighten(self.top - 1, heading, _WIDTH - 1)


def beside(columns: Sequence[Column], row: int | None = None) -> Formula:
    """Return neighbouring columns' cells: in the same row as the formula, or in a given one."""
    first, last = columns[0], columns[-1]
    if row is None:
        text = f"{first.text}:{last.letters}@{last.first_row}"
        return Formula(text, np.stack([each.value for each in columns]))
    text = f"{first.at(row).text}:${last.letters}${last.first_row + row}"
    return Formula(text, np.array([each.value[row] for each in columns]))


@cache
def _look(style: str, number_format: str) -> Style:
    return _STYLES[style]._replace(number_format=number_format)


def _is_text(content: Any) -> bool:
    cells = np.ravel(content.value) if isinstance(content, Formula) else content
    if isinstance(cells, Given):
        return False
    return all(isinstance(x.value if isinstance(x, Formula) else x, str) for x in cells)
