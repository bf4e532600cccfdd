"""Find the row of column names, under any titles, and name each column."""

import itertools
import re
import statistics
from collections import Counter
from dataclasses import dataclass

import numpy as np

from pyutil.arguments import whole_number
from pyutil.errors import InputError, warn
from pyutil.readers.dates import is_date
from pyutil.readers.grid import Grid
from pyutil.readers.missing import GAPS
from pyutil.readers.numerals import is_number

_SEARCHED = 100
_OPTION = "give its number as header_row (--header-row in the shell)."


@dataclass(frozen=True)
class _Row:
    """What one row near the top looks like."""

    number: int
    texts: list[str]
    filled: int
    #: The columns that hold a number or a date.
    figures: set[int]
    #: How many different words or phrases it holds.
    names: int

    @classmethod
    def of(cls, grid: Grid, position: int) -> "_Row":
        texts = grid.texts(position)
        figures = {i for i, text in enumerate(texts) if text and is_figure(text)}
        names = {text for i, text in enumerate(texts) if i not in figures and text not in GAPS}
        return cls(int(grid.rows[position]), texts, sum(map(bool, texts)), figures, len(names))


def is_figure(text: str) -> bool:
    """Tell whether text is a number or a date."""
    return is_number(text) or is_date(text)


def find_header(grid: Grid, header_row: int | None = None) -> int:
    """Return the position in the grid of the row of names."""
    if not len(grid):
        raise InputError("it is empty.")
    if header_row is not None:
        found = np.flatnonzero(grid.rows == whole_number("header_row", header_row, low=1))
        if not found.size:
            raise InputError(f"row {header_row:g} is empty, so it cannot hold the column names.")
        return int(found[0])
    top = [_Row.of(grid, position) for position in range(min(len(grid), _SEARCHED))]
    width = statistics.median_low([row.filled for row in top if row.filled > 1] or [1])
    at = next(i for i, row in enumerate(top) if row.filled > width / 2 and not _is_remark(top, i))
    if at and top[at].figures and not top[at - 1].figures and any(top[at - 1].texts[1:]):
        at -= 1  # A header that leaves some columns unnamed.
    at = _better_header(top, at)
    _require_names(top, at)
    for row in top[:at]:
        if len(row.figures) > 1 or (row.figures and row.names == 0):
            warn(
                f"{grid.file}: row {top[at].number} was taken for the column names, and the rows "
                f"above it left out, though row {row.number} may be data. For another, {_OPTION}"
            )
            break
    return at


def _is_remark(top: list[_Row], at: int) -> bool:
    """Recognise a comment line, which its commas may have split."""
    return (
        bool(re.match(r"#+ +\w|```", top[at].texts[0]))
        and any(
            not row.figures and row.filled > 1 and not row.texts[0].startswith("#")
            for row in top[at + 1 : at + 20]
        )
        and any(row.figures for row in top[at + 1 :])
    )


def _better_header(top: list[_Row], at: int) -> int:
    """Pass over details of an export, or names of groups, for a fuller row that heads figures."""
    for later in range(at + 1, len(top) - 1):
        row, above = top[later], top[at:later]
        below = set().union(*(other.figures for other in top[later + 1 : later + 6]))
        apart = row.number > above[-1].number + 1
        if not row.figures and any(row.texts[i] not in GAPS for i in below):
            most = max(other.names for other in above)
            # A lone row set apart is a title. With rows under it, it may be a first table.
            lone_title = len(above) == 1 and (apart or len(above[0].texts[0].split()) > 3)
            details = apart and not any(below & other.figures for other in above[1:2])
            if row.names > most or (row.names == most and (lone_title or details or _pairs(above))):
                at = later
        elif len(row.figures) > 1 or (row.figures and row.filled > 2):
            break
    return at


def _pairs(rows: list[_Row]) -> bool:
    return all(row.texts[0].endswith(":") or row.filled == 1 for row in rows) and any(
        row.filled > 1 for row in rows
    )


def _require_names(top: list[_Row], at: int) -> None:
    """Refuse to take a row of data for names. Years or cycles in order are names."""
    row = top[at]
    figures = [row.texts[i] for i in sorted(row.figures)]
    below = set().union(*(other.figures for other in top[at + 1 : at + 6]))
    if not figures or below - row.figures:
        return
    steps = [int(text) for text in figures if text.isdecimal() and len(text) < 5]
    rising = len(steps) == len(figures) and all(a < b for a, b in itertools.pairwise(steps))
    years = rising and steps[0] >= 1800 and steps[-1] <= 2200
    if not (row.names and (years or (rising and len(steps) > 2))):
        raise InputError(
            f'row {row.number} holds values such as "{figures[0]}", where the column names should '
            f"be. Add a row of names above it or, if it does hold names, {_OPTION}"
        )


def column_names(grid: Grid, at: int) -> list[str]:
    """Return the names in a row, with "" for none. Names in the row above tell repeats apart."""
    names = [" ".join(text.splitlines()) for text in grid.texts(at)]
    adjacent = at > 0 and grid.rows[at - 1] == grid.rows[at] - 1
    above = grid.texts(at - 1) if adjacent else []
    if any(above[1:]):
        counts = Counter(names)
        groups = [next(filter(None, above[i::-1]), "") for i in range(len(above))]
        names = [
            f"{group} {name}".strip() if name and counts[name] > 1 else name or own
            for name, own, group in zip(names, above, groups, strict=True)
        ]
    # Every repeat is renamed, so that none can be picked by mistake.
    counts = Counter(names)
    return [
        f"{name} (column {number})" if name and counts[name] > 1 else name
        for number, name in enumerate(names, start=1)
    ]
