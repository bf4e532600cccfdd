"""Fit a table of text to a terminal. No figure is cut short or broken.

Headings and text wrap. If that is not enough, the table goes on below in further blocks, each of
which repeats the columns that tell the rows apart.
"""

import textwrap
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from rich.cells import cell_len

from pyutil.reports.text import printable

_GAP = "  "
#: Text is not wrapped narrower than this, and a word longer than twice this may be broken.
_NARROWEST = 16


class Column(NamedTuple):
    """A heading and its cells."""

    heading: str
    cells: Sequence[str]
    numeric: bool

    @property
    def widest(self) -> int:
        """The width at which nothing wraps."""
        return max(1, *map(cell_len, [self.heading, *self.cells]))

    @property
    def narrowest(self) -> int:
        """The least width at which it reads well."""
        words = " ".join([self.heading, *self.cells]).split()
        longest_word = min(max(map(cell_len, words), default=1), 2 * _NARROWEST)
        # Among figures, words such as "Extendedly dominated" may wrap.
        whole = (cell for cell in self.cells if not (self.numeric and cell[-2:].isalpha()))
        longest_cell = max(map(cell_len, whole), default=0)
        return max(longest_word, longest_cell if self.numeric else min(longest_cell, _NARROWEST))


def table_lines(columns: Sequence[Column], width: int) -> Iterator[str]:
    """Yield the lines of a table."""
    columns = [
        Column(printable(heading), list(map(printable, cells)), numeric)
        for heading, cells, numeric in columns
    ]
    keys = _keys(columns, width)
    blocks = [list(keys)]
    for column in columns[len(keys) :]:
        if _least_width([*blocks[-1], column]) > width and len(blocks[-1]) > len(keys):
            blocks.append(list(keys))
        blocks[-1].append(column)
    for index, block in enumerate(blocks):
        if index:
            yield ""
        yield from _block_lines(block, _widths(block, width))


def _least_width(columns: Sequence[Column]) -> int:
    return sum(column.narrowest + len(_GAP) for column in columns) - len(_GAP)


def _keys(columns: Sequence[Column], width: int) -> Sequence[Column]:
    """Return the first columns, as many as tell the rows apart and leave room for any other."""
    for count in range(1, len(columns)):
        keys = columns[:count]
        if max(_least_width([*keys, other]) for other in columns[count:]) > width:
            return keys[:-1]
        rows = list(zip(*(key.cells for key in keys), strict=True))
        if len(set(rows)) == len(rows):
            return keys
    return columns[:1]


def _widths(columns: Sequence[Column], width: int) -> list[int]:
    """Share out the spare width, first to the columns that need least of it."""
    widths, spare = [column.narrowest for column in columns], max(0, width - _least_width(columns))
    wants = [column.widest - least for column, least in zip(columns, widths, strict=True)]
    for done, at in enumerate(sorted(range(len(columns)), key=wants.__getitem__)):
        given = min(wants[at], spare // (len(columns) - done))
        widths[at], spare = widths[at] + given, spare - given
    return widths


def _block_lines(columns: Sequence[Column], widths: list[int]) -> Iterator[str]:
    def lines(cells: Sequence[str]) -> Iterator[str]:
        wrapped = [_wrapped(cell, width) for cell, width in zip(cells, widths, strict=True)]
        for pieces in zip_longest(*wrapped, fillvalue=""):
            padded = []
            for piece, width, column in zip(pieces, widths, columns, strict=True):
                padding = " " * (width - cell_len(piece))
                padded.append(padding + piece if column.numeric else piece + padding)
            yield _GAP.join(padded).rstrip()

    yield from lines([column.heading for column in columns])
    yield _GAP.join("-" * width for width in widths)
    for row in zip(*(column.cells for column in columns), strict=True):
        yield from lines(row)


def _wrapped(text: str, width: int) -> list[str]:
    if cell_len(text) <= width:
        return [text]
    # Some scripts take two columns a character.
    characters = width if cell_len(text) == len(text) else max(1, width // 2)
    return textwrap.wrap(text, characters, break_on_hyphens=False)
