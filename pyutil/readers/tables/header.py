"""Find the row of column names, under any titles, and name each column."""

import itertools
import re
import statistics
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from pyutil.common.arguments import whole_number
from pyutil.errors import InputError, warn
from pyutil.readers.cells.grid import Grid, distinct_names
from pyutil.readers.cells.numerals import is_number
from pyutil.readers.tables.dates import is_date
from pyutil.readers.tables.missing import GAPS

_SEARCHED = 100
_OPTION = "give its number as header_row (--header-row in the shell)."


@dataclass(frozen=True)
class _Row:
    """What one row near the top looks like."""

    grid: Grid
    position: int
    #: `is_figure`, remembering its answers for all the rows.
    judge: Callable[[str], bool]

    @property
    def number(self) -> int:
        return int(self.grid.rows[self.position])

    @cached_property
    def texts(self) -> list[str]:
        return self.grid.texts(self.position)

    @cached_property
    def filled(self) -> int:
        return int(np.count_nonzero(self.grid.codes[self.position]))

    @cached_property
    def figures(self) -> set[int]:
        """The columns that hold a number or a date."""
        return {i for i, text in enumerate(self.texts) if text and self.judge(text)}

    @cached_property
    def names(self) -> int:
        """How many different words or phrases it holds."""
        return len({text for i, text in enumerate(self.texts) if i not in self.figures} - GAPS)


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
    judge = cache(is_figure)
    top = [_Row(grid, position, judge) for position in range(min(len(grid), _SEARCHED))]
    width = statistics.median_low([row.filled for row in top if row.filled > 1] or [1])
    wide = (i for i, row in enumerate(top) if row.filled > width / 2 and not _is_remark(top, i))
    at = next(wide, 0)
    if grid.delimiter == " " and top[at].filled > width:  # A title, split at its own spaces.
        at = next((i for i in wide if top[i].filled == width and not top[i].figures), at)
    if at and top[at].figures and not top[at - 1].figures and any(top[at - 1].texts[1:]):
        at -= 1  # A header that leaves some columns unnamed.
    first, at = top[at], _better_header(top, at)
    _require_names(top, at)
    if _is_rival(first, top, at):
        warn(
            f"{grid.file}: row {top[at].number} was taken for the column names, though row "
            f"{first.number} may hold them. If it does, {_OPTION}"
        )
    for row in top[:at]:
        lone_figure = (
            row.figures and not row.names and not re.fullmatch(r"(19|20)\d\d", "".join(row.texts))
        )
        if len(row.figures) > 1 or lone_figure:
            warn(
                f"{grid.file}: row {top[at].number} was taken for the column names, and the rows "
                f"above it left out, though row {row.number} may be data. For another, {_OPTION}"
            )
            break
    return at


def _is_rival(above: _Row, top: list[_Row], at: int) -> bool:
    """Tell whether the row just above the header would name each column of figures as well."""
    figures = _figures_under(top, at)
    named = len({above.texts[i] for i in figures} - {""}) == len(figures) and above.names > 2
    return above.number + 1 == top[at].number and named and not _is_preamble([above], top[at])


def _is_remark(top: list[_Row], at: int) -> bool:
    """Recognise a comment line, which its commas may have split. A header has figures under it."""
    commented = re.match(r"#+ +\w|```", top[at].texts[0])
    return bool(commented and top[at + 1 :] and not top[at + 1].figures and _figures_under(top, at))


def _figures_under(top: list[_Row], at: int) -> set[int]:
    return {column for row in top[at + 1 : at + 20] for column in row.figures}


def _better_header(top: list[_Row], at: int) -> int:
    """Pass over details of an export, or names of groups, for a later row that heads figures."""
    if not top[at].texts[0] and top[at].names == len(top[at].texts) - 1 > 1:
        return at  # R and pandas leave only the column of row names unnamed.
    for later in range(at + 1, len(top) - 1):
        row, figures = top[later], _figures_under(top, later)
        if len(row.figures) > 1 or (row.figures and row.filled > 2):
            break
        if row.figures or all(row.texts[i] in GAPS for i in figures):
            continue
        most = max(other.names for other in top[at:later])
        if (
            row.names > most
            or (row.names == most and _is_preamble(top[at:later], row))
            or (later == at + 1 and _completes(top[at], row, figures))
        ):
            at = later
    return at


def _is_preamble(above: list[_Row], row: _Row) -> bool:
    """Tell whether rows as full as a header are a title, or pairs such as "Rows: 2"."""
    first, apart = above[0], row.number > above[-1].number + 1
    sentence = len(above) == 1 and len(first.texts[0].split()) > 3
    pairs = all(other.filled <= 2 for other in above)
    details = pairs and (bool(first.figures) or not any(other.figures for other in above))
    return sentence or first.texts[0].endswith(":") or (apart and (len(above) == 1 or details))


def _completes(groups: _Row, row: _Row, figures: set[int]) -> bool:
    """Tell whether it takes both rows to name the columns of figures, as "Week 12" over "MO"."""
    named = {groups.texts[i] for i in figures} - {""}
    unnamed = [i for i in figures if not (groups.texts[i] or row.texts[i])]
    return (
        len(named) < len(figures)
        and not unnamed
        and len({row.texts[i] for i in figures} - GAPS) > 1
    )


def _require_names(top: list[_Row], at: int) -> None:
    """Refuse to take a row of data for names. Years, months or cycles in order are names."""
    row = top[at]
    figures = [row.texts[i] for i in sorted(row.figures)]
    words = [i for i in _figures_under(top, at) - row.figures if row.texts[i] not in GAPS]
    if not figures or len(words) > len(figures):
        return
    steps = [int(text) for text in figures if text.isdecimal() and len(text) < 5]
    rising = len(steps) == len(figures) and all(a < b for a, b in itertools.pairwise(steps))
    years = rising and steps[0] >= 1800 and steps[-1] <= 2200
    series = rising and len(steps) + len(words) > 2 and not re.search(r"\d", row.texts[0])
    # R and pandas leave the corner empty above their row names.
    numbered = series and not row.texts[0] and steps[-1] - steps[0] == len(row.texts) - 2
    # pandas numbers a bare array's columns from 0.
    numbered |= len(steps) > 2 and list(row.texts) == list(map(str, range(len(steps))))
    if not (numbered or (row.names and (years or series))):
        raise InputError(
            f'row {row.number} holds values such as "{figures[0]}", where the column names should '
            f"be. If the table has none, give header_row=0. If the row does hold names, "
            f"{_OPTION}"
        )


def column_names(grid: Grid, at: int) -> list[str]:
    """Return the names in a row, with "" for none. Names in the row above tell repeats apart."""
    names = [" ".join(text.splitlines()) for text in grid.texts(at)]
    adjacent = at > 0 and grid.rows[at - 1] == grid.rows[at] - 1
    above = grid.texts(at - 1) if adjacent else []
    if any(above[1:]):
        # Among repeats, "QALYS" is "QALYs" again. Elsewhere, "Lx" is not "lx".
        filled = list(filter(None, names))
        key = str.casefold if len(set(filled)) < len(filled) else str
        counts = Counter(map(key, names))
        groups = [next(filter(None, above[i::-1]), "") for i in range(len(above))]
        names = [
            f"{group} {name}".strip() if name and counts[key(name)] > 1 else name or own
            for name, own, group in zip(names, above, groups, strict=True)
        ]
    return distinct_names(names)
