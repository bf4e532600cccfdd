"""The cells of a sheet or a text file, before anything is known of their meaning."""

import datetime
import itertools
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence, Sized
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pyutil.common.text import visible
from pyutil.readers.cells.limits import check_shape

#: Trimmed text, or a number or date that a workbook stores as such.
Cell: TypeAlias = str | float | datetime.date
Integers: TypeAlias = NDArray[np.integer[Any]]

_CELLS_AT_ONCE, _SHORTEST_RUN = 50_000, 10


def tidied(text: str) -> str:
    """Return a cell's text as it looks."""
    return visible(text).strip()


def is_tidy(texts: list[str]) -> bool:
    """Tell at a stroke that no cell needs tidying, as in most files."""
    joined = "|".join(["", *texts, ""])
    edges = "| " in joined or " |" in joined or "|'" in joined
    return joined.isascii() and joined.isprintable() and not edges


@dataclass(frozen=True)
class Column:
    """One column. Each distinct cell is held, and so interpreted, only once."""

    file: str
    name: str
    distinct: list[Cell]
    #: For each row, its cell's position in `distinct`.
    codes: Integers
    rows: Integers | range

    def place(self, cell: Cell) -> str:
        """Say where a cell first stands."""
        row = self.rows[np.argmax(self.codes == self.distinct.index(cell))]
        return f'row {row}, column "{self.name}"'

    @cached_property
    def texts(self) -> list[str]:
        """The distinct cells that are text."""
        return [cell for cell in self.distinct if type(cell) is str]


@dataclass(frozen=True)
class Grid:
    """The rows that are not empty."""

    file: str
    #: Every distinct cell. The first is the empty one.
    cells: NDArray[np.object_]
    #: Rows by columns: each cell's position in `cells`.
    codes: Integers
    #: Each row's number, as a spreadsheet shows it.
    rows: Integers
    #: How many cells each row was written with, empty ones included.
    lengths: Integers
    #: What parted the cells; None for a sheet or a lone column.
    delimiter: str | None = None

    @classmethod
    def of(
        cls,
        file: str,
        rows: Iterable[Sequence[Any]],
        delimiter: str | None = None,
        tidy: Callable[[str], str] = tidied,
    ) -> "Grid":
        """Gather rows of any lengths, a few at a time so that memory stays small."""
        known: dict[Any, int] = defaultdict(itertools.count(1).__next__, {"": 0})
        blocks, lengths, width = [np.empty(0, np.int32)], list[int](), 1
        remaining = iter(rows)
        while batch := list(
            itertools.islice(remaining, min(len(lengths), _CELLS_AT_ONCE // width) + 1)
        ):
            lengths.extend(map(len, batch))
            width = max(width, *lengths[-len(batch) :])
            check_shape(len(lengths), width)
            flat = itertools.chain.from_iterable(batch)
            blocks.append(np.fromiter(map(known.__getitem__, flat), np.int32))
        trimmed = list(known)
        if not is_tidy([cell for cell in trimmed if type(cell) is str]):
            trimmed = [tidy(cell) if type(cell) is str else cell for cell in known]
        cells = np.array(trimmed, dtype=object)
        written = np.concatenate(blocks)
        del blocks
        if trimmed != list(known):
            merged, cells = pd.factorize(cells)
            written = merged.astype(np.int32)[written]
        sizes = np.array(lengths, dtype=np.int64)
        codes = np.zeros((len(sizes), width), np.int32, order="F")
        codes[np.arange(width) < sizes[:, None]] = written
        grid = cls(file, cells, codes, np.arange(1, len(sizes) + 1), sizes, delimiter)
        filled = np.asarray(codes.any(axis=1))
        return grid if filled.all() else grid.take(filled)

    def __len__(self) -> int:
        return len(self.rows)

    def take(self, chosen: slice | NDArray[Any]) -> "Grid":
        """Return some of the rows."""
        return replace(
            self, codes=self.codes[chosen], rows=self.rows[chosen], lengths=self.lengths[chosen]
        )

    def texts(self, position: int) -> list[str]:
        """Return one row's cells as text."""
        return [spelt(cell) for cell in self.cells[self.codes[position]]]

    def column(self, position: int, name: str) -> Column:
        """Return one column."""
        codes, used = pd.factorize(self.codes[:, position])
        return Column(self.file, name, self.cells[used].tolist(), _narrowed(codes, used), self.rows)


def factorized(values: "pd.Series[Any]") -> tuple[Integers, "pd.Index[Any]"]:
    """Do as `pandas.factorize`, but sooner for a model's keys, which come in runs or in rounds."""
    if len(values) < _CELLS_AT_ONCE:
        return _factorized(values)
    cells = _comparable(values)
    like_first = _same(cells[: _CELLS_AT_ONCE // 2], cells[0])
    returns = like_first[1:] & ~like_first[:-1]
    period = returns.argmax() + 1
    if returns.any() and _all_same(cells[period:], cells[:-period]):
        codes, distinct = _factorized(values.iloc[:period])
        return np.tile(codes, len(cells) // period + 1)[: len(cells)], distinct
    if like_first[:_SHORTEST_RUN].all():
        starts = np.append(0, np.flatnonzero(~_same(cells[1:], cells[:-1])) + 1)
        codes, distinct = _factorized(values.iloc[starts])
        return codes.repeat(np.diff(starts, append=len(cells))), distinct
    return _factorized(values)


def _comparable(values: "pd.Series[Any]") -> Any:
    """Return NumPy's array behind a column, if there is one, since it compares far quicker."""
    cells = values.array
    if isinstance(cells, pd.Categorical):
        return cells.codes
    return np.asarray(cells) if isinstance(cells, pd.arrays.NumpyExtensionArray) else cells


def _same(cells: Any, others: Any) -> NDArray[np.bool_]:
    try:
        return pd.Series(cells == others, copy=False).to_numpy(bool, na_value=False)
    except TypeError:  # NumPy cannot compare pandas.NA.
        return np.zeros(len(cells), bool)


def _all_same(cells: Any, others: Any) -> bool:
    # Arrow compares two stretches of text as bytes, and not cell by cell.
    return bool(_same(cells, others).all() if type(cells) is np.ndarray else cells.equals(others))


def _factorized(values: "pd.Series[Any]") -> tuple[Integers, "pd.Index[Any]"]:
    codes, distinct = pd.factorize(values)
    return _narrowed(codes, distinct), distinct


def _narrowed(codes: Integers, distinct: Sized) -> Integers:
    return codes.astype(np.min_scalar_type(-len(distinct) - 1))


def distinct_names(names: list[str]) -> list[str]:
    """Rename every repeat of a column's name, so that none can be picked by mistake."""
    counts = Counter(names)
    return [
        f"{name} (column {number})" if name and counts[name] > 1 else name
        for number, name in enumerate(names, start=1)
    ]


def spelt(cell: object) -> str:
    """Write a cell as a spreadsheet would show it: 2.0 is "2"."""
    return repr(cell).removesuffix(".0") if type(cell) is float else str(cell)
