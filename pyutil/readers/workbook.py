"""Read the sheets of an Excel or OpenDocument workbook."""

import datetime
import io
import itertools
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from pyutil.errors import InputError, choose, listed, name_key
from pyutil.readers.grid import Grid, spelt
from pyutil.readers.limits import SHEET_CELLS
from pyutil.readers.source import Source

_ABOUT = re.compile(
    r"contents?|cover(sheet|page)?|notes?|notation|readme|about|info(rmation)?|instructions"
    r"|metadata|methodology|termsandconditions|codebook|(data)?dictionary|key|legend"
)
#: A cell that holds a value. One that is only formatted closes itself, and costs nothing.
_FILLED_CELL = re.compile(rb' r="([A-Z]{1,3})(\d+)"[^>]*(?<!/)>')
_BLOCK = 1 << 22


class Workbook:
    """A workbook, whose sheets are read on demand."""

    def __init__(self, source: Source) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        self.file = source.name
        if source.data.startswith(b"PK"):
            _check_extent(source.data)
        with _opening():
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(source.data))
        sheets = [s for s in self._book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
        self.names = [sheet.name for sheet in sheets]
        shown = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
        #: The sheets that may hold data: not hidden, and not named as notes.
        self.candidates = [name for name in shown if not _ABOUT.fullmatch(name_key(name))] or shown

    def name(self, sheet: str | float) -> str:
        """Find a sheet by its name or, failing that, by its number counted from 1."""
        wanted = spelt(sheet)
        if wanted not in self.names and wanted.isdecimal() and 0 < int(wanted) <= len(self.names):
            return self.names[int(wanted) - 1]
        return choose("sheet", wanted, {name: name for name in self.names})

    def grid(self, name: str) -> Grid:
        """Return the cells of a sheet."""
        with _opening():
            sheet = self._book.get_sheet_by_name(name)
        if sheet.end is None:
            return Grid.of(self.file, [])
        SHEET_CELLS.check((sheet.end[0] + 1) * (sheet.end[1] + 1))
        # The rows start at the first, but the columns at the first that is used.
        margin = [""] * (sheet.start or (0, 0))[1]
        with _opening():
            return Grid.of(self.file, (margin + _plain(row) for row in sheet.iter_rows()))

    def table(self, sheet: str | float | None) -> Grid:
        """Return the sheet asked for or, if none is, the only one that holds a table."""
        if sheet is not None:
            return self.grid(self.name(sheet))
        if len(self.candidates) == 1:
            return self.grid(self.candidates[0])
        grids = (self.grid(name) for name in self.candidates)
        filled = list(itertools.islice((grid for grid in grids if _holds_table(grid)), 2))
        if len(filled) == 1:
            return filled[0]
        raise self.choice(self.candidates)

    @staticmethod
    def choice(names: list[str]) -> InputError:
        """Ask which of several sheets is meant."""
        return InputError(
            f'it has the sheets {listed(names)}. Choose one with sheet="..." '
            "(--sheet in the shell)."
        )


def _holds_table(grid: Grid) -> bool:
    """Tell a table from an empty sheet, or from one with only sentences down its side."""
    if len(grid) < 2:
        return False
    has_columns = ((grid.codes != 0).sum(axis=1) > 1).any()
    return bool(has_columns) or sum(" " in str(cell) for cell in grid.cells) < len(grid) / 2


def _plain(row: list[Any]) -> list[Any]:
    """Leave only text, floats and dates. True would otherwise be taken for 1."""
    return [cell if type(cell) in (float, str) else _converted(cell) for cell in row]


def _converted(cell: object) -> object:
    if type(cell) is int:
        return float(cell)
    if isinstance(cell, bool):
        return str(cell).upper()
    return cell if isinstance(cell, datetime.date) else str(cell)


def _check_extent(data: bytes) -> None:
    """Refuse a tiny file with a cell so far away that the rectangle up to it would fill memory."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for part in archive.namelist():
            if not re.fullmatch(r"xl/worksheets/[^/]+\.xml", part):
                continue
            rows = columns = 0
            with archive.open(part) as stream:
                tail = b""
                while block := stream.read(_BLOCK):
                    if cells := _FILLED_CELL.findall(tail + block):
                        # A sheet lists its rows in order.
                        rows = max(rows, int(cells[-1][1]))
                        columns = max(columns, *map(_column_number, dict(cells)))
                        SHEET_CELLS.check(rows * columns)
                    tail = block[-200:]


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters)))


@contextmanager
def _opening() -> Iterator[None]:
    from python_calamine import CalamineError

    try:
        yield
    except CalamineError as error:
        raise InputError(
            f"it cannot be opened as a workbook ({error}). If Excel opens it, save it again as "
            "xlsx, without a password."
        ) from error
