"""Read a long, regular text file at the speed of pandas's parser, with the usual result.

Bare numbers, ISO dates and identifiers are read a column at a time. Any other column is read
cell by cell, and a file that is irregular, or whose layout earns a warning, is left to the
general reader.
"""

import re
import warnings
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from pyutil.errors import PyutilWarning
from pyutil.readers.cells.delimited import text_cell
from pyutil.readers.cells.grid import Column, Integers, factorized, is_tidy
from pyutil.readers.cells.numerals import BARE, IDENTIFIER, is_number, marks_shown
from pyutil.readers.cells.source import Source
from pyutil.readers.tables.header import is_figure
from pyutil.readers.tables.missing import MARKS, SPREADSHEET_ERRORS
from pyutil.readers.tables.regular import QUIET_GAPS, RegularText
from pyutil.readers.tables.survey import require
from pyutil.readers.tables.values import IDENTIFIER_NAME, MOST_LEVELS, whole_if_possible

Series: TypeAlias = "pd.Series[Any]"

#: From here on, a whole number may be an identifier that a float would change.
_LONG_NUMBER = 1e15
_ISO_DATE = re.compile(r"[12]\d{3}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d)?)?", re.ASCII)
#: Printable ASCII that starts with no apostrophe, and has no space at either end.
_TIDY = "([!-&(-~]([ -~]*[!-~])?)?"
_SAMPLE = 100


@dataclass(frozen=True)
class Cells:
    """A table's columns, before they are interpreted."""

    columns: list[Column]
    rows: Integers | range
    delimiter: str | None
    #: The columns that are read already. Of these, `columns` holds only the first rows.
    finished: dict[str, Series] = field(default_factory=dict)


def read_plain(
    source: Source,
    delimiter: str | None,
    decimal: str | None,
    header_row: int | None,
    *,
    finish: bool,
    exported: bool = False,
) -> Cells | None:
    """Return a regular file's columns, or None. Without `finish`, each is left as cells.

    In a table that a model `exported`, a column that begins as numbers holds no identifiers.
    """
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error", PyutilWarning)
            seeks = finish and not exported
            text = RegularText(source, delimiter, header_row, seeks_identifiers=seeks)
            return _columns(text, decimal, finish=finish)
    except (ValueError, PyutilWarning):  # The general reader says what is wrong, and where.
        return None


def _columns(text: RegularText, decimal: str | None, *, finish: bool) -> Cells:
    columns = {i: text.body.column(i, name) for i, name in text.names.items()}
    likely = {i for i, sample in columns.items() if finish and _looks_bare(sample)}
    # pandas reads text quickest if it finds for itself that it is text.
    words = {i for i, sample in columns.items() if _looks_worded(sample)} - likely
    found = text.columns(likely, as_text=set(range(text.width)) - likely - words)
    sure = {i for i in likely - text.survey.padded if _is_sure(found[i], columns[i], text, decimal)}
    retyped = {i for i in words if pd.api.types.infer_dtype(found[i]) != "string"}
    if again := sorted(retyped | (likely - sure)):
        found |= text.columns((), as_text=again, only=again)
    _require_data(found, text.names, sure)
    rows = range(text.first, text.first + text.survey.rows)
    finished = {columns[i].name: whole_if_possible(found.pop(i)) for i in sure}
    for i in text.names.keys() - sure:
        cells, name = found.pop(i), text.names[i]
        require(sure or not (cells == name).any())  # The header may have come again.
        if finish and (values := _at_once(cells, is_bare=text.survey.is_bare)) is not None:
            finished[name] = values
        else:
            columns[i] = Column(text.source.name, name, *_distinct(cells), rows)
    return Cells(list(columns.values()), rows, text.delimiter, finished)


