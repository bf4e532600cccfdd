"""Make sure that a long text file is regular throughout, and then let pandas split it."""

import io
import warnings
from collections import deque
from collections.abc import Collection, Iterator
from functools import cache
from typing import Any

import pandas as pd

from pyutil.readers.cells.delimited import split_text
from pyutil.readers.cells.grid import Grid
from pyutil.readers.cells.limits import check_shape
from pyutil.readers.cells.source import Source
from pyutil.readers.cells.text import decode
from pyutil.readers.tables.body import find_table, without_foot
from pyutil.readers.tables.missing import GAPS, SPREADSHEET_ERRORS
from pyutil.readers.tables.survey import Survey, require

#: Missing among numbers, with nothing to warn of.
QUIET_GAPS = GAPS - SPREADSHEET_ERRORS

_HEAD_LINES, _FOOT_LINES = 250, 20
#: A block is checked within the processor's cache.
_BLOCK = 1 << 18


def _first_lines(source: Source) -> list[bytes]:
    """Return enough of a long file to find its table: fewer lines if they are very wide."""
    start = next(source.blocks(_BLOCK), b"")
    lines = start.rstrip().split(b"\n", _HEAD_LINES)[:-1]
    require(len(lines) == _HEAD_LINES or (len(start) > _BLOCK and len(lines) > _FOOT_LINES))
    return lines[: max(start.count(b"\n", 0, _BLOCK // 2), _FOOT_LINES)]


class RegularText:
    """A file whose first and last rows get the usual checks. The rest must be like them."""

    def __init__(
        self,
        source: Source,
        delimiter: str | None,
        header_row: int | None,
        *,
        seeks_identifiers: bool,
    ) -> None:
        self.source = source
        lines = _first_lines(source)
        self._head = b"\n".join([*lines, b""])
        grid = self._grid(self._head, delimiter)
        #: The first rows of data, and each column's name by its position.
        self.body, self.names = find_table(grid, header_row)
        self.delimiter, self.width = grid.delimiter or " ", int(self.body.lengths[0])
        require(self.delimiter != " " and self.delimiter.isascii() and max(self.names) < self.width)
        self.first = int(self.body.rows[0])
        require(self._regular_rows(self.body) == len(lines) + 1 - self.first)
        self._start = sum(len(line) + 1 for line in lines[: self.first - 1])
        self._has_foot = False
        # pandas fills a short row with gaps. So if the last column has none, no row is short, and
        # the right number of delimiters in all shows that none is long.
        ends_in_gaps = not QUIET_GAPS.isdisjoint(self.body.cells[self.body.codes[:, -1]])
        #: Whole once the columns have been read.
        self.survey = Survey(self.delimiter, self.width, ends_in_gaps, seeks_identifiers)

    def _grid(self, data: bytes, delimiter: str | None) -> Grid:
        require(b"\x00" not in data)
        return split_text(decode(data, self.source.name, "utf-8"), self.source.name, delimiter)

    def _regular_rows(self, body: Grid) -> int:
        require((body.lengths == self.width).all() and body.rows[-1] == self.first + len(body) - 1)
        return len(body)

    def _surveyed(self, *, each_row: bool = False) -> Iterator[bytes]:
        """Yield each block of rows once it has passed the survey."""
        each_row |= self.survey.each_row
        self.survey = Survey(self.delimiter, self.width, each_row, self.survey.seeks_identifiers)
        for lines in self._blocks():
            self.survey.add(lines)
            check_shape(self.survey.rows, self.width)
            yield lines

    def _content(self) -> dict[str, Any]:
        """Say what pandas is to read: a path, for which it may use several threads, if it can."""
        if not self.source.path:
            stream = _Stream(self._surveyed())
            return {"filepath_or_buffer": stream, "header": None, "skipinitialspace": True}
        if not self.survey.rows:
            deque(self._surveyed(), maxlen=0)
        # To skip rows or spaces, pandas turns to a slower way of splitting the whole file.
        above = {"header": 0} if self.first == 2 else {"header": None, "skiprows": self.first - 1}
        return above | {
            "filepath_or_buffer": self.source.path.absolute(),
            "compression": None,
            "nrows": self.survey.rows if self._has_foot else None,
            "skipinitialspace": self.survey.is_spaced,
        }

    def _blocks(self) -> Iterator[bytes]:
        """Yield the rows of data, without any notes that follow them."""
        held = deque([self._head[self._start :]])
        for block in self.source.blocks(_BLOCK, start=len(self._head)):
            held.append(block)
            if len(held) > 2:
                yield held.popleft()
        start, *foot = b"".join(held).rstrip(b"\r\n").rsplit(b"\n", _FOOT_LINES)
        yield start + b"\n"
        grid = self._grid(self._head + b"\n".join(foot), self.delimiter)
        kept = self._regular_rows(without_foot(grid.take(grid.rows >= self.first))) - len(self.body)
        require(kept > 0)
        self._has_foot = kept < len(foot)
        yield b"\n".join([*foot[:kept], b""])

    def columns(
        self, numbers: Collection[int], as_text: Collection[int], only: list[int] | None = None
    ) -> dict[int, Any]:
        """Return the columns by position, as pandas types them unless they are wanted as text.

        Among those that are tried as `numbers`, the marks for missing are read too.
        """
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", pd.errors.DtypeWarning)
            frame = pd.read_csv(  # type: ignore[call-overload]
                **self._content(),
                sep=self.delimiter,
                names=range(self.width),
                usecols=only,
                dtype=dict.fromkeys(as_text, str) or None,
                na_values=self._gaps(numbers),
                keep_default_na=False,
                **_exact_floats(),
            )
        require(frame.shape == (self.survey.rows, len(only) if only else self.width))
        found: dict[Any, Any] = dict(frame.items())
        if not (only or self.survey.each_row) and _has_gaps(found[self.width - 1]):
            deque(self._surveyed(each_row=True), maxlen=0)
        texts = [i for i in found.keys() - set(numbers) if found[i].dtype.kind == "O"]
        return found | {i: found[i].fillna("") for i in texts if found[i].hasnans}

    def _gaps(self, numbers: Collection[int]) -> Any:
        """Name the marks for missing: in one list if that is safe, since pandas is then quicker."""
        if len(numbers) == self.width:
            return list(QUIET_GAPS)
        shown = QUIET_GAPS.intersection(self.body.cells[self.body.codes[:, list(numbers)]].flat)
        return dict.fromkeys(numbers, QUIET_GAPS) if shown - {""} else [""] * bool(numbers)


def _has_gaps(cells: "pd.Series[Any]") -> bool:
    return cells.hasnans or (cells.dtype.kind == "O" and bool((cells == "").any()))


class _Stream:
    """The little of a file that pandas's parser needs."""

    def __init__(self, blocks: Iterator[bytes]) -> None:
        self.blocks = blocks

    def __iter__(self) -> Iterator[bytes]:
        return self.blocks

    def read(self, _size: int) -> bytes:
        return next(self.blocks, b"")


@cache
def _exact_floats() -> dict[str, str]:
    """Ask for the nearest float from a pandas that does not give it unasked."""
    hard = "0.00000000000000000000123456789012345678"
    exact = pd.read_csv(io.StringIO(hard), header=None).iloc[0, 0] == float(hard)
    return {} if exact else {"float_precision": "round_trip"}
