"""Give a column of cells its type: numbers, dates, truth values or text."""

import datetime
import re
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pyutil.common.sex import sex_named
from pyutil.errors import InputError, warn
from pyutil.readers.cells.grid import Cell, Column, spelt
from pyutil.readers.cells.numerals import IDENTIFIER, SYMBOL, is_number, read_numbers
from pyutil.readers.cells.workbook import RECALCULATE
from pyutil.readers.tables.conventions import Conventions
from pyutil.readers.tables.dates import has_open_order, is_date, orders_shown, read_date
from pyutil.readers.tables.missing import GAPS, SPREADSHEET_ERRORS, marks_among_words

_TRUTH = {"true": True, "false": False}
IDENTIFIER_NAME = re.compile(r"(?i:(\b|_)(id|code|identifier)|(sub|pat|study)\w*id)$|[a-z]I[Dd]$")
_DECIMAL = re.compile(r"[+-]?[0-9]*\.?[0-9]+")
_SAMPLE, MOST_LEVELS = 500, 50
#: Every whole number below this is a float, exactly.
_EXACT = 2.0**53


@dataclass(frozen=True)
class Values:
    """What each distinct cell of a column means."""

    column: Column
    #: "number", "date", "truth" or "text".
    kind: str
    #: None where missing. A cell that is not of the column's kind stays as text.
    meanings: list[Any]

    def series(self) -> "pd.Series[Any]":
        """Return the column's values."""
        return self._spread(self.meanings)

    def factor(self) -> "pd.Series[Any]":
        """Return a column of text as a factor, without spelling out each row."""
        places, levels = pd.factorize(pd.Series(self.meanings, dtype=object))
        are_distinct = len(levels) == len(places)
        codes = self.column.codes if are_distinct else places[self.column.codes]
        cells = pd.Categorical.from_codes(codes, pd.Index(levels.tolist()))
        return pd.Series(cells, copy=False)

    def as_written(self, *, as_text: bool) -> "pd.Series[Any]":
        """Return the column to be written out again: only bare numbers are not left as they are.

        They become numbers for a workbook or, `as_text`, keep their digits: 1.50 and 2 stay so.
        """
        cells = self.column.distinct
        if self.kind != "number":
            return self._spread([None if cell == "" else _written(cell) for cell in cells])
        kept = [
            (cell or None)
            if isinstance(cell, str) and (meaning is None or SYMBOL.search(cell))
            else meaning
            for cell, meaning in zip(cells, self.meanings, strict=True)
        ]
        numbers = whole_if_possible(self._spread(kept), gaps=True)
        if not as_text or (numbers.dtype.kind == "i" and "." not in "".join(self.column.texts)):
            return numbers
        return self._spread(list(map(_digits, cells, kept)))

    def _spread(self, meanings: list[Any]) -> "pd.Series[Any]":
        types = set(map(type, meanings)) - {type(None)}
        if types <= {float}:
            distinct = whole_if_possible(pd.Series(np.array(meanings, dtype=np.float64)))
        elif types == {datetime.datetime}:
            distinct = pd.Series(np.array(meanings, dtype="datetime64[us]"))
        elif types == {bool}:
            distinct = pd.Series(meanings, dtype="boolean" if None in meanings else "bool")
        elif types == {str}:
            distinct = pd.Series([np.nan if m is None else m for m in meanings])
        else:
            distinct = pd.Series([np.nan if m is None else _narrowed(m) for m in meanings])
        return pd.Series(distinct.array.take(self.column.codes), copy=False)

    def warn_of_doubts(self) -> None:
        """Point out what would otherwise go unseen in a long column."""
        if errors := SPREADSHEET_ERRORS.intersection(self.column.texts):
            self._warn(min(errors), "is a spreadsheet error, and was read as missing.")
        if self.kind == "text":
            self._warn_of_twins()
            return
        if self.kind == "date":
            self._warn_of_swaps()
        pairs = zip(self.column.distinct, self.meanings, strict=True)
        if str in map(type, self.meanings):
            stray = next(cell for cell, meaning in pairs if isinstance(meaning, str))
            advice = (
                RECALCULATE
                if spelt(stray).startswith("=")
                else f'Correct it, or declare missing="{spelt(stray)}" (--missing in the shell).'
            )
            self._warn(
                stray,
                f"is not a {self.kind}, unlike most of the column, and stays as text. {advice}",
            )
        elif "%" in "".join(self.column.texts):
            bare = (cell for cell, n in pairs if n and abs(n) > 1 and "%" not in str(cell))
            if cell := next(bare, None):
                self._warn(cell, "has no percent sign, unlike others, and was not divided by 100.")

    def _warn_of_swaps(self) -> None:
        """Catch a spreadsheet that took 01/03 for January, and left 25/07 as text."""
        days = [cell.day for cell in self.column.distinct if isinstance(cell, datetime.date)]
        texts = [text for text in self.column.texts if has_open_order(text)] if days else []
        if texts and max(days) <= 12 and all(orders_shown([text]) for text in texts):
            self._warn(
                texts[0],
                "is text, unlike the dates up to the 12th of a month. The spreadsheet may have "
                "swapped their days and months: check them against their source.",
            )

    def _warn_of_twins(self) -> None:
        """Point out "Control" beside "control", which a model would take for two groups."""
        texts, first = self.column.texts, dict[str, str]()
        if len(texts) > MOST_LEVELS:
            return
        for text in texts:
            twin = first.setdefault(" ".join(text.casefold().removesuffix(".").split()), text)
            if twin != text and len(twin) > 1 and text not in GAPS and not sex_named(text):
                self._warn(text, f'differs from "{twin}", so they count as two values.')
                return

    def _warn(self, cell: Cell, doubt: str) -> None:
        warn(f'{self.column.file}, {self.column.place(cell)}: "{spelt(cell)}" {doubt}')