def _require_data(found: dict[int, Series], names: dict[int, str], numbers: set[int]) -> None:
    """Require what the first rows showed: no row is empty, and columns of no use are."""
    require(all((found[i] == "").all() for i in found.keys() - names.keys()))
    if any(found[i].dtype.kind == "i" for i in numbers):  # Such a column has no gap.
        return
    empty = np.ones(len(found[0]), dtype=bool)
    for i in [*numbers, *names.keys() - numbers]:
        empty &= found[i].isna() if i in numbers else found[i].str.strip() == ""
        if not empty.any():
            return
    require(False)


def _looks_bare(sample: Column) -> bool:
    cells = [cell for cell in sample.texts if cell not in QUIET_GAPS]
    is_bare = cells and BARE.fullmatch("".join(cells)) and is_number(cells[0])
    return bool(is_bare) and not any(map(IDENTIFIER.fullmatch, cells))


def _looks_worded(sample: Column) -> bool:
    first = next((cell for cell in sample.texts if cell not in QUIET_GAPS), "0")
    return not is_number(first) and first.lower() not in ("true", "false")


def _is_sure(values: Series, sample: Column, text: RegularText, decimal: str | None) -> bool:
    """Tell whether pandas's numbers are what the cells mean, under any of our conventions."""
    numbers = values.to_numpy()
    if numbers.dtype.kind not in "if":
        return False
    is_named = IDENTIFIER_NAME.search(sample.name)
    if (is_named or text.survey.seeks_identifiers) and not _are_short(numbers):
        return False
    if is_named:
        return bool(numbers.dtype.kind == "i" and numbers.min() >= 0)
    if numbers.dtype.kind == "i":
        return True
    if decimal is not None:
        return decimal in (".", "point")
    commas_only_part = text.delimiter == "," and not text.survey.quotes_delimiter
    return commas_only_part or "." in marks_shown(sample.texts)


def _are_short(numbers: np.ndarray) -> bool:
    low, high = numbers.min(), numbers.max()
    if np.isnan(low):
        low, high = np.fmin.reduce(numbers), np.fmax.reduce(numbers)
    return bool(-_LONG_NUMBER < low <= high < _LONG_NUMBER)


def _at_once(cells: Series, *, is_bare: bool) -> "Series | None":
    """Read a column whose many different cells would be slow to read one by one."""
    dates = _iso_dates(cells)
    return _identifiers(cells, is_bare=is_bare) if dates is None else dates


def _iso_dates(cells: Series) -> "Series | None":
    """Read dates that are all written in one way, such as 2024-01-31."""
    first = next((cell for cell in cells.iloc[:_SAMPLE] if cell not in QUIET_GAPS), "")
    if not _ISO_DATE.fullmatch(first):
        return None
    codes, distinct = factorized(cells)
    known = distinct.where(~distinct.isin(QUIET_GAPS))
    if not known.dropna().str.fullmatch(re.sub(r"\d", "[0-9]", first)).all():
        return None
    try:
        dates = np.array(known.to_numpy(object, na_value="NaT"), dtype="datetime64[us]")
    except ValueError:
        return None
    return pd.Series(dates[codes], copy=False)


def _identifiers(cells: Series, *, is_bare: bool) -> "Series | None":
    """Read tidy text of too many different values to be levels, numbers or dates."""
    sample = {cells.array[row] for row in range(0, len(cells), len(cells) // _SAMPLE + 1)} - MARKS
    if len(sample) <= MOST_LEVELS or max(map(len, sample)) <= 2 or any(map(is_figure, sample)):
        return None
    if not is_bare and not cells.str.fullmatch(_TIDY).all():
        return None
    if not (marked := cells.isin(MARKS)).any():
        return cells
    return None if cells[marked].isin(SPREADSHEET_ERRORS).any() else cells.mask(marked)


def _distinct(cells: Series) -> tuple[list[Any], Integers]:
    """Return a column's distinct cells, tidied, and each row's position among them."""
    codes, found = factorized(cells)
    distinct = found.tolist()
    if not is_tidy(distinct):
        merged, tidied = pd.factorize(np.array(list(map(text_cell, distinct)), dtype=object))
        codes, distinct = merged.astype(codes.dtype)[codes], tidied.tolist()
    return distinct, codes
