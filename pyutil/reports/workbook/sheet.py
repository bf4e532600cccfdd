"""Write cells in the workbook's styles, and hand back their addresses for formulas to use."""

import textwrap
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from xlsxwriter.utility import quote_sheetname, xl_rowcol_to_cell

DECIMALS, MONEY, PLAIN = "0.0000", "#,##0", "General"

_HEADER = {"bold": True, "bottom": 1, "bg_color": "#e8ecef", "text_wrap": True}
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14, "font_color": "#0b6e8a"},
    "heading": {"bold": True, "font_size": 12},
    "note": {"italic": True, "font_color": "#52606d"},
    "header": _HEADER,
    "column": _HEADER | {"align": "right"},
    "input": {"font_color": "#0000ff", "bg_color": "#fff9e5"},
    "text": {},
}


class Formula(NamedTuple):
    """A formula, and its value for programs that show a workbook without calculating it."""

    text: str
    value: Any
    number_format: str = DECIMALS


class Input(NamedTuple):
    """A value that a reviewer may change."""

    value: Any
    number_format: str = PLAIN


class Book:
    """A workbook and its styles."""

    def __init__(self, workbook: Any) -> None:
        self.workbook = workbook
        self._formats: dict[tuple[str, str], Any] = {}

    def sheet(self, name: str) -> "Sheet":
        """Add a sheet."""
        return Sheet(self, self.workbook.add_worksheet(name))

    def format(self, style: str, number_format: str = PLAIN) -> Any:
        """Return a cell format."""
        if (style, number_format) not in self._formats:
            properties = _STYLES[style] | {"num_format": number_format}
            self._formats[style, number_format] = self.workbook.add_format(properties)
        return self._formats[style, number_format]


class Sheet:
    """A worksheet that is filled from the top, one row at a time."""

    def __init__(self, book: Book, worksheet: Any) -> None:
        self.book, self.worksheet = book, worksheet
        #: The row that is written next.
        self.row = 0
        worksheet.set_column(0, 200, 14)
        worksheet.set_landscape()
        worksheet.fit_to_pages(1, 0)

    def title(self, text: str, *notes: str) -> None:
        """Write the sheet's title and its notes."""
        self.add([text], "title")
        for note in notes:
            self.add([note], "note")

    def heading(self, text: str, header: Sequence[str] = ()) -> None:
        """Start a section, after an empty row."""
        self.row += 1
        if text:
            self.add([text], "heading")
        if header:
            lines = max(len(textwrap.wrap(label, 13)) for label in header[1:])
            self.worksheet.set_row(self.row, 15 * lines)
            self.add(header, "column")
            self.put(self.row - 1, 0, header[0], "header")

    def add(self, cells: Iterable[Any], style: str = "text") -> list[str]:
        """Write the next row, and return the full address of each cell."""
        addresses = []
        for col, content in enumerate(cells):
            self.put(self.row, col, content, style)
            addresses.append(self.address(self.row, col))
        self.row += 1
        return addresses

    def put(self, row: int, col: int, content: Any, style: str = "text") -> None:
        """Write one cell. Text is always written as text, whatever it looks like."""
        if isinstance(content, Formula):
            value = np.asarray(content.value).item()
            look = self.book.format(style, content.number_format)
            cached = "#N/A" if pd.isna(value) else value
            self.worksheet.write_formula(row, col, f"={content.text}", look, cached)
        elif isinstance(content, Input):
            self._constant(
                row, col, content.value, self.book.format("input", content.number_format)
            )
        else:
            self._constant(row, col, content, self.book.format(style))

    def here(self, col: int, rows_down: int = 0) -> str:
        """Return the short address of a cell in the next row."""
        return str(xl_rowcol_to_cell(self.row + rows_down, col))

    def address(self, row: int, col: int) -> str:
        """Return a cell's address as another sheet would write it."""
        return f"{quote_sheetname(self.worksheet.name)}!{xl_rowcol_to_cell(row, col, True, True)}"

    def column(self, col: int, first_row: int, rows: int) -> str:
        """Return the full address of a run of cells down a column."""
        last = xl_rowcol_to_cell(first_row + rows - 1, col, True, True)
        return f"{self.address(first_row, col)}:{last}"

    def name(self, name: str, address: str) -> str:
        """Give cells a name, for formulas to use."""
        self.book.workbook.define_name(name, f"={address}")
        return name

    def _constant(self, row: int, col: int, value: Any, look: Any) -> None:
        if isinstance(value, str):
            self.worksheet.write_string(row, col, value, look)
        elif not pd.isna(value):
            self.worksheet.write_number(row, col, float(value), look)