def interpret(
    column: Column,
    conventions: Conventions,
    codes: Collection[str] = (),
    *,
    insist: bool = True,
    names: Collection[str] = (),
) -> Values:
    """Read a column by the kind of most of its cells, with `codes` as further marks for missing.

    An ambiguous column is refused or, without `insist`, left as text. `names` are no marks.
    """
    gaps = GAPS.union(code for code in codes if not is_number(code))
    try:
        if _mostly(column, gaps, is_number) and not _holds_identifiers(column, gaps, codes):
            mark = conventions.decimal_mark(column)
            return _read(column, "number", gaps, lambda cells: read_numbers(cells, mark))
        if _mostly(column, gaps := gaps.union(codes), is_date):
            order = conventions.order(column)
            return _read(column, "date", gaps, lambda cells: [read_date(c, order) for c in cells])
    except InputError:
        if insist:
            raise
    marks = marks_among_words(column.distinct, names).union(codes)
    if all(str(cell).lower() in _TRUTH or cell in marks for cell in column.distinct):
        return _read(column, "truth", marks, lambda cells: [_TRUTH[str(c).lower()] for c in cells])
    return _read(column, "text", marks, lambda cells: map(spelt, cells))


def _read(
    column: Column, kind: str, gaps: frozenset[str], read: Callable[[list[Cell]], Iterable[Any]]
) -> Values:
    values = iter(read([cell for cell in column.distinct if cell not in gaps]))
    meanings = [
        None if cell in gaps else spelt(cell) if (value := next(values)) is None else value
        for cell in column.distinct
    ]
    return Values(column, kind, meanings)


def _mostly(column: Column, gaps: frozenset[str], fits: Callable[[Cell], bool]) -> bool:
    """Tell whether most filled cells are of a kind, judging by rows spread through the column."""
    is_filled = np.array([cell not in gaps for cell in column.distinct], bool)
    filled = column.codes if is_filled.all() else column.codes[is_filled[column.codes]]
    sample = filled[:: max(len(filled) // _SAMPLE, 1)]
    used, counts = np.unique(sample, return_counts=True)
    fitting = np.array([fits(column.distinct[i]) for i in used], dtype=bool)
    # One word, such as "unknown", may fill most rows of a column of many numbers.
    return bool(2 * counts[fitting].sum() > len(sample) or fitting.sum() > 2 * (~fitting).sum())


def _holds_identifiers(column: Column, gaps: frozenset[str], codes: Collection[str]) -> bool:
    """Tell whether reading the cells as numbers would change what they name."""
    texts = [text for text in column.texts if text not in gaps and text not in codes]
    if IDENTIFIER_NAME.search(column.name):
        return not all(re.fullmatch(r"-?(0|[1-9]\d{0,14})(\.0)?", text) for text in texts)
    return any(map(IDENTIFIER.fullmatch, texts))


def whole_if_possible(values: "pd.Series[Any]", *, gaps: bool = False) -> "pd.Series[Any]":
    """Make whole numbers integers, so that 7 is not written back as 7.0."""
    if values.dtype.kind != "f":
        return values
    numbers = values.to_numpy()
    if (np.trunc(numbers[:_SAMPLE]) < numbers[:_SAMPLE]).any():  # Most such columns show it early.
        return values
    present = numbers[~np.isnan(numbers)]
    if not (
        len(present) and (np.abs(present) < _EXACT).all() and (np.trunc(present) == present).all()
    ):
        return values
    if len(present) == len(numbers):
        return values.astype("int64")
    return values.astype("Int64") if gaps else values


def _narrowed(value: object) -> object:
    whole = isinstance(value, float) and value.is_integer() and abs(value) < _EXACT
    return int(value) if whole else value  # type: ignore[call-overload]


def _digits(cell: Cell, meaning: object) -> object:
    """Spell a number as its cell did, unless a plain CSV file would then misstate it."""
    if not isinstance(meaning, float):
        return meaning
    if isinstance(cell, str) and _DECIMAL.fullmatch(cell) and float(cell) == meaning:
        return cell
    # As text, -1e-05 would be guarded as though it were a formula.
    return spelt(meaning) if _DECIMAL.fullmatch(spelt(meaning)) else meaning


def _written(cell: Cell) -> object:
    return cell if isinstance(cell, datetime.date) else spelt(cell)
